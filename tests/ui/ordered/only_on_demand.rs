use ag_runtime::prelude::*;

#[ordered(root = Block)]
mod blocks {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Block {
        path: String,
        blocks: Vec<Block>,
    }

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn siblings(self) -> usize {
            0
        }
    }

    #[aspect]
    impl<'t> BlockRef<'t> {
        #[syn_attr(input)]
        fn text(self) -> String {
            std::fs::read_to_string(self.path()).unwrap_or_default()
        }

        #[syn_attr]
        fn reads_an_input(self) -> String {
            self.text()
        }

        #[syn_attr]
        #[circular(recover = None)]
        fn depth(self) -> Option<usize> {
            self.depth()
        }

        #[syn_attr]
        fn reads_one_that_recovers(self) -> bool {
            self.depth().is_some()
        }

        #[inh(child = blocks, asker = child)]
        fn siblings(self, child: BlockRef<'t>) -> usize {
            self.blocks().iter().filter(|it| *it != child).count()
        }

        #[syn_attr]
        fn reads_one_with_an_asker(self) -> usize {
            self.siblings()
        }
    }
}

fn main() {}
