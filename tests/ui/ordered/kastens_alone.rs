//! The core of IMODULE, without the search.

use ag_runtime::prelude::*;

#[ordered(root = Module, budget = 0)]
mod modules {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Module {
        header: Header,
        body: Body,
    }

    #[derive(Node)]
    pub struct Header {
        names: u32,
    }

    #[derive(Node)]
    pub struct Body {
        types: u32,
    }

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn known(self) -> u32;

        #[inh]
        fn promised(self) -> u32;
    }

    #[aspect]
    impl ModuleRef<'_> {
        #[inh(child = header)]
        fn known(self) -> u32 {
            self.body().declared()
        }

        #[inh(child = body)]
        fn promised(self) -> u32 {
            self.header().declared()
        }

        #[syn_attr]
        fn valid(self) -> bool {
            self.header().valid() && self.body().valid()
        }
    }

    #[aspect]
    impl HeaderRef<'_> {
        #[syn_attr]
        fn declared(self) -> u32 {
            self.names()
        }

        #[syn_attr]
        fn valid(self) -> bool {
            self.known() > 0
        }
    }

    #[aspect]
    impl BodyRef<'_> {
        #[syn_attr]
        fn declared(self) -> u32 {
            self.types()
        }

        #[syn_attr]
        fn valid(self) -> bool {
            self.promised() > 0
        }
    }
}

fn main() {}
