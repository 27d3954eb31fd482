use ag_runtime::prelude::*;

macro_rules! size {
    (of $block:expr) => {
        $block.size()
    };
}

fn measure(block: blocks::BlockRef<'_>) -> usize {
    block.size()
}

#[ordered(root = Block)]
mod blocks {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Block {
        blocks: Vec<Block>,
    }

    fn size_of_parent(block: BlockRef<'_>) -> Option<usize> {
        Some(block.enclosing::<Block>()?.size())
    }

    #[aspect]
    impl<'t> BlockRef<'t> {
        #[syn_attr]
        pub fn size(self) -> usize {
            self.blocks().len()
        }

        #[syn_attr]
        fn three_at_once(self) -> usize {
            let mut all = Vec::new();
            all.push(self);
            super::measure(self) + super::measure(all[0]) + self.elsewhere()
        }

        #[syn_attr]
        fn in_a_helper(self) -> usize {
            size_of_parent(self).unwrap_or(0)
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
            size!(of self)
        }

        #[syn_attr]
        fn perhaps_too_far(self) -> usize {
            let mut pending = vec![self];
            pending.extend(self.blocks().iter().flat_map(|it| it.blocks()));
            pending.pop().map_or(0, |it| it.size())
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

impl blocks::BlockRef<'_> {
    fn elsewhere(self) -> usize {
        self.size()
    }
}

fn main() {}
