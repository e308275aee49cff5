//! URIs as the engine keeps them: absolute, normalised and percent-encoded.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};

use fluent_uri::{Uri, UriRef};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

/// What people write in references although no URI may hold it.
const FORBIDDEN: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
const FORBIDDEN_IN_PATH: &AsciiSet = &FORBIDDEN.add(b'[').add(b']');
const FORBIDDEN_IN_FRAGMENT: &AsciiSet = &FORBIDDEN_IN_PATH.add(b'%').add(b'#');

/// The `file:` URI of a path, which is taken from the current folder if it is relative.
pub fn from_path(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let spelled = url::Url::from_file_path(&absolute)
        .map_or_else(|()| format!("file:///{}", path.display()), String::from);
    normalize(&spelled).unwrap_or(spelled)
}

/// The path that a `file:` URI names.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    url::Url::parse(uri)
        .ok()
        .filter(|url| url.scheme() == "file")?
        .to_file_path()
        .ok()
}

/// The last segment, as people would call the document: `order.schema.json`.
pub fn short_name(uri: &str) -> String {
    let address = without_login(split_fragment(uri).0);
    let address = address.trim_end_matches('/');
    decode(address.rsplit('/').next().unwrap_or(address)).into_owned()
}

/// The last segment up to its extension, and without `.schema`.
pub(crate) fn stem(uri: &str) -> String {
    let name = short_name(uri);
    let stem = name.rsplit_once('.').map_or(&*name, |(stem, _)| stem);
    stem.trim_end_matches(".schema").to_owned()
}

/// The URI without its fragment, and the fragment, which is empty if there is none.
pub fn split_fragment(uri: &str) -> (&str, &str) {
    uri.split_once('#').unwrap_or((uri, ""))
}

/// The URI of a JSON Pointer or an anchor within a document.
pub fn with_fragment(uri: &str, fragment: &str) -> String {
    format!(
        "{uri}#{}",
        utf8_percent_encode(fragment, FORBIDDEN_IN_FRAGMENT)
    )
}

/// The text with its percent-escapes read.
pub fn decode(text: &str) -> Cow<'_, str> {
    percent_decode_str(text).decode_utf8_lossy()
}

/// The scheme, if the text starts with one. A single letter is taken for a Windows drive.
pub fn scheme(uri: &str) -> Option<&str> {
    let (scheme, _) = uri.split_once(':')?;
    let is_scheme = scheme.starts_with(|first: char| first.is_ascii_alphabetic())
        && scheme
            .chars()
            .all(|it| it.is_ascii_alphanumeric() || "+-.".contains(it));
    (is_scheme && scheme.len() > 1).then_some(scheme)
}

/// The host and any port.
pub fn host(uri: &str) -> Option<String> {
    let url = url::Url::parse(uri).ok()?;
    let host = url.host_str()?;
    Some(
        url.port()
            .map_or_else(|| host.to_owned(), |port| format!("{host}:{port}")),
    )
}

pub(crate) fn is_file(uri: &str) -> bool {
    scheme(uri).is_some_and(|scheme| scheme.eq_ignore_ascii_case("file"))
}

pub(crate) fn is_web(uri: &str) -> bool {
    scheme(uri)
        .is_some_and(|it| it.eq_ignore_ascii_case("http") || it.eq_ignore_ascii_case("https"))
}

/// The bytes of `user:password@`. On the web a name alone counts too, since it may be a token.
pub(crate) fn login_in(uri: &str) -> Option<Range<usize>> {
    let rest = uri[scheme(uri).map_or(0, |it| it.len() + 1)..].strip_prefix("//")?;
    let start = uri.len() - rest.len();
    let (login, _) = rest.split(['/', '?', '#']).next()?.rsplit_once('@')?;
    let is_secret = login.contains(':') || is_web(uri);
    is_secret.then_some(start..start + login.len() + 1)
}

/// The URI without a `user:password@`. That lets one in, and is no part of a document's name.
pub fn without_login(uri: &str) -> String {
    match login_in(uri) {
        Some(login) => [&uri[..login.start], &uri[login.end..]].concat(),
        None => uri.to_owned(),
    }
}

/// The text with a star for each byte of each password in a URI, so that offsets stay.
pub(crate) fn hide_passwords(text: &str) -> Cow<'_, str> {
    let mut hidden = Cow::Borrowed(text);
    for (at, _) in text.match_indices("://") {
        let start = at + "://".len();
        let ends_authority = |it: char| it.is_whitespace() || "/\"<>".contains(it);
        let authority = text[start..]
            .split(ends_authority)
            .next()
            .unwrap_or_default();
        if let Some((login, _)) = authority.rsplit_once('@')
            && let Some((user, password)) = login.split_once(':')
        {
            let from = start + user.len() + 1;
            hidden
                .to_mut()
                .replace_range(from..from + password.len(), &"*".repeat(password.len()));
        }
    }
    hidden
}

/// A path for a `file:` URI, and any other URI as it is.
pub(crate) fn readable(uri: &str) -> String {
    to_path(uri).map_or_else(|| without_login(uri), |path| path.display().to_string())
}

fn parse_leniently(reference: &str) -> Option<UriRef<String>> {
    let attempt = |text: &str, set| UriRef::parse(utf8_percent_encode(text, set).to_string()).ok();
    attempt(reference, FORBIDDEN)
        .or_else(|| attempt(reference, FORBIDDEN_IN_PATH))
        .or_else(|| attempt(reference, FORBIDDEN_IN_FRAGMENT))
}

/// The normal form of an absolute URI, without its fragment.
pub fn normalize(uri: &str) -> Option<String> {
    let parsed = parse_leniently(split_fragment(uri).0).filter(UriRef::has_scheme)?;
    Some(with_plain_drive(parsed.normalize().into_string()))
}

/// The Windows drive that a `file:` URI is on, and the rest of its path.
fn split_drive(uri: &str) -> Option<(char, &str)> {
    if !cfg!(windows) {
        return None;
    }
    let path = uri.strip_prefix("file:///")?;
    let letter = path.chars().next().filter(char::is_ascii_alphabetic)?;
    let rest = path[1..]
        .strip_prefix(':')
        .or(path[1..].strip_prefix("%3A"))?;
    Some((letter.to_ascii_uppercase(), rest))
}

/// Shells write `c:` or `C:`, and editors `c%3A`.
fn with_plain_drive(uri: String) -> String {
    match split_drive(&uri) {
        Some((letter, rest)) => format!("file:///{letter}:{rest}"),
        None => uri,
    }
}

/// The document that a reference names from a base URI, in normal form and without its fragment.
pub fn resolve(base: &str, reference: &str) -> Option<String> {
    let reference = parse_leniently(split_fragment(reference).0)?;
    let resolved = reference.resolve_against(&Uri::parse(base).ok()?).ok()?;
    Some(with_plain_drive(resolved.normalize().into_string()))
}

/// The relative reference that leads from `base` to `target`, if they share a scheme and a host,
/// and on Windows a drive.
pub fn relative(base: &str, target: &str) -> Option<String> {
    let drive = |uri| split_drive(uri).map(|(letter, _)| letter);
    if drive(base) != drive(target) {
        return None;
    }
    let (base, target) = (Uri::parse(base).ok()?, Uri::parse(target).ok()?);
    let authority = |uri: &Uri<&str>| uri.authority().map(|it| it.as_str().to_owned());
    if base.scheme() != target.scheme()
        || authority(&base) != authority(&target)
        || !base.path().is_absolute()
    {
        return None;
    }
    let from: Vec<&str> = base.path().as_str().split('/').collect();
    let to: Vec<&str> = target.path().as_str().split('/').collect();
    let folders = &from[..from.len() - 1];
    let shared = folders
        .iter()
        .zip(&to[..to.len() - 1])
        .take_while(|(left, right)| left == right)
        .count();
    let path = "../".repeat(folders.len() - shared) + &to[shared..].join("/");
    let guard = if path.is_empty()
        || path
            .split('/')
            .next()
            .is_some_and(|first| first.contains(':'))
    {
        "./"
    } else {
        ""
    };
    Some(format!(
        "{guard}{path}{}",
        target
            .query()
            .map(|query| format!("?{query}"))
            .unwrap_or_default()
    ))
}

/// The normal form of a URI, or the URI of a path, without any login or fragment.
pub(crate) fn absolute(target: &str) -> String {
    let address = split_fragment(target).0;
    scheme(address)
        .and_then(|_| normalize(&without_login(address)))
        .unwrap_or_else(|| from_path(address))
}
