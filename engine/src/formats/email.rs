//! Mailboxes, as RFC 5321 and RFC 6531 define them.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::hostname;

const LONGEST_LOCAL_PART: usize = 64;

pub(super) fn is_email(text: &str) -> bool {
    text.is_ascii() && is_mailbox(text, hostname::is_plain_hostname)
}

pub(super) fn is_international_email(text: &str) -> bool {
    // A mail domain is normalised before it is looked up.
    is_mailbox(text, |domain| {
        idna::domain_to_ascii(domain).is_ok_and(|ascii| hostname::is_hostname(&ascii))
    })
}

fn is_mailbox(text: &str, is_domain: impl Fn(&str) -> bool) -> bool {
    let Some((local, domain)) = text.rsplit_once('@') else {
        return false;
    };
    let is_host = match domain
        .strip_prefix('[')
        .and_then(|literal| literal.strip_suffix(']'))
    {
        Some(literal) => match literal.split_once(':') {
            Some((tag, address)) => {
                tag.eq_ignore_ascii_case("IPv6") && address.parse::<Ipv6Addr>().is_ok()
            }
            None => literal.parse::<Ipv4Addr>().is_ok(),
        },
        None => is_domain(domain),
    };
    is_host && local.len() <= LONGEST_LOCAL_PART && (is_dotted_atoms(local) || is_quoted(local))
}

fn is_dotted_atoms(local: &str) -> bool {
    let is_allowed = |it: char| {
        !it.is_ascii() || it.is_ascii_alphanumeric() || "!#$%&'*+-/=?^_`{|}~".contains(it)
    };
    local
        .split('.')
        .all(|atom| !atom.is_empty() && atom.chars().all(is_allowed))
}

fn is_quoted(local: &str) -> bool {
    let Some(content) = local
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    else {
        return false;
    };
    let mut characters = content.chars();
    while let Some(character) = characters.next() {
        let is_allowed = match character {
            '\\' => matches!(characters.next(), Some(' '..='~')),
            _ => character != '"' && !character.is_ascii_control(),
        };
        if !is_allowed {
            return false;
        }
    }
    true
}
