//! Access control, §6.6.

use crate::{
    language::{context::Surroundings, types::Type},
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
pub(crate) trait Access<'t> {
    /// `receiver` is the type of the expression that an instance member is selected from.
    fn can_access(self, flags: Flags, owner: ClassRef<'t>, receiver: Option<&Type<'t>>) -> bool {
        let node = self.any();
        if flags.contains(Flags::PUBLIC) {
            return true;
        }
        if flags.contains(Flags::PRIVATE) {
            return node.ancestors().any(|it| {
                it.cast::<ClassDeclaration>().is_some_and(|it| it.body() == owner.top_level())
            });
        }
        let is_responsible = |class: ClassRef<'t>| {
            class.is_incomplete()
                || class.is_subclass_of(owner)
                    && (flags.contains(Flags::STATIC)
                        || receiver.is_none_or(|it| it.as_super(class).is_some()))
        };
        owner.package() == node.unit().package_name()
            || flags.contains(Flags::PROTECTED) && node.enclosing_classes().any(is_responsible)
    }

    fn can_access_class(self, class: ClassRef<'t>) -> bool {
        let is_local = || class.declaring_class().is_none() && class.enclosing_class().is_some();
        class.flags().contains(Flags::PUBLIC)
            || is_local()
            || self.can_access(class.flags(), class.declaring_class().unwrap_or(class), None)
    }
}
