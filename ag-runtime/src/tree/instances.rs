//! The node types of a generic struct or enum, which cannot each have a static.
#![allow(missing_docs, reason = "plumbing")]

use super::load::Load;
use super::schema::{NodeType, Schema, TypeOf, Variant, reachable_from};
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::any::{TypeId, type_name};
use std::hash::BuildHasher;
use std::sync::{Mutex, OnceLock, PoisonError};

const BUCKETS: usize = 32;

/// The instances of one generic type that have been named so far.
pub struct Instances([OnceLock<&'static Instance>; BUCKETS]);

struct Instance {
    of: TypeId,
    node_type: NodeType,
    /// The next in its bucket.
    next: OnceLock<&'static Instance>,
}

/// The instances of all generic types, with their full names.
static NAMED: Mutex<Vec<(&'static str, &'static NodeType)>> = Mutex::new(Vec::new());

impl Instances {
    #[allow(clippy::new_without_default, reason = "it is made only for a static")]
    pub const fn new() -> Self {
        Self([const { OnceLock::new() }; BUCKETS])
    }

    #[inline]
    #[allow(unsafe_code)]
    pub fn get<X: Load>(&'static self, schema: fn() -> Schema) -> &'static TypeOf<X::Row> {
        // The compiler works this hash out.
        let bucket = &self.0[FxBuildHasher.hash_one(TypeId::of::<X>()) as usize % BUCKETS];
        let instance = match bucket.get() {
            Some(first) if first.of == TypeId::of::<X>() => first,
            _ => find_or_add::<X>(bucket, schema),
        };
        // SAFETY: `TypeOf` is transparent, and the instance of `X` was made as a `TypeOf<X::Row>`.
        unsafe { &*std::ptr::from_ref(&instance.node_type).cast() }
    }
}

#[inline(never)]
fn find_or_add<X: Load>(
    mut place: &'static OnceLock<&'static Instance>,
    schema: fn() -> Schema,
) -> &'static Instance {
    loop {
        let instance = place.get_or_init(|| {
            let schema = renamed(schema(), without_modules(type_name::<X>()).leak());
            let instance: &'static Instance = Box::leak(Box::new(Instance {
                of: TypeId::of::<X>(),
                node_type: TypeOf::<X::Row>::new(schema).into_untyped(),
                next: OnceLock::new(),
            }));
            let mut named = NAMED.lock().unwrap_or_else(PoisonError::into_inner);
            named.push((type_name::<X>(), &instance.node_type));
            instance
        });
        if instance.of == TypeId::of::<X>() {
            return instance;
        }
        place = &instance.next;
    }
}

fn renamed(mut schema: Schema, name: &'static str) -> Schema {
    schema.name = name;
    if !schema.is_enum {
        let fields = schema.variants[0].fields.clone();
        schema.variants = vec![Variant { name, fields }].leak();
    }
    schema
}

/// `alloc::vec::Vec<app::Term<'_>>` becomes `Vec<Term>`.
pub(crate) fn without_modules(type_name: &str) -> String {
    let mut short = String::new();
    for piece in type_name.split("::") {
        let is_of_a_path = |it: char| it.is_alphanumeric() || "_{}".contains(it);
        short.truncate(short.trim_end_matches(is_of_a_path).len());
        short += piece;
    }
    short.replace("'_, ", "").replace("<'_>", "")
}

/// The declared types, then the instances that were named or that any of them holds.
pub(crate) fn with_instances(mut types: Vec<&'static NodeType>) -> Vec<&'static NodeType> {
    let named = || NAMED.lock().unwrap_or_else(PoisonError::into_inner).clone();
    let mut pending = types.clone();
    pending.extend(named().into_iter().map(|(_, instance)| instance));
    let reached: FxHashSet<_> = reachable_from(pending).map(std::ptr::from_ref).collect();
    // One that another thread has named meanwhile may hold some that nobody has.
    let mut instances = named();
    instances.retain(|&(_, instance)| reached.contains(&std::ptr::from_ref(instance)));
    instances.sort_by_key(|&(name, _)| name);
    types.extend(instances.into_iter().map(|(_, instance)| instance));
    types
}
