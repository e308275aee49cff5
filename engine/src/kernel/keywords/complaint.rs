//! What a failed keyword has against a value, as the data that its message is made from.

use crate::wording::{self, quoted};

/// The kind of an error, with what it is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Defect {
    /// The object lacks these required properties.
    Missing(Vec<String>),
    /// The property with this name may not be there.
    Forbidden(String),
    /// The value is none of those that `enum` or `const` lists.
    NotListed,
    /// The keyword itself says all there is to say.
    Other,
}

/// What was probably meant in place of a name or a value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NearMiss {
    /// The name or the string that the schema has.
    pub meant: String,
    /// The property that stands in its place, where the error is about the object and not that
    /// property.
    pub instead_of: Option<String>,
    /// Whether it is close enough, and has no rival, to be put right unasked.
    pub(crate) is_sure: bool,
}

impl NearMiss {
    /// The candidate that `written` is most likely a slip for.
    pub(crate) fn among<'a>(
        written: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<Self> {
        let candidates: Vec<&str> = candidates.into_iter().collect();
        let meant = wording::near_miss(written, candidates.iter().copied())?;
        let has_rival = candidates
            .iter()
            .any(|&it| it != meant && wording::is_one_slip(written, it));
        Some(Self {
            meant: meant.to_owned(),
            instead_of: None,
            is_sure: wording::is_one_slip(written, meant) && !has_rival,
        })
    }

    /// `"name"`, or `"name" for "nmae"`.
    pub(crate) fn described(&self) -> String {
        match &self.instead_of {
            Some(written) => format!("{} for {}", quoted(&self.meant), quoted(written)),
            None => quoted(&self.meant),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Complaint {
    pub(crate) defect: Defect,
    /// What is wrong, as a clause.
    pub(crate) statement: String,
    /// What brought the failing schema into force, as a clause.
    pub(crate) condition: Option<String>,
    pub(crate) near_miss: Option<NearMiss>,
    /// The schema's author's own words, and doubts about the schema.
    pub(crate) remarks: Vec<String>,
    /// What the value could be instead, where no one keyword says that.
    pub(crate) wish: Option<String>,
}

impl Complaint {
    pub(crate) fn new(defect: Defect, statement: String, near_miss: Option<NearMiss>) -> Self {
        Self {
            defect,
            statement,
            condition: None,
            near_miss,
            remarks: Vec::new(),
            wish: None,
        }
    }

    pub(crate) fn message(&self) -> String {
        self.clone().into_message()
    }

    pub(crate) fn into_message(self) -> String {
        let mut message = self.statement;
        if let Some(condition) = &self.condition {
            message += &format!(" (because {condition})");
        }
        for remark in &self.remarks {
            message += &format!("; {}", remark.trim().trim_end_matches('.'));
        }
        if let Some(near_miss) = &self.near_miss {
            message += &format!(". Did you mean {}?", near_miss.described());
        }
        message
    }
}

impl From<String> for Complaint {
    fn from(statement: String) -> Self {
        Self::new(Defect::Other, statement, None)
    }
}
