//! `child = ...` and `instead_of = ...`.

use super::site::option;
use super::{Expansion, any_tree};
use crate::expand::child_hook;
use crate::syntax::Children;
use crate::syntax::pattern::{Position, alternatives, bindings};
use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::{Ident, Pat};

impl Expansion<'_> {
    /// The `ChildName`s, and statements that check those which `on` does not bind.
    pub(super) fn children(
        &mut self,
        children: Option<&Children>,
        on: Option<&Pat>,
    ) -> (TokenStream, TokenStream) {
        let Some(Children::Named(names)) = children else {
            return (option(None::<TokenStream>), TokenStream::new());
        };
        let (mut children, mut checks) = (Vec::new(), TokenStream::new());
        for name in names {
            if let Some(on) = on.filter(|on| binds(Some(on), name)) {
                let fields = alternatives(on)
                    .into_iter()
                    .filter_map(|it| it.field_of(name));
                children.extend(fields.map(|(variant, position)| match position {
                    Position::Named(field) => code!(__ag::ChildName::Field(#variant, #field)),
                    Position::FromEnd(place) => {
                        let place = proc_macro2::Literal::usize_unsuffixed(place);
                        code!(__ag::ChildName::FromEnd(#variant, #place))
                    }
                }));
                continue;
            }
            let (text, owner) = (name.unraw().to_string(), any_tree(&self.scope.handle()));
            children.push(code!(__ag::ChildName::Named(#text)));
            // Naming the method makes the compiler suggest a similar one. Under `on`, a binding was
            // more likely meant.
            let method = if on.is_some() {
                code!(())
            } else {
                code!(<#owner>::#name)
            };
            let check = code!(__ag::check::Child::confirm);
            let check = self.look_up(check, &owner, method, child_hook(name), name);
            checks.extend(code!(#check;));
        }
        (option(Some(code!(&[#(#children),*]))), checks)
    }
}

/// Statements for the body, which check the children that `on` binds.
pub(super) fn confirm_bound(names: &[Ident], on: Option<&Pat>) -> TokenStream {
    let bound = names.iter().filter(|name| binds(on, name));
    code!(#(__ag::check::Children::confirm(#bound);)*)
}

fn binds(on: Option<&Pat>, name: &Ident) -> bool {
    on.is_some_and(|pattern| bindings(pattern).contains(&name))
}
