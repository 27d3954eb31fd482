//! What the checks report, and where it is collected.

use crate::{analysis::LocalKind, tree::*};
use ag_runtime::prelude::*;
use std::fmt;

/// The kind of a finding, numbered as luacheck does. It prints as `W211`, or `E011` below 100.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(pub u16);

impl Code {
    /// Lua would refuse to load the file.
    pub const SYNTAX_ERROR: Code = Code(11);

    /// Whether this is an error rather than a warning.
    pub fn is_error(self) -> bool {
        self.0 < 100
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = if self.is_error() { 'E' } else { 'W' };
        write!(formatter, "{letter}{:03}", self.0)
    }
}

/// Something wrong in a file. It holds nodes, not positions, so it stays valid when text moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// What kind of thing is wrong.
    pub code: Code,
    /// Where it is.
    pub node: AnyId,
    /// One line for the user.
    pub message: String,
    /// Another place in the file that explains it, and a label for that place.
    pub related: Option<(AnyId, &'static str)>,
}

impl Finding {
    /// A finding at `node`.
    pub fn new<'t>(code: u16, node: impl NodeRef<'t>, message: impl Into<String>) -> Self {
        Self { code: Code(code), node: node.any().id(), message: message.into(), related: None }
    }

    /// Adds another place that explains this finding.
    pub fn see<'t>(self, node: impl NodeRef<'t>, label: &'static str) -> Self {
        Self { related: Some((node.any().id(), label)), ..self }
    }
}

#[aspect]
impl FunctionRef<'_> {
    /// What the checks find in this function, those of other crates too. Inner functions have
    /// their own findings, so that an edit leaves most of a file's alone.
    #[coll(op = Vec::push, root = File)]
    pub fn findings(self) -> Vec<Finding>;

    #[contributes(FileRef::findings)]
    fn findings_for_file(self) -> Vec<Finding> {
        self.findings()
    }
}

#[aspect]
impl FileRef<'_> {
    /// The findings of all functions in this file.
    #[coll(op = Vec::extend, item = Vec<Finding>, by_ref)]
    pub fn findings(self) -> Vec<Finding>;
}

#[aspect]
impl LocalRef<'_> {
    /// Whether no finding should be about this local, because its name says "ignore me".
    #[syn_attr(open)]
    pub fn is_placeholder(self) -> bool {
        self.name().text() == "_"
    }

    /// The code for this kind of local, in the family `210`, `230` or the like.
    pub(super) fn code(self, family: u16) -> u16 {
        family
            + match self.kind() {
                LocalKind::Variable => 1,
                LocalKind::Parameter => 2,
                LocalKind::LoopVariable => 3,
            }
    }

    /// What messages call this local, such as "parameter 'x'".
    pub(super) fn title(self) -> String {
        let kind = match self.kind() {
            LocalKind::Variable => "local",
            LocalKind::Parameter => "parameter",
            LocalKind::LoopVariable => "loop variable",
        };
        format!("{kind} '{}'", self.name().text())
    }
}
