//! The two JSON Pointers of a unit, kept up as a record is walked.

use std::borrow::Cow;

use super::Node;
use crate::document::{Value, escaped, pointer};
use crate::kernel::keywords::Op;
use crate::kernel::schema::SchemaKeyword;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Plain,
    /// Ready to stand between the quotes of a JSON string.
    Escaped,
}

pub(crate) struct Paths<'a> {
    keyword: String,
    instance: String,
    /// The value that the instance's pointer starts from.
    root: Value<'a>,
    form: Form,
}

/// What it takes to go back to the parent.
pub(super) struct WayBack {
    keyword_length: usize,
    instance_length: usize,
    /// The parent's pointer, if the child's does not extend it.
    replaced: Option<String>,
}

impl<'a> Paths<'a> {
    pub(crate) fn plain(root: Value<'a>) -> Self {
        Self {
            keyword: String::with_capacity(256),
            instance: String::with_capacity(128),
            root,
            form: Form::Plain,
        }
    }

    pub(super) fn escaped(root: Value<'a>) -> Self {
        Self {
            form: Form::Escaped,
            ..Self::plain(root)
        }
    }

    pub(crate) fn start_at(&mut self, keyword: &str, instance: &str) {
        keyword.clone_into(&mut self.keyword);
        instance.clone_into(&mut self.instance);
    }

    pub(crate) fn keyword(&self) -> &str {
        &self.keyword
    }

    pub(crate) fn instance(&self) -> &str {
        &self.instance
    }

    #[inline]
    pub(super) fn enter(&mut self, parent: Node<'_>, child: Node<'_>) -> WayBack {
        let mut way_back = WayBack {
            keyword_length: self.keyword.len(),
            instance_length: self.instance.len(),
            replaced: None,
        };
        if let Some(keyword) = child.step.keyword() {
            let segment = &keyword.spelling().segment;
            match self.form {
                Form::Plain => self.keyword += &segment.plain,
                Form::Escaped => self.keyword += &segment.escaped,
            }
            return way_back;
        }
        if let Some(holder) = child.applied_by
            && !is_reference(holder)
        {
            let (from, to) = (holder.value(), child.step.schema().value());
            if !self.form.descend(&mut self.keyword, from, to) {
                self.keyword += &self.form.spell(&to.pointer_from(from));
            }
        }
        let (from, to) = (parent.step.instance(), child.step.instance());
        if !self.form.descend(&mut self.instance, from, to) {
            let whole = self.form.spell(&to.pointer_from(self.root)).into_owned();
            way_back.replaced = Some(std::mem::replace(&mut self.instance, whole));
        }
        way_back
    }

    #[inline]
    pub(super) fn leave(&mut self, way_back: WayBack) {
        self.keyword.truncate(way_back.keyword_length);
        match way_back.replaced {
            Some(pointer) => self.instance = pointer,
            None => self.instance.truncate(way_back.instance_length),
        }
    }
}

impl Form {
    #[inline]
    fn spell(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Plain => text.into(),
            Self::Escaped => escaped(text),
        }
    }

    /// Extends the pointer of a value to itself or to a child. Only a custom keyword goes anywhere
    /// else.
    #[inline]
    fn descend(self, pointer: &mut String, from: Value<'_>, to: Value<'_>) -> bool {
        if from.id() == to.id() {
            return true;
        }
        let index = from.index_of(to.id());
        match from.member_at(index) {
            Some(member) => pointer::push(pointer, &self.spell(member.name())),
            None if index < from.len() => pointer::push_index(pointer, index),
            None => return false,
        }
        true
    }
}

fn is_reference(keyword: SchemaKeyword<'_>) -> bool {
    match keyword.op() {
        Op::Custom(_) => keyword.reference().is_some(),
        op => matches!(op, Op::Ref(_) | Op::DynamicRef(_)),
    }
}
