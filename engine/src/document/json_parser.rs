//! JSON text to nodes, in one pass and without recursion.

use super::builder::{Builder, Tree};
use super::diagnose::{Failure, Wanted, diagnose};
use super::{Document, MAX_SIZE, Node, NoticeKind, Span, SyntaxError, Tag, key, scan};

#[inline]
pub(super) fn parse(text: String) -> Result<Document, SyntaxError> {
    if text.len() > MAX_SIZE {
        return Err(SyntaxError::too_large());
    }
    // Most documents have a value for every 10 to 30 bytes. A large one is projected as it is read.
    let builder = Builder::new(&text, (text.len() / 8).min(4096) + 4);
    match (Parser { text: &text, bytes: text.as_bytes(), builder }).document() {
        Ok(tree) => Ok(tree.into_document(text, None)),
        Err(failure) => Err(diagnose(&text, failure)),
    }
}

struct Parser<'t> {
    text: &'t str,
    bytes: &'t [u8],
    builder: Builder<'t>,
}

#[cold]
fn fail<T>(wanted: Wanted, at: usize) -> Result<T, Failure> {
    Err(Failure { wanted, at })
}

impl Parser<'_> {
    fn document(mut self) -> Result<Tree, Failure> {
        let mut at = if self.text.starts_with('\u{FEFF}') { 3 } else { 0 };
        let mut container = None;
        'value: loop {
            match self.token(&mut at)? {
                b'"' => {
                    let node = self.string(&mut at, |_| 0)?;
                    self.builder.pending.push(node);
                }
                b'-' | b'0'..=b'9' => self.number(&mut at)?,
                b't' => self.literal(&mut at, b"true", Tag::True)?,
                b'f' => self.literal(&mut at, b"false", Tag::False)?,
                b'n' => self.literal(&mut at, b"null", Tag::Null)?,
                bracket @ (b'[' | b'{') => {
                    let tag = if bracket == b'[' { Tag::Array } else { Tag::Object };
                    if !self.builder.open(tag, at) {
                        return fail(Wanted::LessNesting, at);
                    }
                    container = Some(tag);
                    at += 1;
                    // Each closing bracket is two code points after its opening one.
                    if self.token(&mut at)? != bracket + 2 {
                        if tag == Tag::Object {
                            self.name(&mut at)?;
                        }
                        continue 'value;
                    }
                }
                _ => return fail(Wanted::Value, at),
            }
            while let Some(tag) = container {
                let closing = if tag == Tag::Array { b']' } else { b'}' };
                let next = self.token(&mut at)?;
                if next == b',' {
                    let comma = at;
                    at += 1;
                    if self.token(&mut at)? != closing {
                        if tag == Tag::Object {
                            self.name(&mut at)?;
                        }
                        continue 'value;
                    }
                    self.builder.notice(NoticeKind::TrailingComma, Span::new(comma, comma + 1));
                } else if next != closing {
                    return fail(Wanted::CommaOr(closing), at);
                }
                at += 1;
                self.builder.close(at);
                container = self.builder.container();
            }
            self.token(&mut at)?;
            return if at == self.bytes.len() { Ok(self.builder.finish()) } else { fail(Wanted::End, at) };
        }
    }

    /// Moves to the next token and returns its first byte, or zero at the end.
    #[inline(always)]
    fn token(&mut self, at: &mut usize) -> Result<u8, Failure> {
        loop {
            let Some(&byte) = self.bytes.get(*at) else { return Ok(0) };
            if byte > b' ' && byte != b'/' {
                return Ok(byte);
            }
            match byte {
                b' ' | b'\t' | b'\r' => *at += 1,
                b'\n' => *at = scan::skip_indentation(self.bytes, *at + 1),
                b'/' => *at = self.comment(*at)?,
                _ => return Ok(byte),
            }
        }
    }

    #[cold]
    fn comment(&mut self, start: usize) -> Result<usize, Failure> {
        let rest = &self.text[start..];
        let length = if rest.starts_with("//") {
            rest.find(['\n', '\r']).unwrap_or(rest.len())
        } else if let Some(body) = rest.strip_prefix("/*") {
            body.find("*/").ok_or(Failure { wanted: Wanted::CommentEnd, at: start })? + 4
        } else {
            return fail(Wanted::Value, start);
        };
        self.builder.notice(NoticeKind::Comment, Span::new(start, start + length));
        Ok(start + length)
    }

    /// Reads a property name and its colon, starting at a token.
    #[inline(always)]
    fn name(&mut self, at: &mut usize) -> Result<(), Failure> {
        if self.bytes.get(*at) != Some(&b'"') {
            return fail(Wanted::Name, *at);
        }
        let node = self.string(at, key::hash)?;
        self.builder.pending.push(node);
        if self.token(at)? != b':' {
            return fail(Wanted::Colon, *at);
        }
        *at += 1;
        Ok(())
    }

    #[inline(always)]
    fn string(&mut self, at: &mut usize, hash: impl Fn(&[u8]) -> u32) -> Result<Node, Failure> {
        let start = *at;
        let stop = scan::string_stop(self.bytes, start + 1);
        if self.bytes.get(stop) == Some(&b'"') {
            *at = stop + 1;
            return Ok(Node::new(Tag::String, 0, hash(&self.bytes[start + 1..stop]), Span::new(start, *at)));
        }
        *at = self.unescape(start, stop)?;
        let entry = self.builder.decoded.finish_entry();
        let hash = hash(self.builder.decoded.get(entry).as_bytes());
        Ok(Node::new(Tag::DecodedString, entry, hash, Span::new(start, *at)))
    }

    /// Appends the string's content to the decoded text, and returns the offset after its closing quote.
    #[inline(never)]
    fn unescape(&mut self, start: usize, mut stop: usize) -> Result<usize, Failure> {
        if self.builder.decoded.text.capacity() == 0 {
            self.builder.decoded.text.reserve((self.text.len() - start).min(4096));
        }
        let mut at = start + 1;
        loop {
            self.builder.decoded.text.push_str(&self.text[at..stop]);
            match self.bytes.get(stop) {
                Some(b'"') => return Ok(stop + 1),
                Some(b'\\') => {}
                None | Some(b'\n' | b'\r') => return fail(Wanted::StringEnd, start),
                Some(_) => return fail(Wanted::NoControl, stop),
            }
            at = stop + 2;
            let character = match self.bytes.get(stop + 1) {
                Some(&same @ (b'"' | b'\\' | b'/')) => char::from(same),
                Some(b'b') => '\u{8}',
                Some(b'f') => '\u{C}',
                Some(b'n') => '\n',
                Some(b'r') => '\r',
                Some(b't') => '\t',
                Some(b'u') => self.unicode_escape(stop, &mut at)?,
                _ => return fail(Wanted::Escape, stop),
            };
            self.builder.decoded.text.push(character);
            stop = scan::string_stop(self.bytes, at);
        }
    }

    fn unicode_escape(&mut self, start: usize, end: &mut usize) -> Result<char, Failure> {
        let unit_at = |at: usize| {
            let digits = self.bytes.get(at..at + 6)?.strip_prefix(b"\\u")?;
            digits.iter().try_fold(0, |sum, &digit| Some(sum * 16 + char::from(digit).to_digit(16)?))
        };
        let Some(mut code) = unit_at(start) else { return fail(Wanted::Escape, start) };
        *end = start + 6;
        if let (0xD800..0xDC00, Some(low @ 0xDC00..0xE000)) = (code, unit_at(*end)) {
            code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
            *end += 6;
        }
        Ok(char::from_u32(code).unwrap_or_else(|| {
            self.builder.notice(NoticeKind::LoneSurrogate, Span::new(start, *end));
            char::REPLACEMENT_CHARACTER
        }))
    }

    #[inline(always)]
    fn literal<const N: usize>(&mut self, at: &mut usize, word: &[u8; N], tag: Tag) -> Result<(), Failure> {
        if self.bytes[*at..].first_chunk() != Some(word) {
            return fail(Wanted::Value, *at);
        }
        self.builder.pending.push(Node::new(tag, 0, 0, Span::new(*at, *at + N)));
        *at += N;
        Ok(())
    }

    #[inline(always)]
    fn number(&mut self, at: &mut usize) -> Result<(), Failure> {
        let (bytes, start) = (self.bytes, *at);
        let digits = |from: usize| match scan::digits_end(bytes, from) {
            end if end == from => fail(Wanted::Number, start),
            end => Ok(end),
        };
        let negative = bytes[start] == b'-';
        let first = start + usize::from(negative);
        let whole_end = digits(first)?;
        if bytes[first] == b'0' && whole_end > first + 1 {
            return fail(Wanted::Number, start);
        }
        *at = whole_end;
        if bytes.get(*at) == Some(&b'.') {
            *at = digits(*at + 1)?;
        }
        if matches!(bytes.get(*at), Some(b'e' | b'E')) {
            *at = digits(*at + 1 + usize::from(matches!(bytes.get(*at + 1), Some(b'+' | b'-'))))?;
        }
        let span = Span::new(start, *at);
        self.builder.pending.push(if *at == whole_end && whole_end - first <= 9 {
            let magnitude = bytes[first..whole_end].iter().fold(0, |sum, digit| sum * 10 + i32::from(digit - b'0'));
            Node::new(Tag::SmallInteger, 0, (if negative { -magnitude } else { magnitude }) as u32, span)
        } else {
            Node::new(Tag::Number, 0, 0, span)
        });
        Ok(())
    }
}
