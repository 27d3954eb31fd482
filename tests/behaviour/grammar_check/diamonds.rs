//! Forty layers, each with two ways to the next: 2^40 paths from the root.

use super::*;

macro_rules! layers {
    ($upper:ident $lower:ident $($rest:ident)*) => {
        #[derive(Node)]
        #[allow(dead_code)]
        enum $upper {
            Left($lower),
            Right($lower),
        }

        layers!($lower $($rest)*);
    };
    ($last:ident) => {};
}

layers!(
    L1 L2 L3 L4 L5 L6 L7 L8 L9 L10 L11 L12 L13 L14 L15 L16 L17 L18 L19 L20
    L21 L22 L23 L24 L25 L26 L27 L28 L29 L30 L31 L32 L33 L34 L35 L36 L37 L38 L39 L40
    Bottom
);

#[derive(Node)]
struct Bottom;

#[derive(Node)]
struct Covered {
    top: L1,
}

#[aspect]
trait Altitude<'t> {
    #[inh]
    fn altitude(self) -> u32;
}

#[aspect]
impl CoveredRef<'_> {
    #[inh(child = top)]
    fn altitude(self) -> u32 {
        0
    }
}

#[aspect]
impl L20Ref<'_> {
    #[inh(on = L20View::Left(below), child = below)]
    fn altitude(self) -> u32 {
        20
    }
}

#[aspect]
impl BottomRef<'_> {
    #[syn_attr]
    #[allow(dead_code)]
    fn is_low(self) -> bool {
        self.altitude() == 0
    }
}

#[test]
fn forty_diamonds_are_checked_without_following_every_path() {
    check_grammar::<Covered>().unwrap();
    let step = |layer| {
        format!(
            "L{layer}::{}.0 → ",
            if layer == 20 { "Right" } else { "Left" }
        )
    };
    let path = format!("  {}Bottom", String::from_iter((1..=40).map(step)));
    assert_eq!(report::<L1>(ErrorKind::MissingEquation)[1], path);
}
