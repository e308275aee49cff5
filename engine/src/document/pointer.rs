//! JSON Pointers (RFC 6901).

use std::borrow::Cow;

/// Appends `/` and the escaped name.
pub(crate) fn push(pointer: &mut String, name: &str) {
    pointer.push('/');
    if name
        .bytes()
        .fold(false, |found, byte| found | (byte == b'~') | (byte == b'/'))
    {
        pointer.push_str(&name.replace('~', "~0").replace('/', "~1"));
    } else {
        pointer.push_str(name);
    }
}

/// Appends `/` and an item's index.
pub(crate) fn push_index(pointer: &mut String, index: usize) {
    pointer.push('/');
    pointer.push_str(itoa::Buffer::new().format(index));
}

/// The unescaped segments, or `None` if the text is neither empty nor starts with `/`.
pub(crate) fn segments(pointer: &str) -> Option<impl Iterator<Item = Cow<'_, str>>> {
    (pointer.is_empty() || pointer.starts_with('/')).then(|| {
        pointer.split('/').skip(1).map(|segment| {
            if segment.contains('~') {
                Cow::Owned(segment.replace("~1", "/").replace("~0", "~"))
            } else {
                Cow::Borrowed(segment)
            }
        })
    })
}

/// The array index that a segment spells, which has no sign and no leading zero.
pub(crate) fn index(segment: &str) -> Option<usize> {
    let canonical = segment == "0" || segment.starts_with(|first: char| matches!(first, '1'..='9'));
    if !canonical {
        return None;
    }
    segment.parse().ok()
}
