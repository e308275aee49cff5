//! Every rule as one enum, so that built-in rules are stored inline and called directly.

use super::conditional::If;
use super::contains::{Contains, ContainsBound};
use super::content::Content;
use super::dependencies::Dependencies;
use super::enumeration::{Const, Enum};
use super::format::Format;
use super::items::{Items, PrefixItems, UniqueItems};
use super::logic::{AllOf, AnyOf, Not, OneOf};
use super::pattern::Matches;
use super::properties::{AdditionalProperties, PatternProperties, Properties, PropertyNames};
use super::required::Required;
use super::unevaluated::Unevaluated;
use super::{
    Annotation, Bound, Branch, Complaint, DynamicRef, Ref, Size, Type, bounds::MultipleOf,
};
use crate::document::{Json, Value};
use crate::kernel::evaluate::ErasedRule;
use crate::kernel::keyword::{Context, Mode, Rule, Site};
use crate::kernel::optimise::{Dispatch, Elements, Members, Unplanned};

macro_rules! ops {
    ($($variant:ident($rule:ty),)*) => {
        pub(crate) enum Op {
            $($variant($rule),)*
        }

        impl Op {
            /// Only jumps to the rule, so that a short rule does not pay for the registers that a
            /// long one saves.
            #[inline(always)]
            pub(crate) fn evaluate<M: Mode>(
                &self,
                instance: Value<'_>,
                context: &mut Context<'_, M>,
            ) -> bool {
                match self {
                    $(Self::$variant(rule) => evaluate_apart(
                        #[inline(always)]
                        |rule: &$rule, instance, context| rule.evaluate(instance, context),
                        rule,
                        instance,
                        context,
                    ),)*
                }
            }

            pub(crate) fn message(&self, site: Site<'_>) -> String {
                match self {
                    $(Self::$variant(rule) => rule.message(site),)*
                }
            }

            #[inline]
            pub(crate) fn annotates(&self, instance: Value<'_>) -> bool {
                match self {
                    $(Self::$variant(rule) => rule.annotates(instance),)*
                }
            }

            pub(crate) fn annotation(&self, site: Site<'_>) -> Json {
                match self {
                    $(Self::$variant(rule) => rule.annotation(site),)*
                }
            }
        }
    };
}

ops! {
    Annotation(Annotation),
    Type(Type),
    Const(Const),
    Enum(Box<Enum>),
    Bound(Box<Bound>),
    MultipleOf(Box<MultipleOf>),
    Size(Size),
    Pattern(Matches),
    Format(Format),
    Content(Content),
    UniqueItems(UniqueItems),
    PrefixItems(PrefixItems),
    Items(Items),
    Contains(Contains),
    ContainsBound(ContainsBound),
    Required(Required),
    Properties(Properties),
    PatternProperties(PatternProperties),
    AdditionalProperties(Box<AdditionalProperties>),
    PropertyNames(PropertyNames),
    Dependencies(Dependencies),
    Unevaluated(Unevaluated),
    AllOf(AllOf),
    AnyOf(AnyOf),
    OneOf(OneOf),
    Not(Not),
    If(If),
    Branch(Branch),
    Ref(Ref),
    DynamicRef(DynamicRef),
    Custom(CustomRule),
    Members(Box<Members>),
    Dispatch(Box<Dispatch>),
    Elements(Box<Elements>),
    Unplanned(Unplanned),
}

impl Op {
    /// Its message, with the data behind it.
    pub(crate) fn complaint(&self, site: Site<'_>) -> Complaint {
        match self {
            Self::Const(rule) => rule.complaint(site),
            Self::Enum(rule) => rule.complaint(site),
            Self::Required(rule) => rule.complaint(site),
            other => other.message(site).into(),
        }
    }

    /// Whether plugins are not shown it: it has no effect, or is the branch that `if` did not
    /// choose.
    #[inline]
    pub(crate) fn is_passed_over(&self, carry: usize) -> bool {
        matches!(self, Self::Annotation(Annotation::Never))
            || matches!(self, Self::Branch(branch) if !branch.is_chosen(carry))
    }
}

#[inline(never)]
fn evaluate_apart<'a, 'd, R, M>(
    evaluate: impl Fn(&R, Value<'d>, &mut Context<'a, M>) -> bool,
    rule: &R,
    instance: Value<'d>,
    context: &mut Context<'a, M>,
) -> bool {
    evaluate(rule, instance, context)
}

/// A rule from outside the engine.
pub(crate) struct CustomRule {
    rule: Box<dyn ErasedRule>,
    /// Whether its verdict depends on nothing but its own value and the instance.
    pub(crate) stands_alone: bool,
}

impl CustomRule {
    pub(crate) fn new(rule: impl Rule) -> Self {
        Self {
            rule: Box::new(rule),
            stands_alone: false,
        }
    }
}

impl Rule for CustomRule {
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        context.call(&*self.rule, instance)
    }

    fn message(&self, site: Site<'_>) -> String {
        self.rule.describe(site)
    }

    fn annotates(&self, instance: Value<'_>) -> bool {
        self.rule.has_annotation(instance)
    }

    fn annotation(&self, site: Site<'_>) -> Json {
        self.rule.annotate(site)
    }
}
