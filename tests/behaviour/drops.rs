//! Each token, argument and value is dropped exactly once, whatever happened to its query.

use crate::support::{both, panic_of, race};
use ag_runtime::prelude::*;
use ag_runtime::{Limits, catch};
use std::collections::HashSet;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex};

#[derive(Default)]
struct Ledger {
    made: usize,
    alive: HashSet<usize>,
    /// The number of the value whose making panics.
    fatal: Option<usize>,
}

struct Counted {
    value: u32,
    serial: usize,
    ledger: Arc<Mutex<Ledger>>,
}

impl Counted {
    fn new(ledger: &Arc<Mutex<Ledger>>, value: u32) -> Self {
        let mut entries = ledger.lock().unwrap();
        entries.made += 1;
        let serial = entries.made;
        if entries.fatal == Some(serial) {
            drop(entries);
            // Without the panic hook, which would print hundreds of these.
            std::panic::resume_unwind(Box::new("fatal"));
        }
        entries.alive.insert(serial);
        Self {
            value,
            serial,
            ledger: ledger.clone(),
        }
    }

    fn with(&self, value: u32) -> Self {
        Self::new(&self.ledger, value)
    }
}

impl Clone for Counted {
    fn clone(&self) -> Self {
        self.with(self.value)
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        let was_alive = self.ledger.lock().unwrap().alive.remove(&self.serial);
        assert!(was_alive, "dropped twice");
    }
}

impl PartialEq for Counted {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Counted {}

impl Hash for Counted {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.value.hash(hasher);
    }
}

#[derive(Node)]
struct Holder {
    #[token]
    token: Counted,
    below: Vec<Holder>,
}

#[aspect]
trait Handed<'t> {
    #[inh]
    fn handed(self) -> Counted;
}

#[aspect]
impl HolderRef<'_> {
    fn make(self, value: u32) -> Counted {
        std::thread::yield_now();
        self.token().with(value)
    }

    #[syn_attr(by_ref)]
    fn plain(self) -> Counted {
        self.make(1)
    }

    #[syn_attr]
    fn keyed(self, key: &Counted) -> Counted {
        self.make(key.value + self.plain().value)
    }

    #[inh(child = _)]
    fn handed(self) -> Counted {
        self.keyed(&self.make(1))
    }

    /// Climbs far enough for threads to exchange approximations.
    #[syn_attr]
    #[circular(bottom = self.make(0))]
    fn climbing(self) -> Counted {
        self.make((self.relayed().value + 1).min(18))
    }

    #[syn_attr(by_ref)]
    fn relayed(self) -> Counted {
        self.grafted().token().clone()
    }

    #[syn_attr]
    #[higher_order]
    fn grafted(self) -> Holder {
        Holder {
            token: self.climbing(),
            below: Vec::new(),
        }
    }

    #[coll(op = Vec::push)]
    fn gathered(self) -> Vec<Counted>;

    #[contributes(HolderRef::gathered, to = self.enclosing::<Holder>())]
    fn as_item(self) -> Counted {
        self.handed()
    }

    #[syn_attr]
    fn endless(self, key: &Counted) -> Counted {
        self.endless(&key.with(key.value + 1))
    }

    #[syn_attr]
    #[circular(bottom = self.make(0))]
    fn swinging(self) -> Counted {
        self.make((self.swinging().value + 1) % 20)
    }

    #[syn_attr]
    fn total(self) -> u32 {
        let gathered = self.gathered().into_iter().map(|it| it.value);
        gathered.sum::<u32>() + self.relayed().value
    }
}

const TOTAL: u32 = 2 + 2 + 18;

/// Runs `queries` on each kind of tree, with the `fatal`th new value panicking. Gives the number
/// of values that the last one made.
fn balanced(fatal: Option<usize>, queries: impl Fn(HolderRef<'_>)) -> usize {
    let ledger = Arc::default();
    let holder = |below| Holder {
        token: Counted::new(&ledger, 0),
        below,
    };
    let mut made = 0;
    for tree in both(|| holder(vec![holder(vec![]), holder(vec![])])) {
        let before = ledger.lock().unwrap().made;
        ledger.lock().unwrap().fatal = fatal.map(|fatal| before + fatal);
        queries(tree.with_limits(Limits::default().depth(100)).root());
        let ledger = ledger.lock().unwrap();
        assert_eq!(ledger.alive, HashSet::new());
        made = ledger.made - before;
    }
    made
}

#[test]
fn after_races() {
    for _ in 0..20 {
        balanced(None, |root| {
            assert_eq!(race(4, |_| root.total()), [TOTAL; 4])
        });
    }
}

#[test]
fn after_failures() {
    balanced(None, |root| {
        race(2, |_| {
            assert!(catch(|| root.endless(root.token())).is_err());
            assert!(catch(|| root.swinging()).is_err());
        });
    });
}

#[test]
fn after_a_panic_at_any_point_where_a_value_is_made_or_cloned() {
    let made = balanced(None, |root| assert_eq!(root.total(), TOTAL));
    assert!(made > 50);
    for fatal in 1..=made {
        balanced(Some(fatal), |root| {
            assert_eq!(panic_of(|| root.total()), "fatal");
            assert_eq!(root.total(), TOTAL);
        });
    }
}
