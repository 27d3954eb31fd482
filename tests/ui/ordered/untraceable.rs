use ag_runtime::prelude::*;

macro_rules! twice {
    ($value:expr) => {
        $value + $value
    };
}

#[ordered(root = Block)]
mod blocks {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Block {
        blocks: Vec<Block>,
    }

    fn measure(block: BlockRef<'_>) -> usize {
        block.size()
    }

    #[aspect]
    impl<'t> BlockRef<'t> {
        #[syn_attr]
        fn size(self) -> usize {
            self.blocks().len()
        }

        #[syn_attr]
        fn passed(self) -> usize {
            measure(self)
        }

        #[syn_attr]
        fn assigned(self) -> usize {
            let mut last = self;
            for block in self.blocks() {
                last = block;
            }
            last.size()
        }

        #[syn_attr]
        fn navigates(self) -> bool {
            self.parent().is_some()
        }

        #[syn_attr]
        fn reaches_too_far(self) -> usize {
            let below = self.blocks().iter().flat_map(|it| it.blocks());
            below.map(|it| it.size()).sum()
        }

        #[syn_attr]
        fn in_a_macro(self) -> usize {
            twice!(self.size())
        }

        fn ordinary(self) -> usize {
            self.size()
        }

        #[syn_attr]
        fn calls_a_method(self) -> usize {
            self.ordinary()
        }

        #[syn_attr]
        fn first(self) -> Option<BlockRef<'t>> {
            self.blocks().first()
        }

        #[syn_attr]
        #[circular(bottom = 0)]
        fn fixed(self) -> usize {
            self.fixed()
        }

        #[coll(op = Vec::push)]
        fn gathered(self) -> Vec<u8>;

        #[syn_attr]
        fn reads_a_reference(self) -> bool {
            self.first().is_some()
        }

        #[syn_attr]
        fn reads_a_circular(self) -> usize {
            self.fixed()
        }

        #[syn_attr]
        fn reads_a_collection(self) -> usize {
            self.gathered().len()
        }
    }
}

fn main() {}
