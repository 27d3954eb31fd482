//! The entry of an edit that outdates inputs.

use crate::error::{Error, ErrorKind};
use crate::eval::Revision;
use crate::tree::{AnyId, Store};

/// It changes no node.
pub(super) struct Refresh {
    /// `None` for all nodes.
    pub(super) target: Option<AnyId>,
    pub(super) outdate: Box<dyn FnOnce(&mut Revision<'_>) + Send>,
}

impl Refresh {
    pub(super) fn check(&self, store: &Store) -> Result<(), Error> {
        let Some(id) = self.target.filter(|&id| store.find(id).is_none()) else {
            return Ok(());
        };
        let node = store.describe_absent(id.key());
        let message = format!(
            "cannot apply `refresh({node})`: {node} was removed, or belongs to another tree"
        );
        Err(Error::new(ErrorKind::StaleId, message))
    }
}
