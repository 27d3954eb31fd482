//! Bodies, values and arguments that take much of a stack, and stacks that are small.

use crate::support::both;
use ag_runtime::prelude::*;
use std::hint::black_box;

#[derive(Node)]
struct Link {
    next: Option<Box<Link>>,
}

type Large = [u8; 32 << 10];

fn use_stack<const KIB: usize>(rest: impl FnOnce() -> u32) -> u32 {
    let mut buffer = [[0u8; 1024]; KIB];
    black_box(&mut buffer);
    rest() + u32::from(black_box(&buffer)[0][0]) + 1
}

#[aspect]
impl LinkRef<'_> {
    #[syn_attr]
    fn large_body(self) -> u32 {
        use_stack::<190>(|| self.next().map_or(0, LinkRef::large_body))
    }

    #[syn_attr(uncached)]
    fn huge_body(self) -> u32 {
        use_stack::<400>(|| self.next().map_or(0, LinkRef::huge_body))
    }

    #[syn_attr]
    fn large_value(self) -> Large {
        let mut value = self.next().map_or([0; _], LinkRef::large_value);
        value[0] += 1;
        value
    }

    #[syn_attr]
    #[circular(bottom = [0; _])]
    fn large_circular_value(self) -> Large {
        let mut value = self.next().map_or([0; _], LinkRef::large_circular_value);
        value[0] = self.large_circular_value()[0].max(value[0] + 1);
        value
    }

    #[syn_attr]
    fn large_argument(self, argument: Large) -> u32 {
        self.next().map_or(0, |next| next.large_argument(argument)) + 1
    }

    #[syn_attr]
    fn stack_address(self, _query: u32) -> usize {
        std::ptr::from_ref(black_box(&self)).addr()
    }
}

const LENGTH: u8 = 60;

fn chain() -> Link {
    let link = |next| Link { next };
    (1..LENGTH).fold(link(None), |next, _| link(Some(next.into())))
}

fn on_stack_of(kib: usize, test: impl FnOnce() + Send + 'static) {
    let builder = std::thread::Builder::new().stack_size(kib << 10);
    builder.spawn(test).unwrap().join().unwrap();
}

#[test]
fn large_bodies_values_and_arguments_fit_wherever_the_stack_ends() {
    for kib in [1024, 2048, 2150, 2250, 2350] {
        on_stack_of(kib, || {
            for tree in both(chain) {
                let (root, length) = (tree.root(), u32::from(LENGTH));
                assert_eq!((root.large_body(), root.huge_body()), (length, length));
                assert_eq!(root.large_value()[0], LENGTH);
                assert_eq!(root.large_circular_value()[0], LENGTH);
                assert_eq!(root.large_argument([0; _]), length);
            }
        });
    }
}

#[test]
fn queries_on_a_small_stack_share_one_segment() {
    on_stack_of(128, || {
        let tree = Tree::new(chain());
        assert_eq!(tree.root().large_body(), u32::from(LENGTH));
        // A segment that was unmapped would be taken by one of these, and move the next.
        let mut obstacles = Vec::new();
        let addresses = Vec::from_iter((1..5).map(|query| {
            obstacles.push(Vec::<u8>::with_capacity(8 << 20));
            tree.root().stack_address(query)
        }));
        assert!(
            addresses[1..].iter().all(|it| *it == addresses[1]),
            "{addresses:x?}"
        );
    });
}
