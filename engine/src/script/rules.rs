//! A script as a keyword, and as a format.

use super::{Code, Script, faults, values};
use crate::diagnostic::Diagnostic;
use crate::document::{Document, Json, SharedValue, Value};
use crate::formats::ScriptedCheck;
use crate::kernel::keyword::{
    Compiled, Compiler, Context, Keyword, KeywordError, Mode, Role, Rule, Site,
};
use crate::wording;

const VALIDATE: &str = "validate";
const ANNOTATE: &str = "annotate";
const HELP: &str = "help";

enum Answer {
    Valid,
    /// With the script's own message, if it gave one.
    Invalid(Option<String>),
}

impl Script {
    fn code(&self) -> Result<&Code, Diagnostic> {
        self.0.as_ref().as_ref().map_err(Diagnostic::clone)
    }

    fn defines(&self, name: &str, parameters: usize) -> bool {
        self.code().is_ok_and(|code| code.defines(name, parameters))
    }

    /// Whether it has such a function, with whatever parameters.
    fn mentions(&self, name: &str) -> bool {
        self.code()
            .is_ok_and(|code| code.tree.iter_functions().any(|it| it.name == name))
    }

    /// Why it cannot be run. `signature` is that of the function which it lacks, if it does.
    fn fault(&self, signature: Option<&str>) -> Option<Diagnostic> {
        match self.code() {
            Ok(code) => Some(faults::in_function(
                code,
                VALIDATE,
                format!("the script must define {}", signature?),
            )),
            Err(fault) => Some(fault),
        }
    }

    fn validate(&self, arguments: &[Value<'_>]) -> Result<Answer, Diagnostic> {
        self.code()?
            .call(VALIDATE, arguments, |result| match result.as_bool() {
                Ok(true) => Ok(Answer::Valid),
                Ok(false) => Ok(Answer::Invalid(None)),
                Err(_) if result.is_string() => Ok(Answer::Invalid(
                    Some(result.to_string()).filter(|it| !it.is_empty()),
                )),
                Err(_) => Err("true, false or a message"),
            })
    }

    fn message(&self, arguments: &[Value<'_>]) -> Option<String> {
        match self.validate(arguments) {
            Ok(Answer::Invalid(message)) => message,
            _ => None,
        }
    }

    fn help(&self) -> Result<Option<String>, Diagnostic> {
        if !self.defines(HELP, 0) {
            return Ok(None);
        }
        self.code()?.call(HELP, &[], |text| {
            if text.is_string() {
                Ok(Some(text.to_string()))
            } else {
                Err("a string")
            }
        })
    }
}

pub(super) struct ScriptedKeyword {
    id: String,
    script: Script,
    help: Option<String>,
    pub(super) fault: Option<Diagnostic>,
}

impl ScriptedKeyword {
    pub(super) fn new(name: &str, script: Script) -> Self {
        let is_complete = script.defines(VALIDATE, 2)
            || script.defines(ANNOTATE, 2) && !script.mentions(VALIDATE);
        let lacking = if !is_complete {
            Some("fn validate(value, instance)")
        } else if script.mentions(ANNOTATE) && !script.defines(ANNOTATE, 2) {
            Some("fn annotate(value, instance)")
        } else {
            None
        };
        let fault = script.fault(lacking);
        let help = script.help();
        Self {
            id: script.identity(name),
            fault: fault.or(help.clone().err()),
            help: help
                .ok()
                .flatten()
                .or_else(|| Some("A keyword of this project, from a script.".to_owned())),
            script,
        }
    }
}

impl Keyword for ScriptedKeyword {
    fn id(&self) -> &str {
        &self.id
    }

    fn role(&self) -> Role {
        if self.fault.is_none() && !self.script.defines(VALIDATE, 2) {
            Role::Annotation
        } else {
            Role::Assertion
        }
    }

    fn compile(
        &self,
        value: Value<'_>,
        compiler: &mut Compiler<'_, '_>,
    ) -> Result<Compiled, KeywordError> {
        if let Some(fault) = &self.fault {
            return Err(KeywordError::at(fault.clone()));
        }
        Ok(Compiled::rule(ScriptedRule {
            value: compiler.shared(value),
            validates: self.script.defines(VALIDATE, 2),
            annotates: self.script.defines(ANNOTATE, 2),
            script: self.script.clone(),
        }))
    }

    fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }
}

struct ScriptedRule {
    script: Script,
    value: SharedValue,
    validates: bool,
    annotates: bool,
}

impl ScriptedRule {
    fn annotation_for(&self, instance: Value<'_>) -> Result<Json, Diagnostic> {
        if !self.annotates {
            return Ok(Json::Null);
        }
        let read = |result: &_| values::from_script(result, 0).ok_or("a value that JSON can hold");
        self.script
            .code()?
            .call(ANNOTATE, &[self.value.get(), instance], read)
    }

    fn judge(&self, instance: Value<'_>, is_observed: bool) -> Result<bool, Diagnostic> {
        if self.validates
            && let Answer::Invalid(_) = self.script.validate(&[self.value.get(), instance])?
        {
            return Ok(false);
        }
        // Whoever asks for the annotation later cannot be given an error.
        if is_observed {
            self.annotation_for(instance)?;
        }
        Ok(true)
    }
}

impl Rule for ScriptedRule {
    fn evaluate<M: Mode>(&self, instance: Value<'_>, context: &mut Context<'_, M>) -> bool {
        self.judge(instance, context.is_observed())
            .unwrap_or_else(|fault| {
                context.stop_with(fault);
                false
            })
    }

    fn message(&self, site: Site<'_>) -> String {
        self.script
            .message(&[self.value.get(), site.instance])
            .unwrap_or_else(|| {
                format!(
                    "{} does not satisfy {}",
                    wording::subject(site.instance),
                    site.keyword.name()
                )
            })
    }

    fn annotates(&self, instance: Value<'_>) -> bool {
        self.annotation_for(instance)
            .is_ok_and(|it| it != Json::Null)
    }

    fn annotation(&self, site: Site<'_>) -> Json {
        self.annotation_for(site.instance).unwrap_or(Json::Null)
    }
}

pub(super) struct ScriptedFormat {
    id: String,
    script: Script,
    /// The format's name, for a `validate` that takes it as a keyword's would.
    name: Option<Document>,
    pub(super) fault: Option<Diagnostic>,
}

impl ScriptedFormat {
    pub(super) fn new(name: &str, script: Script) -> Self {
        let takes_name = script.defines(VALIDATE, 2);
        let is_complete = takes_name || script.defines(VALIDATE, 1);
        Self {
            id: script.identity(name),
            name: if takes_name {
                Json::from(name).to_document().ok()
            } else {
                None
            },
            fault: script.fault((!is_complete).then_some("fn validate(instance)")),
            script,
        }
    }

    fn arguments<'a>(&'a self, instance: Value<'a>) -> Vec<Value<'a>> {
        self.name
            .iter()
            .map(Document::root)
            .chain([instance])
            .collect()
    }
}

impl ScriptedCheck for ScriptedFormat {
    fn identity(&self) -> &str {
        &self.id
    }

    fn fault(&self) -> Option<&Diagnostic> {
        self.fault.as_ref()
    }

    fn accepts(&self, value: Value<'_>) -> Result<bool, Box<Diagnostic>> {
        Ok(matches!(
            self.script.validate(&self.arguments(value))?,
            Answer::Valid
        ))
    }

    fn message(&self, value: Value<'_>) -> Option<String> {
        self.script.message(&self.arguments(value))
    }
}
