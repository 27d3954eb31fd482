//! Where a node is stored, and where it hangs.

/// A node's type and its index in that type's table. One word, so that handles fit in registers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct NodeKey(u64);

impl NodeKey {
    #[inline]
    pub(crate) const fn new(kind: u16, index: u32) -> Self {
        Self((kind as u64) << 32 | index as u64)
    }

    /// The number of the node's type.
    #[inline]
    pub(crate) const fn kind(self) -> u16 {
        (self.0 >> 32) as u16
    }

    #[inline]
    pub(crate) const fn index(self) -> u32 {
        self.0 as u32
    }

    /// How many keys lie from `first` up to this one. Keys of different types are far apart.
    #[inline]
    pub(crate) fn distance_from(self, first: Self) -> Option<usize> {
        self.0.checked_sub(first.0)?.try_into().ok()
    }

    /// The reverse of `distance_from`.
    pub(crate) fn after(self, distance: usize) -> Self {
        Self(self.0 + distance as u64)
    }

    /// Whether a higher-order attribute or a rewrite made this node.
    #[inline]
    pub(crate) fn is_grafted(self) -> bool {
        self.index() >= crate::memo::ADDED
    }
}

/// The edge from a node up to its parent.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
// Two fields, as the two moves of a copy are: a load that spans several stores stalls.
#[repr(C, packed(4))]
pub struct Link {
    /// An encoded [`Attachment`], then the 48 bits of the parent's key.
    edge: u64,
    /// The index in the field's outermost list, or `NOT_LISTED`.
    position: u32,
}

/// How a node belongs to the one that its [`Link`] names.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Attachment {
    /// It belongs to none.
    Root,
    Field(u16),
    /// It is the value of the higher-order attribute with this number.
    HigherOrder(u16),
    /// It stands in the place of that node, which was rewritten.
    Replacement,
}

const KEY_BITS: u32 = 48;
const HIGHER_ORDER: u16 = 1 << 15;
const REPLACEMENT: u16 = u16::MAX - 1;
const ROOT: u16 = u16::MAX;
const NOT_LISTED: u32 = u32::MAX;

impl Link {
    pub(crate) const ROOT: Self = Self::new(NodeKey::new(0, 0), Attachment::Root);

    #[inline]
    pub(crate) const fn new(parent: NodeKey, attachment: Attachment) -> Self {
        let field = match attachment {
            Attachment::Root => ROOT,
            Attachment::Field(field) => field,
            Attachment::HigherOrder(number) => HIGHER_ORDER + number,
            Attachment::Replacement => REPLACEMENT,
        };
        Self {
            edge: (field as u64) << KEY_BITS | parent.0,
            position: NOT_LISTED,
        }
    }

    #[inline]
    fn target(self) -> NodeKey {
        NodeKey(self.edge & ((1 << KEY_BITS) - 1))
    }

    #[inline]
    fn code(self) -> u16 {
        (self.edge >> KEY_BITS) as u16
    }

    /// The link of whatever is in this field of `parent`.
    #[inline]
    pub fn field(parent: NodeKey, field: u16) -> Self {
        Self::new(parent, Attachment::Field(field))
    }

    /// This link for an item of a list. In nested lists the outermost position stands.
    #[inline]
    pub(crate) fn listed(self, position: usize) -> Self {
        let position = self.position().unwrap_or(position) as u32;
        Self { position, ..self }
    }

    #[inline]
    pub(crate) fn parent(self) -> Option<NodeKey> {
        (self.code() != ROOT).then_some(self.target())
    }

    pub(super) fn map_parent(self, map: impl FnOnce(NodeKey) -> NodeKey) -> Self {
        self.parent().map_or(self, |parent| Self {
            position: self.position,
            ..Self::new(map(parent), self.attachment())
        })
    }

    /// The parent and its field, if the node is in a field.
    #[inline]
    pub(crate) fn holder(self) -> Option<(NodeKey, u16)> {
        let parent = self.target();
        (self.code() < HIGHER_ORDER).then_some((parent, self.code()))
    }

    /// The original, if this is the link of a replacement.
    #[inline]
    pub(crate) fn replaced(self) -> Option<NodeKey> {
        self.parent().filter(|_| self.code() == REPLACEMENT)
    }

    #[inline]
    pub(crate) fn attachment(self) -> Attachment {
        match self.code() {
            ..HIGHER_ORDER => Attachment::Field(self.code()),
            ROOT => Attachment::Root,
            REPLACEMENT => Attachment::Replacement,
            field => Attachment::HigherOrder(field - HIGHER_ORDER),
        }
    }

    #[inline]
    pub(crate) fn position(self) -> Option<usize> {
        (self.position != NOT_LISTED).then_some(self.position as usize)
    }
}
