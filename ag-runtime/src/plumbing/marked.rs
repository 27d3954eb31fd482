//! The tables in which an aspect describes its attributes.
//!
//! A large grammar has a thousand attributes, and the compiler's time goes by the number of items,
//! above all of statics. So the attributes with the same types stand in one array, their methods
//! in another, and what follows from the types is said once.

use crate::abilities::Abilities;
use crate::eval::Params;
use crate::grammar::{Body, Closed, Declaration, Form, Registry, Site};

/// `Static<fn(&'static ()) -> T>` is `T`, where a lifetime that is left out is `'static`, as in a
/// static. In an alias or a function's result, it would be an error.
pub type Static<F> = <F as Returns>::Output;

pub trait Returns {
    type Output;
}

impl<T> Returns for fn(&'static ()) -> T {
    type Output = T;
}

/// The method that declares an attribute.
pub struct Marked<P: Params, F: Form> {
    pub site: Site,
    pub body: Option<Body<P, F::Body>>,
    /// Its name and types, if it could be an inherited equation that lacks its marker. Else empty.
    pub lookalike: &'static str,
}

/// The part of a [`Declaration`] that depends only on the method's signature.
pub struct Types<P: Params, F: Form> {
    pub type_name: &'static str,
    pub parameters: &'static [(&'static str, &'static str)],
    pub abilities: Abilities,
    #[expect(clippy::type_complexity, reason = "it is as in a declaration")]
    pub clone: Option<fn(&F::Body) -> F::Body>,
    pub show_arguments: fn(P::Ref<'_>) -> Vec<String>,
}

impl<P: Params, F: Form> Types<P, F> {
    /// As it is without options.
    pub fn declaration(&self, method: &'static Marked<P, F>) -> Declaration<P, F> {
        Declaration {
            site: &method.site,
            type_name: self.type_name,
            parameters: self.parameters,
            cached: true,
            body: method.body,
            circular: None,
            recovers: false,
            input: false,
            abilities: self.abilities,
            clone: self.clone,
            show_arguments: self.show_arguments,
            show: None,
        }
    }

    /// Registers a whole table of attributes that have no options.
    pub fn register(
        &self,
        registry: &mut Registry,
        attributes: &'static [Closed<P, F>],
        methods: &'static [Marked<P, F>],
    ) {
        for place in 0..methods.len() {
            registry.closed(&attributes[place], self.declaration(&methods[place]));
        }
    }

    pub fn register_lookalikes(&self, registry: &mut Registry, methods: &'static [Marked<P, F>]) {
        for method in methods {
            (registry.lookalikes).add_attribute(&method.site, method.lookalike);
        }
    }
}
