//! Modifiers as a set.

use ag_runtime::bridge::Piece;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Flags: u16 {
        const PUBLIC = 1;
        const PRIVATE = 1 << 1;
        const PROTECTED = 1 << 2;
        const STATIC = 1 << 3;
        const FINAL = 1 << 4;
        const NATIVE = 1 << 5;
        const ABSTRACT = 1 << 6;
        const DEFAULT = 1 << 7;
        const SEALED = 1 << 8;
    }
}

impl Flags {
    /// Keywords that bear on no rule, such as `volatile`, give the empty set.
    pub(super) fn of_keyword(keyword: Piece<'_>) -> Self {
        match keyword.bytes() {
            b"public" => Self::PUBLIC,
            b"private" => Self::PRIVATE,
            b"protected" => Self::PROTECTED,
            b"static" => Self::STATIC,
            b"final" => Self::FINAL,
            b"native" => Self::NATIVE,
            b"abstract" => Self::ABSTRACT,
            b"default" => Self::DEFAULT,
            b"sealed" => Self::SEALED,
            _ => Self::empty(),
        }
    }

    /// Orders private, package, protected and public access.
    pub fn openness(self) -> u8 {
        if self.contains(Self::PUBLIC) {
            3
        } else if self.contains(Self::PROTECTED) {
            2
        } else {
            u8::from(!self.contains(Self::PRIVATE))
        }
    }

    pub fn has_one_access(self) -> bool {
        (self & (Self::PUBLIC | Self::PROTECTED | Self::PRIVATE)).bits().count_ones() <= 1
    }

    pub fn access_name(self) -> &'static str {
        ["private", "package", "protected", "public"][usize::from(self.openness())]
    }
}
