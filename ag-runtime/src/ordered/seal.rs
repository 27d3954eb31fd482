//! A schedule knows only the equations in its module. One from elsewhere would apply on demand and
//! not in `evaluate`, so it is refused.

use crate::error::{Error, ErrorKind};
use crate::grammar::{Grammar, Site};
use crate::tree::NodeType;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// What the macro saw in one module.
pub struct Seal {
    pub file: &'static str,
    pub lines: RangeInclusive<u32>,
    pub types: &'static [fn() -> Option<&'static NodeType>],
    /// The open and inherited attributes in the schedule, each with its number of equations.
    pub attributes: &'static [(&'static str, usize)],
    /// The number of `#[forward]`s, if one could answer for any of those attributes.
    pub forwards: Option<usize>,
    /// It only saves time, and guards no data.
    pub is_checked: AtomicBool,
}

impl Seal {
    #[inline]
    pub fn check(&self) {
        if !self.is_checked.load(Relaxed) {
            self.check_now();
        }
    }

    #[cold]
    fn check_now(&self) {
        let grammar = Grammar::get();
        for &(name, count) in self.attributes {
            let declared = (grammar.attributes.iter())
                .filter(|it| it.site.name == name && self.encloses(it.site));
            self.expect(count, declared.flat_map(|it| it.rules.iter().copied()));
        }
        if let Some(count) = self.forwards {
            self.expect(count, grammar.forwards.iter().map(|it| it.site));
        }
        self.is_checked.store(true, Relaxed);
    }

    /// Counting decides, because all that one `macro_rules!` call writes has the same place.
    fn expect(&self, count: usize, sites: impl Iterator<Item = &'static Site>) {
        let is_for_module = |site: &&Site| {
            let mut types = self.types.iter().filter_map(|node_type| node_type());
            types.any(|node_type| site.belongs_to(node_type))
        };
        let sites: Vec<_> = sites.filter(is_for_module).collect();
        let Some(last) = sites.get(count..).and_then(<[_]>::last) else {
            return;
        };
        let stray = sites.iter().find(|it| !self.encloses(it)).unwrap_or(last);
        let message = format!(
            "{} at {} is outside the `#[ordered]` module at {}:{}, whose schedule it would change\n\
             help: move it into that module, or ask for the attributes on demand",
            stray.path(),
            stray.place,
            self.file,
            self.lines.start(),
        );
        Error::new(ErrorKind::Unsupported, message).raise()
    }

    fn encloses(&self, site: &Site) -> bool {
        site.place.file == self.file && self.lines.contains(&site.place.line)
    }
}
