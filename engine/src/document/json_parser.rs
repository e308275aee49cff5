//! JSON text to nodes, in one pass and without recursion.
//!
//! Its speed is set by the number of instructions, so the cursor is kept in registers: whatever is
//! not inlined takes an offset and returns one.

use std::borrow::Cow;

use super::builder::{Builder, Tree};
use super::cursor::{Cursor, PADDING, Padded, Scanner, Words};
use super::diagnose::{Failure, Wanted, diagnose};
use super::pending::Pending;
use super::{Document, MAX_SIZE, Node, NoticeKind, Span, SyntaxError, Tag, escapes, key, spare};

pub(super) fn parse(text: Cow<'_, str>) -> Result<Document, SyntaxError> {
    if text.len() > MAX_SIZE {
        return Err(SyntaxError::too_large());
    }
    let text = match text {
        Cow::Borrowed(text) => spare::text(text.len() + PADDING.len()) + text,
        Cow::Owned(text) => text,
    };
    // Most documents have a value for every 10 to 30 bytes. A large one is projected as it is read.
    let nodes = spare::nodes((text.len() / 10).min(4096) + 8);
    let mut document = Document::new(
        text,
        None,
        Tree {
            nodes,
            ..Tree::default()
        },
    );
    let source = Padded::new(&mut document.json);
    let mut pending = spare::pending();
    let result = read(
        source,
        &mut Builder {
            source: source.text(),
            tree: &mut document.tree,
        },
        &mut pending,
    );
    spare::keep_pending(pending);
    match result {
        Ok(()) => Ok(document),
        Err(failure) => Err(diagnose(source.text(), failure)),
    }
}

#[inline(always)]
fn read<'t>(
    source: Padded<'t>,
    builder: &mut Builder<'t>,
    pending: &mut Vec<Node>,
) -> Result<(), Failure> {
    #[cfg(target_arch = "x86_64")]
    {
        use super::cursor::avx2::{Avx2, Marks};
        let mut marks = Marks::new();
        // SAFETY: every cursor of the parser is on `source`.
        if let Some(scanner) = unsafe { Avx2::on(source, &mut marks) } {
            return read_with(scanner, source, builder, pending);
        }
    }
    read_with(Words, source, builder, pending)
}

#[inline(always)]
fn read_with<'t>(
    scanner: impl Scanner,
    source: Padded<'t>,
    builder: &mut Builder<'t>,
    pending: &mut Vec<Node>,
) -> Result<(), Failure> {
    scanner.run(
        #[inline(always)]
        move || {
            Parser {
                cursor: source.cursor(0),
                pending: Pending::new(pending),
                builder,
                scanner,
            }
            .document()
        },
    )
}

struct Parser<'t, 'b, S> {
    cursor: Cursor<'t>,
    pending: Pending<&'b mut Vec<Node>>,
    builder: &'b mut Builder<'t>,
    scanner: S,
}

#[cold]
fn fail<T>(wanted: Wanted, at: usize) -> Result<T, Failure> {
    Err(Failure::new(wanted, at))
}

impl<S: Scanner> Parser<'_, '_, S> {
    #[inline(always)]
    fn document(mut self) -> Result<(), Failure> {
        self.cursor.eat(b"\xEF\xBB\xBF");
        // Strings are the commonest children, so the inner loops read them without coming back
        // here.
        'value: loop {
            let start = self.cursor.at();
            match self.cursor.peek() {
                b'{' => {
                    if self.open(Tag::Object, b'}')? && !self.member_with_string()? {
                        continue;
                    }
                }
                b'[' => {
                    if self.open(Tag::Array, b']')? && !self.string_value()? {
                        continue;
                    }
                }
                b'"' => _ = self.string_value()?,
                b'-' | b'0'..=b'9' => self.number()?,
                b't' if self.cursor.eat(b"true") => self.literal(Tag::True, start),
                b'f' if self.cursor.eat(b"false") => self.literal(Tag::False, start),
                b'n' if self.cursor.eat(b"null") => self.literal(Tag::Null, start),
                b' ' | b'\t' | b'\r' | b'\n' | b'/' => {
                    self.token()?;
                    continue;
                }
                _ => return fail(Wanted::Value, start),
            }
            loop {
                match self.pending.container().tag() {
                    Tag::Object => {
                        while self.next_child(b'}')? {
                            if !self.member_with_string()? {
                                continue 'value;
                            }
                        }
                        self.pending
                            .close(Tag::Object, self.cursor.at(), self.builder);
                    }
                    Tag::Array => {
                        while self.next_child(b']')? {
                            if !self.string_value()? {
                                continue 'value;
                            }
                        }
                        self.pending
                            .close(Tag::Array, self.cursor.at(), self.builder);
                    }
                    _ => break 'value,
                }
            }
        }
        self.token()?;
        if self.cursor.at() < self.cursor.source().text().len() {
            return fail(Wanted::End, self.cursor.at());
        }
        self.builder.finish(self.pending.finish());
        Ok(())
    }

    /// Moves to the first child and returns true, or to the closing bracket.
    #[inline(always)]
    fn open(&mut self, tag: Tag, closing: u8) -> Result<bool, Failure> {
        let start = self.cursor.at();
        self.cursor.bump();
        if !self.pending.open(tag, start) {
            return fail(Wanted::LessNesting, start);
        }
        Ok(self.cursor.peek() == b'"' || self.token()? != closing)
    }

    /// Moves to the next child and returns true, or past the closing bracket.
    #[inline(always)]
    fn next_child(&mut self, closing: u8) -> Result<bool, Failure> {
        if self.cursor.eat_before(b", ", b'"') {
            return Ok(true);
        }
        if self.cursor.eat(&[closing]) {
            return Ok(false);
        }
        let mut comma = self.cursor.at();
        if !self.cursor.eat(b",") {
            self.token()?;
            comma = self.cursor.at();
            if self.cursor.eat(&[closing]) {
                return Ok(false);
            }
            if !self.cursor.eat(b",") {
                return fail(Wanted::CommaOr(closing), comma);
            }
        }
        if self.cursor.peek() == b'"' || self.token()? != closing {
            return Ok(true);
        }
        self.builder
            .notice(NoticeKind::TrailingComma, Span::new(comma, comma + 1));
        self.cursor.bump();
        Ok(false)
    }

    /// Moves to the next token and returns its first byte, or zero at the end.
    #[inline(always)]
    fn token(&mut self) -> Result<u8, Failure> {
        loop {
            let byte = self.cursor.peek();
            if byte > b' ' && byte != b'/' {
                return Ok(byte);
            }
            match byte {
                b' ' | b'\t' | b'\r' => self.cursor.bump(),
                b'\n' => {
                    self.cursor.bump();
                    self.cursor.skip_spaces();
                }
                b'/' => self.cursor.jump_to(skip_comment(
                    self.cursor.source(),
                    self.cursor.at(),
                    self.builder,
                )? as usize),
                _ => return Ok(byte),
            }
        }
    }

    /// Reads a property name and its colon, and then the value if it is a string.
    #[inline(always)]
    fn member_with_string(&mut self) -> Result<bool, Failure> {
        let start = self.cursor.at();
        if !self.cursor.eat(b"\"") {
            return fail(Wanted::Name, start);
        }
        let content = self.cursor;
        self.scanner.skip_plain_text(&mut self.cursor);
        let length = self.cursor.at() - content.at();
        if self.cursor.eat(b"\"") {
            let hash = match length {
                0..=key::HEAD => key::Head::within(content.block(), length).hash(length),
                _ => key::hash(&content.rest()[..length]),
            };
            self.pending.push(Node::new(
                Tag::String,
                0,
                hash,
                Span::new(start, self.cursor.at()),
            ));
        } else {
            let mut name = self.escaped_string(start)?;
            name.data = key::hash(self.builder.name(&name).as_bytes());
            self.pending.push(name);
        }
        if !(self.cursor.eat(b": ")
            || self.cursor.eat(b":")
            || self.token()? == b':' && self.cursor.eat(b":"))
        {
            return fail(Wanted::Colon, self.cursor.at());
        }
        self.string_value()
    }

    /// Reads a string, if one starts here.
    #[inline(always)]
    fn string_value(&mut self) -> Result<bool, Failure> {
        let start = self.cursor.at();
        if !self.cursor.eat(b"\"") {
            return Ok(false);
        }
        self.scanner.skip_plain_text(&mut self.cursor);
        if self.cursor.eat(b"\"") {
            self.literal(Tag::String, start);
        } else {
            let string = self.escaped_string(start)?;
            self.pending.push(string);
        }
        Ok(true)
    }

    #[inline(always)]
    fn escaped_string(&mut self, start: usize) -> Result<Node, Failure> {
        std::hint::cold_path();
        let (scanner, source, stop, builder) = (
            self.scanner,
            self.cursor.source(),
            self.cursor.at(),
            &mut *self.builder,
        );
        let end = scanner.run(
            #[inline(always)]
            move || escapes::decode(scanner, source, start, stop, builder),
        )? as usize;
        self.cursor.jump_to(end);
        Ok(Node::new(
            Tag::DecodedString,
            self.builder.tree.decoded.finish_entry(),
            0,
            Span::new(start, end),
        ))
    }

    #[inline(always)]
    fn literal(&mut self, tag: Tag, start: usize) {
        self.pending
            .push(Node::new(tag, 0, 0, Span::new(start, self.cursor.at())));
    }

    #[inline(always)]
    fn number(&mut self) -> Result<(), Failure> {
        let start = self.cursor.at();
        let is_negative = self.cursor.eat(b"-");
        let whole = self.cursor;
        let digits = self.cursor.skip_digits();
        let whole_end = self.cursor.at();
        let mut is_malformed = digits == 0 || whole.peek() == b'0' && digits > 1;
        if self.cursor.eat(b".") {
            is_malformed |= self.cursor.skip_digits() == 0;
        }
        if matches!(self.cursor.peek(), b'e' | b'E') {
            self.cursor.bump();
            let _ = self.cursor.eat(b"+") || self.cursor.eat(b"-");
            is_malformed |= self.cursor.skip_digits() == 0;
        }
        if is_malformed {
            return fail(Wanted::Number, start);
        }
        let span = Span::new(start, self.cursor.at());
        self.pending.push(if span.end == whole_end && digits <= 8 {
            let magnitude = whole.digits_value(digits);
            Node::new(
                Tag::SmallInteger,
                0,
                if is_negative {
                    magnitude.wrapping_neg()
                } else {
                    magnitude
                },
                span,
            )
        } else {
            Node::new(Tag::Number, 0, 0, span)
        });
        Ok(())
    }
}

/// Returns the offset after the comment.
#[cold]
fn skip_comment(
    source: Padded<'_>,
    start: usize,
    builder: &mut Builder<'_>,
) -> Result<u32, Failure> {
    let rest = &source.text()[start..];
    let length = if rest.starts_with("//") {
        rest.find(['\n', '\r']).unwrap_or(rest.len())
    } else if let Some(body) = rest.strip_prefix("/*") {
        body.find("*/")
            .ok_or(Failure::new(Wanted::CommentEnd, start))?
            + 4
    } else {
        return fail(Wanted::Value, start);
    };
    builder.notice(NoticeKind::Comment, Span::new(start, start + length));
    Ok((start + length) as u32)
}
