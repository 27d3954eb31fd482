//! Knuth's binary numerals: the scale of a fraction's bits depends on how many there are.

use ag_runtime::prelude::*;

use crate::support::cases;
use binary::{Bit, Bits, Numeral};

#[ordered(root = Numeral)]
mod binary {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Numeral {
        pub whole: Bits,
        pub fraction: Option<Bits>,
    }

    #[derive(Node)]
    pub enum Bits {
        One(Bit),
        More(Box<Bits>, Bit),
    }

    #[derive(Node)]
    pub struct Bit(pub bool);

    #[aspect]
    trait Position<'t> {
        #[inh]
        fn scale(self) -> i32;
    }

    #[aspect]
    impl NumeralRef<'_> {
        #[inh(child = whole)]
        fn scale(self) -> i32 {
            0
        }

        #[inh(child = fraction)]
        fn scale(self) -> i32 {
            -self.fraction().unwrap().length()
        }

        #[syn_attr]
        pub fn value(self) -> f64 {
            self.whole().value() + self.fraction().map_or(0.0, BitsRef::value)
        }
    }

    #[aspect]
    impl BitsRef<'_> {
        #[inh(on = BitsView::More(rest, _), child = rest)]
        fn scale(self) -> i32 {
            self.scale() + 1
        }

        #[syn_attr]
        fn length(self) -> i32 {
            match self.view() {
                BitsView::One(_) => 1,
                BitsView::More(rest, _) => rest.length() + 1,
            }
        }

        #[syn_attr]
        fn value(self) -> f64 {
            match self.view() {
                BitsView::One(bit) => bit.value(),
                BitsView::More(rest, bit) => rest.value() + bit.value(),
            }
        }
    }

    #[aspect]
    impl BitRef<'_> {
        #[syn_attr]
        fn value(self) -> f64 {
            if self._0() {
                2_f64.powi(self.scale())
            } else {
                0.0
            }
        }
    }
}

fn bits(digits: &str) -> Bits {
    let mut bits = digits.chars().map(|digit| Bit(digit == '1'));
    let first = Bits::One(bits.next().unwrap());
    bits.fold(first, |rest, bit| Bits::More(Box::new(rest), bit))
}

fn value(whole: &str, fraction: Option<&str>) -> f64 {
    let tree = Tree::new(Numeral {
        whole: bits(whole),
        fraction: fraction.map(bits),
    });
    binary::evaluate(tree.root()).value
}

#[test]
fn numerals_have_their_values() {
    assert_eq!(value("1101", Some("01")), 13.25);
    cases(100, |rng| {
        let (whole, fraction) = (rng.u16(..), rng.u8(..));
        let digits = format!("{whole:b}");
        assert_eq!(value(&digits, None), f64::from(whole));
        let exact = f64::from(whole) + f64::from(fraction) / 256.0;
        assert_eq!(value(&digits, Some(&format!("{fraction:08b}"))), exact);
    });
}

#[test]
fn a_numeral_may_be_a_million_deep() {
    let fraction = format!("11{}", "0".repeat(999_998));
    assert_eq!(value("1", Some(&fraction)), 1.75);
}

#[test]
fn the_schedule_shows_two_visits_that_keep_nothing() {
    let expected = "\
visits
  Numeral 1: () -> (value)
  Bits 1: () -> (length)
  Bits 2: (scale) -> (value)
  Bit 1: (scale) -> (value)
sequences
  Numeral 1:
    whole.scale
    visit whole 2
    for fraction: visit fraction 1
    fraction.scale
    for fraction: visit fraction 2
    self.value
  Bits::One 1:
    self.length
  Bits::One 2:
    visit _0 1
    self.value
  Bits::More 1:
    visit _0 1
    self.length
  Bits::More 2:
    _0.scale
    visit _0 2
    visit _1 1
    self.value
  Bit 1:
    self.value
added dependencies
  none
";
    assert_eq!(binary::SCHEDULE, expected);
}
