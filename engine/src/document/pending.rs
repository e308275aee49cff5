//! The containers that a parser has open, each followed by its children so far.

use std::borrow::BorrowMut;

use super::builder::Builder;
use super::{MAX_DEPTH, Node, Span, Tag};

/// A stack that is held as pointers, so that a push takes few instructions. No function that is not
/// inlined borrows it, which lets it stay in registers.
///
/// The nodes from the start of `buffer` up to `top` are initialised, `container` is one of them,
/// and `limit` is the end of the buffer's capacity. The first node stands for what the root is in.
/// An open container has its depth as its count, and the distance back to the one around it as its
/// `data`.
pub(super) struct Pending<B> {
    buffer: B,
    container: *mut Node,
    top: *mut Node,
    limit: *mut Node,
}

impl<B: BorrowMut<Vec<Node>>> Pending<B> {
    #[inline(always)]
    pub(super) fn new(mut buffer: B) -> Self {
        let nodes = buffer.borrow_mut();
        nodes.clear();
        nodes.push(Node::NULL);
        let container = nodes.as_mut_ptr();
        Self {
            container,
            top: container.wrapping_add(1),
            limit: container.wrapping_add(nodes.capacity()),
            buffer,
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, node: Node) {
        if self.top == self.limit {
            let behind = self.children().len() + 1;
            // SAFETY: `top` has reached the end, so all of the buffer is initialised.
            (self.top, self.limit) = unsafe { grow(self.buffer.borrow_mut()) };
            self.container = self.top.wrapping_sub(behind);
        }
        // SAFETY: `top` is before the end of the buffer.
        unsafe {
            self.top.write(node);
            self.top = self.top.add(1);
        }
    }

    /// The innermost open container, or a null at the top level.
    #[inline(always)]
    pub(super) fn container(&self) -> &Node {
        // SAFETY: it is an initialised node of the buffer.
        unsafe { &*self.container }
    }

    #[inline(always)]
    pub(super) fn depth(&self) -> usize {
        self.container().count()
    }

    /// The children of the innermost open container, or the root once it has ended.
    #[inline(always)]
    pub(super) fn children(&self) -> &[Node] {
        // SAFETY: `container` is before `top`, and the nodes between them are initialised.
        unsafe {
            std::slice::from_raw_parts(
                self.container.add(1),
                self.top.offset_from_unsigned(self.container) - 1,
            )
        }
    }

    #[inline(always)]
    pub(super) fn replace_children(&mut self, children: &[Node]) {
        self.top = self.container.wrapping_add(1);
        for &child in children.iter() {
            self.push(child);
        }
    }

    /// Returns whether the nesting limit allows it.
    #[inline(always)]
    pub(super) fn open(&mut self, tag: Tag, start: usize) -> bool {
        let depth = self.depth() + 1;
        self.push(Node::new(
            tag,
            depth,
            self.children().len() as u32 + 1,
            Span::new(start, start),
        ));
        self.container = self.top.wrapping_sub(1);
        depth <= MAX_DEPTH
    }

    /// Hands the children of the innermost container, which has this tag, to the builder.
    #[inline(always)]
    pub(super) fn close(&mut self, tag: Tag, end: usize, builder: &mut Builder<'_>) {
        let children = self.children();
        let Node {
            data: distance,
            start,
            ..
        } = *self.container();
        let (first, count) = if tag == Tag::Object {
            builder.add_members(children, end)
        } else {
            builder.add_items(children, end)
        };
        if self.container().tag() == tag {
            // SAFETY: `container` is a node of the buffer, and `open` put the distance to an
            // earlier one in it.
            unsafe {
                self.container.write(Node::new(
                    tag,
                    count as usize,
                    first,
                    Span::new(start as usize, end),
                ));
                self.top = self.container.add(1);
                self.container = self.container.sub(distance as usize);
            }
        }
    }

    /// The root, or null if there was no value.
    #[inline(always)]
    pub(super) fn finish(self) -> Node {
        self.children().first().copied().unwrap_or(Node::NULL)
    }
}

/// Returns the old and the new end of the capacity.
///
/// # Safety
/// All of the capacity must be initialised.
#[cold]
#[inline(never)]
unsafe fn grow(nodes: &mut Vec<Node>) -> (*mut Node, *mut Node) {
    // SAFETY: as the caller promises.
    unsafe { nodes.set_len(nodes.capacity()) };
    nodes.reserve(64);
    let start = nodes.as_mut_ptr();
    (
        start.wrapping_add(nodes.len()),
        start.wrapping_add(nodes.capacity()),
    )
}
