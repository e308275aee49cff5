//! GitHub's workflow commands, which become annotations of a pull request.

use super::Remark;
use crate::wording::harmless;

/// A line break in users' text would start a command of its own.
fn data(text: &str) -> String {
    harmless(
        &text
            .replace('%', "%25")
            .replace('\r', "%0D")
            .replace('\n', "%0A"),
    )
    .into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

pub(in crate::cli) fn line(remark: &Remark) -> String {
    let mut properties = String::new();
    if let Some(at) = &remark.location {
        let (start, end) = (at.columns.start, at.columns.end - 1);
        properties = format!(
            "file={},line={},col={start},endColumn={end},",
            property(&at.file),
            at.line
        );
    }
    format!(
        "::{} {properties}title={}::{}\n",
        remark.level(),
        property(&remark.rule),
        data(&remark.message)
    )
}
