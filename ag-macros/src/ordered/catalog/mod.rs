//! The module's node types, productions and attributes, numbered and found by name.

mod content;
mod helpers;
mod obstacle;

pub use content::{Child, Content, Layer, is_scalar};
pub use helpers::{Helper, Helpers, Host, LIBRARIES, imported_by};
pub use obstacle::Obstacle;

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use proc_macro2::Span;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Error, Ident, Pat, Result, Type};

use super::module::Module;
use super::schedule::Direction;
use crate::errors::Errors;
use crate::syntax::{self, Aspect, Declaration, Kind, Method, Node, Role, Variant};

pub type TypeId = usize;
pub type ProductionId = usize;
pub type AttributeId = usize;
/// A field's place in its production.
pub type FieldId = usize;

pub struct Catalog<'m> {
    pub module: &'m Module,
    pub types: Vec<NodeType<'m>>,
    pub productions: Vec<Production<'m>>,
    pub attributes: Vec<Attribute<'m>>,
    pub helpers: Helpers,
    by_handle: HashMap<String, TypeId>,
    by_name: HashMap<String, Namesakes>,
    equations: HashMap<(TypeId, AttributeId), Vec<Definition<'m>>>,
}

/// The attributes of one name.
struct Namesakes {
    first: AttributeId,
    of_every_node: Vec<AttributeId>,
    by_type: BTreeMap<TypeId, Vec<AttributeId>>,
}

pub struct NodeType<'m> {
    pub node: &'m Node,
    pub productions: Range<ProductionId>,
    /// By name.
    pub variants: HashMap<String, ProductionId>,
    /// How many `#[forward]`s it has.
    pub forwards: usize,
}

/// A struct, or one variant of an enum.
pub struct Production<'m> {
    pub ty: TypeId,
    pub variant: &'m Variant,
    pub fields: Vec<Content>,
}

/// A marked method, and the aspect that it stands in.
#[derive(Clone, Copy)]
pub struct Definition<'m> {
    pub aspect: &'m Aspect,
    pub method: &'m Method,
}

pub struct Attribute<'m> {
    pub definition: Definition<'m>,
    /// `None` if it belongs to every node.
    pub owner: Option<TypeId>,
    pub direction: Direction,
    pub by_ref: bool,
    /// Its type as it is written.
    pub type_text: String,
    /// The function that compares its values, if that is not `==`.
    pub same: Option<&'m syn::Expr>,
    /// Whether equations other than its body can apply.
    pub is_open: bool,
    /// Why it can be computed only on demand, if that is so.
    pub obstacle: Option<Obstacle>,
}

impl<'m> Catalog<'m> {
    pub fn new(module: &'m Module, errors: &mut Errors) -> Self {
        let mut catalog = Self {
            module,
            types: Vec::new(),
            productions: Vec::new(),
            attributes: Vec::new(),
            helpers: Helpers::default(),
            by_handle: HashMap::new(),
            by_name: HashMap::new(),
            equations: HashMap::new(),
        };
        for node in &module.nodes {
            catalog.add_type(node, errors);
        }

        let mut equations = Vec::new();
        for aspect in &module.aspects {
            let owners = catalog.owners(aspect).into_iter();
            for (owner, method) in
                owners.flat_map(|it| aspect.methods().map(move |method| (it, method)))
            {
                let definition = Definition { aspect, method };
                match &method.role {
                    Role::Declaration(it) => catalog.declare(definition, it, owner),
                    Role::Equation(it) => equations.extend(owner.map(|ty| (ty, definition, it))),
                    Role::Contributions(_) | Role::Rewrite { .. } => {}
                }
            }
        }
        for (ty, definition, equation) in equations {
            catalog.add_equation(ty, definition, equation);
        }
        catalog.helpers = Helpers::new(&catalog);
        catalog
    }

    pub fn type_named(&self, name: &Ident) -> Result<TypeId> {
        let found = self.types.iter().position(|ty| ty.node.ident == *name);
        found.ok_or_else(|| {
            let message = format!("this module has no type `{name}` with `#[derive(Node)]`");
            Error::new(name.span(), message)
        })
    }

    pub fn type_with_handle(&self, handle: &Ident) -> Option<TypeId> {
        self.by_handle.get(&handle.to_string()).copied()
    }

    /// The types of the module that `aspect` is for. `None` stands for every node.
    pub fn owners(&self, aspect: &Aspect) -> Vec<Option<TypeId>> {
        match aspect.handle().as_ref().and_then(|it| it.segments.last()) {
            None => vec![None],
            Some(handle) => self
                .type_with_handle(&handle.ident)
                .map(Some)
                .into_iter()
                .collect(),
        }
    }

    pub fn has_trait(&self, name: &Ident) -> bool {
        let mut hosts = self.module.aspects.iter().map(|aspect| &aspect.host);
        hosts.any(|host| matches!(host, syntax::Host::Trait { ident, .. } if ident == name))
    }

    /// The number of parameters of some attribute or accessor with this name, with `self`.
    pub fn arity(&self, name: &Ident) -> Option<usize> {
        let is_field = |production| self.field_named(production, name).is_some();
        match self.by_name.get(&name.unraw().to_string()) {
            Some(namesakes) => Some(self.attributes[namesakes.first].arity()),
            None => (name == "view" || (0..self.productions.len()).any(is_field)).then_some(1),
        }
    }

    pub fn field_named(&self, production: ProductionId, name: &Ident) -> Option<FieldId> {
        let (mut fields, name) = (
            self.productions[production].variant.fields.iter(),
            name.unraw(),
        );
        fields.position(|field| field.accessor().unraw() == name)
    }

    /// The attributes of `ty` with this name, in the order that Rust prefers them as methods.
    pub fn attributes_named(&self, ty: TypeId, name: &Ident) -> Vec<AttributeId> {
        let mut found = Vec::new();
        if let Some(namesakes) = self.by_name.get(&name.unraw().to_string()) {
            found.extend_from_slice(&namesakes.of_every_node);
            found.extend(namesakes.by_type.get(&ty).into_iter().flatten());
        }
        if found.len() > 1 {
            found.sort_by_key(|&id| (self.attributes[id].definition.trait_name().is_some(), id));
        }
        found
    }

    /// The `#[eq]` or `#[inh(child = ...)]` methods of `ty` for `attribute`, in source order.
    pub fn equations(&self, ty: TypeId, attribute: AttributeId) -> &[Definition<'m>] {
        (self.equations.get(&(ty, attribute))).map_or(&[], Vec::as_slice)
    }

    pub fn type_name(&self, ty: TypeId) -> String {
        self.types[ty].node.ident.unraw().to_string()
    }

    /// `Struct` or `Enum::Variant`
    pub fn production_name(&self, production: ProductionId) -> String {
        let Production { ty, variant, .. } = self.productions[production];
        match &variant.ident {
            Some(variant) => format!("{}::{}", self.type_name(ty), variant.unraw()),
            None => self.type_name(ty),
        }
    }

    pub fn field_name(&self, production: ProductionId, field: FieldId) -> String {
        let field = &self.productions[production].variant.fields[field];
        field.accessor().unraw().to_string()
    }

    pub fn attribute_name(&self, attribute: AttributeId) -> String {
        self.attributes[attribute].definition.method.name()
    }

    /// `self.attribute` or `field.attribute`
    pub fn read_name(
        &self,
        production: ProductionId,
        child: Option<FieldId>,
        attribute: AttributeId,
    ) -> String {
        let node = child.map_or("self".into(), |field| self.field_name(production, field));
        format!("{node}.{}", self.attribute_name(attribute))
    }

    pub fn is_inherited(&self, attribute: AttributeId) -> bool {
        self.attributes[attribute].direction == Direction::Inherited
    }

    /// The synthesized attributes that every node of `ty` has, and that a schedule can compute.
    pub fn synthesized(&self, ty: TypeId) -> impl Iterator<Item = AttributeId> {
        (0..self.attributes.len()).filter(move |&id| {
            let attribute = &self.attributes[id];
            let belongs = match attribute.owner {
                Some(owner) => owner == ty,
                None => attribute.has_body() || !self.equations(ty, id).is_empty(),
            };
            belongs && attribute.obstacle.is_none() && !self.is_inherited(id)
        })
    }

    fn add_type(&mut self, node: &'m Node, errors: &mut Errors) {
        if node.is_generic() {
            let message = "an ordered grammar cannot have a generic node type; \
                           declare a plain type for each of its uses";
            errors.on(&node.generics, message);
        }
        let (ty, first) = (self.types.len(), self.productions.len());
        for variant in &node.variants {
            let fields = variant.fields.iter();
            self.productions.push(Production {
                ty,
                variant,
                fields: fields
                    .map(|it| Content::of(it, node, self.module, errors))
                    .collect(),
            });
        }
        let names = (node.variants.iter()).filter_map(|it| Some(it.ident.as_ref()?.to_string()));
        self.by_handle.insert(node.handle().to_string(), ty);
        self.types.push(NodeType {
            node,
            variants: names.zip(first..).collect(),
            productions: first..self.productions.len(),
            forwards: 0,
        });
    }

    fn declare(&mut self, definition: Definition<'m>, it: &'m Declaration, owner: Option<TypeId>) {
        if let (Kind::Forward { .. }, Some(owner)) = (&it.kind, owner) {
            self.types[owner].forwards += 1;
        }
        let id = self.attributes.len();
        let namesakes = self
            .by_name
            .entry(definition.method.name())
            .or_insert(Namesakes {
                first: id,
                of_every_node: Vec::new(),
                by_type: BTreeMap::new(),
            });
        match owner {
            Some(owner) => namesakes.by_type.entry(owner).or_default().push(id),
            None => namesakes.of_every_node.push(id),
        }
        self.attributes.push(Attribute {
            definition,
            owner,
            direction: match it.kind {
                Kind::Inherited => Direction::Inherited,
                _ => Direction::Synthesized,
            },
            by_ref: it.by_ref.is_some(),
            type_text: definition.method.output.to_token_stream().to_string(),
            same: it.same.as_ref(),
            is_open: matches!(it.kind, Kind::Inherited | Kind::Synthesized { open: true }),
            obstacle: Obstacle::of(definition.method, it),
        });
    }

    /// An equation for an attribute from outside the module is no part of the schedule.
    fn add_equation(&mut self, ty: TypeId, definition: Definition<'m>, it: &syntax::Equation) {
        let direction = match it.children {
            Some(_) => Direction::Inherited,
            None => Direction::Synthesized,
        };
        let mut namesakes = self.attributes_named(ty, definition.method.ident());
        namesakes.retain(|&id| self.attributes[id].direction == direction);
        let Some(&id) = namesakes.first() else { return };
        if it.asker.is_some() {
            self.attributes[id].obstacle = Some(Obstacle::Asked);
        }
        if it.refines.is_some() {
            self.attributes[id].obstacle = Some(Obstacle::Refined);
        }
        self.equations.entry((ty, id)).or_default().push(definition);
    }
}

impl Production<'_> {
    pub fn children(&self) -> impl Iterator<Item = (FieldId, &Child)> {
        let fields = self.fields.iter().enumerate();
        fields.filter_map(|(field, content)| match content {
            Content::Child(child) => Some((field, child)),
            _ => None,
        })
    }

    pub fn child(&self, field: FieldId) -> &Child {
        match &self.fields[field] {
            Content::Child(child) => child,
            _ => unreachable!("only the fields of children are passed around"),
        }
    }
}

impl<'m> Definition<'m> {
    pub fn trait_name(self) -> Option<&'m Ident> {
        match &self.aspect.host {
            syntax::Host::Trait { ident, .. } => Some(ident),
            syntax::Host::Impl { .. } => None,
        }
    }

    pub fn is_for_every_node(self) -> bool {
        self.aspect.self_ty().is_none()
    }

    /// `None` for a declaration.
    pub fn equation(self) -> Option<&'m syntax::Equation> {
        match &self.method.role {
            Role::Equation(equation) => Some(equation),
            _ => None,
        }
    }

    /// The name of the method, for errors.
    pub fn span(self) -> Span {
        self.method.ident().span()
    }

    pub fn when(self) -> Option<&'m syn::Expr> {
        self.equation()?.when.as_ref()
    }

    pub fn on(self) -> Option<&'m Pat> {
        self.equation()?.on.as_ref()
    }
}

impl PartialEq for Definition<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.method, other.method)
    }
}

impl<'m> Attribute<'m> {
    pub fn ty(&self) -> &'m Type {
        &self.definition.method.output
    }

    pub fn ident(&self) -> &'m Ident {
        self.definition.method.ident()
    }

    /// With `self`.
    pub fn arity(&self) -> usize {
        1 + self.definition.method.parameters.len()
    }

    pub fn has_body(&self) -> bool {
        self.definition.method.function.body.is_some()
    }
}
