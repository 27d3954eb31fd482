//! Arguments from text, for parameters of simple types.

use crate::grammar::Grammar;
use crate::tree::{AnyId, NodeKey, Number, Store};
use std::any::{Any, TypeId};
use std::fmt::Display;
use std::str::FromStr;

/// The error says what is wrong with the text.
type Parsed = Result<Box<dyn Any>, String>;

pub(super) type Parser = Box<dyn Fn(&Store, &str) -> Parsed>;

/// `None` for a type that has no text form.
pub(super) fn parser(parameter: TypeId) -> Option<Parser> {
    macro_rules! one_of {
        ($($type:ty),*) => {$(
            if parameter == TypeId::of::<$type>() {
                return Some(Box::new(|_, text| parse::<$type>(text)));
            }
        )*};
    }
    one_of!(String, bool, char);
    one_of!(
        u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize
    );
    if parameter == TypeId::of::<AnyId>() {
        return Some(Box::new(|store, text| Ok(Box::new(node(store, text)?))));
    }
    let cast = Grammar::get().id_types.get(&parameter)?;
    Some(Box::new(move |store, text| {
        cast(node(store, text)?).ok_or_else(|| "that node is of another type".into())
    }))
}

fn parse<T: FromStr<Err: Display> + 'static>(text: &str) -> Parsed {
    let value: T = text.parse().map_err(|error: T::Err| error.to_string())?;
    Ok(Box::new(value))
}

/// Reads `Expr#3`, or a whole description such as `Expr::Var#h3 "x"`.
fn node(store: &Store, text: &str) -> Result<AnyId, String> {
    let name = text.split_whitespace().next().unwrap_or_default();
    let (path, digits) = (name.split_once('#')).ok_or("a node is written as `Type#3`")?;
    let type_name = path.split("::").next().unwrap_or(path);
    let index = Number::parse(digits).ok_or("a node is written as `Type#3`")?;
    // Types of several modules may share a name.
    let mut nodes = (Grammar::get().catalog.types.iter())
        .filter(|node_type| node_type.schema.name == type_name)
        .map(|node_type| NodeKey::new(node_type.kind(), index))
        .filter(|&node| store.holds(node));
    match (nodes.next(), nodes.next()) {
        (Some(node), None) => Ok(store.id(node)),
        (Some(_), Some(_)) => Err("nodes of two types have that name".into()),
        (None, _) => Err("this tree has no such node".into()),
    }
}
