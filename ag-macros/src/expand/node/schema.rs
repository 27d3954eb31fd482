//! What the runtime is told about a node type.

use super::token::{abilities, hides_nodes};
use super::{Expansion, Slot};
use crate::expand::describe;
use crate::syntax::FieldKind;
use proc_macro2::TokenStream;
use syn::ext::IdentExt;

impl Expansion<'_> {
    pub(super) fn schema(&self) -> TokenStream {
        let node = self.node;
        let (name, is_enum) = (node.ident.unraw().to_string(), node.is_enum);
        let doc = describe::doc(&node.attrs.docs);
        let place = describe::place(node.ident.span());
        let variants = self.cases.iter().map(|case| {
            let name = case.variant.ident.as_ref().unwrap_or(&node.ident);
            let name = name.unraw().to_string();
            let (first, end) = (case.first, case.first + case.slots.len() as u16);
            code!(__ag::Variant { name: #name, fields: #first..#end })
        });
        let fields = self.slots().map(|slot| self.field_info(slot));
        code! {
            __ag::Schema {
                name: #name,
                doc: #doc,
                place: #place,
                is_enum: #is_enum,
                variants: &[#(#variants),*],
                fields: &[#(#fields),*],
            }
        }
    }

    fn field_info(&self, slot: &Slot<'_>) -> TokenStream {
        let (field, ty) = (slot.field, self.field_type(slot));
        let (name, doc) = (field.name(), describe::doc(&field.attrs.docs));
        let type_name = describe::text(&field.ty);
        let abilities = abilities(slot.checked(), &field.options);
        let kind = match field.kind {
            FieldKind::Plain => code!(<#ty as __ag::Field>::KIND),
            FieldKind::Token => code!(__ag::FieldKind::Token(#abilities)),
            FieldKind::Position => code!(__ag::FieldKind::Position(#abilities)),
        };
        let (is_list, is_opaque) = (field.is_list, field.options.opaque);
        let hides_nodes = hides_nodes((slot.is_token() && !is_opaque).then_some(&slot.loaded));
        code! {
            __ag::FieldInfo {
                name: #name,
                doc: #doc,
                type_name: #type_name,
                kind: #kind,
                is_list: #is_list,
                hides_nodes: #hides_nodes,
                is_opaque: #is_opaque,
            }
        }
    }
}
