//! Gathers what all aspects of the program register, once, before the first tree is made.
//!
//! The linker decides the order of registration, so everything is sorted before it is used.

use super::builder::{Attached, Builder, number_among};
use super::declaration::{Declaration, Site};
use super::form::Form;
use super::forward::Forward;
use super::lookalikes::Lookalikes;
use super::outline::Outline;
use super::rewrite::{self, Rule};
use crate::eval::{AnyRef, Catalog, Params, Role};
use crate::node::{Node, install_landmarks, install_relations};
use crate::tree::{FieldKind, NodeType, with_instances};
use std::any::{Any, TypeId};
use std::sync::OnceLock;

/// What one derive or aspect adds to the grammar.
pub struct Registration(pub fn(&mut Registry));

inventory::collect!(Registration);

#[doc(hidden)]
#[macro_export]
macro_rules! __register {
    ($register:expr) => {
        $crate::plumbing::submit! { $crate::plumbing::Registration($register) }
    };
}

type Install = Box<dyn FnOnce(&mut Builder) -> Outline>;
type InstallUndeclared = Box<dyn FnOnce(&mut Catalog)>;

#[derive(Default)]
pub struct Registry {
    types: Vec<&'static NodeType>,
    declarations: Vec<(&'static Site, Install)>,
    higher_order: Vec<&'static Site>,
    attached: Attached,
    /// The equations that have a `when`.
    guarded: Vec<&'static Site>,
    /// Attributes that nobody declared, by the path of their module.
    undeclared: Vec<(&'static str, InstallUndeclared)>,
    pub(super) forwards: Vec<Forward>,
    rewrites: Vec<Rule>,
    pub lookalikes: Lookalikes,
    #[cfg(feature = "inspect")]
    id_types: IdTypes,
}

/// By the type `Id<X>`: how to make one, if the id names an `X`.
#[cfg(feature = "inspect")]
type IdTypes = rustc_hash::FxHashMap<TypeId, fn(crate::tree::AnyId) -> Option<Box<dyn Any>>>;

impl Registry {
    pub fn node<X: Node>(&mut self) {
        self.types.push(X::node_type());
        #[cfg(feature = "inspect")]
        self.id_types
            .insert(TypeId::of::<crate::tree::Id<X>>(), |id| {
                Some(Box::new(id.cast::<X>()?))
            });
    }

    pub fn rewrite<X: Node>(&mut self, site: &'static Site, rule: fn(AnyRef<'_>) -> Option<X>) {
        self.rewrites.push(Rule::new(site, rule));
    }

    pub(super) fn declare<P: Params, F: Form>(
        &mut self,
        declaration: Declaration<P, F>,
        install: impl FnOnce(&mut Builder, Declaration<P, F>) -> Outline + 'static,
    ) {
        let site = declaration.site;
        // An instance of a generic node type exists once it has been named.
        let _ = ((site.owner)(), F::MAKES.and_then(FieldKind::node_type));
        if F::MAKES.is_some() {
            self.higher_order.push(site);
        }
        (self.declarations).push((site, Box::new(|builder| install(builder, declaration))));
    }

    pub(super) fn attach<A, T: Any>(
        &mut self,
        attribute: &'static A,
        site: &'static Site,
        part: T,
    ) {
        let _ = (site.owner)();
        self.guarded.extend(site.is_guarded().then_some(site));
        let key = (std::ptr::from_ref(attribute).addr(), TypeId::of::<T>());
        self.attached
            .entry(key)
            .or_default()
            .push((site, Box::new(part)));
    }

    /// For attributes that the library makes on behalf of `module`.
    pub(crate) fn install_later(
        &mut self,
        module: &'static str,
        install: impl FnOnce(&mut Catalog) + 'static,
    ) {
        self.undeclared.push((module, Box::new(install)));
    }

    fn build(mut self) -> Grammar {
        self.types
            .sort_by_key(|node_type| (node_type.schema.name, node_type.schema.place));
        let mut catalog = Catalog::new(with_instances(self.types));
        install_landmarks(&mut catalog);
        install_relations(&mut catalog);
        let rewrites = rewrite::install(&mut catalog, self.rewrites);
        self.guarded.sort_by_key(|site| site.order());
        for site in self.guarded {
            let guard = site.on.iter().filter_map(|it| it.guard);
            guard.for_each(|it| it.install(&mut catalog, site.info(Role::Declared)));
        }
        self.undeclared.sort_by_key(|(module, _)| *module);
        for (_, install) in self.undeclared {
            install(&mut catalog);
        }
        self.declarations.sort_by_key(|(site, _)| site.order());
        self.higher_order.sort_by_key(|site| site.name);
        self.forwards.sort_by_key(|forward| forward.site.order());
        let mut builder = Builder {
            catalog,
            higher_order: self.higher_order,
            attached: self.attached,
            forwards: self.forwards.leak(),
        };
        let attributes = self
            .declarations
            .into_iter()
            .map(|(_, install)| install(&mut builder));
        Grammar {
            attributes: attributes.collect(),
            rewrites,
            lookalikes: self.lookalikes.matched(),
            forwards: builder.forwards,
            higher_order: builder.higher_order,
            catalog: builder.catalog,
            #[cfg(feature = "inspect")]
            id_types: self.id_types,
        }
    }
}

/// All node types and attributes of the program.
pub(crate) struct Grammar {
    pub(crate) catalog: Catalog,
    /// In source order.
    pub(crate) attributes: Vec<Outline>,
    pub(crate) forwards: &'static [Forward],
    pub(crate) rewrites: Vec<&'static Site>,
    pub(crate) lookalikes: Lookalikes,
    #[cfg(feature = "inspect")]
    pub(crate) id_types: IdTypes,
    higher_order: Vec<&'static Site>,
}

impl Grammar {
    /// The first call builds it, and runs none of the user's code meanwhile.
    pub(crate) fn get() -> &'static Self {
        static GRAMMAR: OnceLock<Grammar> = OnceLock::new();
        GRAMMAR.get_or_init(|| {
            let mut registry = Registry::default();
            inventory::iter::<Registration>()
                .for_each(|registration| (registration.0)(&mut registry));
            registry.build()
        })
    }

    /// As [`Builder::number_of`].
    pub(super) fn number_of(&self, name: &str) -> u16 {
        number_among(&self.higher_order, name)
    }

    /// The name for such a number.
    pub(super) fn name_of(&self, number: u16) -> &'static str {
        self.higher_order[usize::from(number)].name
    }
}
