//! The grammar while its attributes install themselves.

use super::declaration::Site;
use super::forward::Forward;
use crate::eval::Catalog;
use rustc_hash::FxHashMap;
use std::any::{Any, TypeId};

/// By the address of an attribute and the type of the parts: its equations or contributions.
pub(super) type Attached = FxHashMap<(usize, TypeId), Vec<(&'static Site, Box<dyn Any>)>>;

/// What an attribute needs to install itself.
pub(super) struct Builder {
    pub(super) catalog: Catalog,
    /// Sorted by name.
    pub(super) higher_order: Vec<&'static Site>,
    pub(super) attached: Attached,
    pub(super) forwards: &'static [Forward],
}

impl Builder {
    /// The parts of type `T` that were attached to `attribute`, in source order.
    pub(super) fn take<A, T: Any>(&mut self, attribute: &'static A) -> Vec<T> {
        let key = (std::ptr::from_ref(attribute).addr(), TypeId::of::<T>());
        let mut parts = Vec::new();
        self.take_untyped(key, &mut |part| {
            parts.push(*part.downcast().expect("the key has its type"))
        });
        parts
    }

    /// Apart, since a sort is much code to compile for each type.
    fn take_untyped(&mut self, key: (usize, TypeId), take: &mut dyn FnMut(Box<dyn Any>)) {
        let mut parts = self.attached.remove(&key).unwrap_or_default();
        parts.sort_by_key(|(site, _)| site.order());
        parts.into_iter().for_each(|(_, part)| take(part));
    }

    /// The number in the links of the nodes that higher-order attributes of this name make.
    pub(super) fn number_of(&self, name: &str) -> u16 {
        number_among(&self.higher_order, name)
    }
}

pub(super) fn number_among(higher_order: &[&Site], name: &str) -> u16 {
    higher_order.partition_point(|site| site.name < name) as u16
}
