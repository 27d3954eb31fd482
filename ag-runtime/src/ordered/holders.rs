//! Where values wait to be read. All are private to one walk, so nothing is atomic.

const SCHEDULED: &str = "the schedule computes a value before it is read";

/// A value at its last read, or a reference to it at an earlier one.
#[diagnostic::on_unimplemented(
    message = "`evaluate` must clone this value, and it is not `Clone`",
    label = "read in a loop, or needed again later",
    note = "implement `Clone`, or declare the attribute `by_ref`"
)]
pub trait Value<T> {
    fn get(self) -> T;
}

pub struct Owned<T>(pub T);

#[diagnostic::do_not_recommend]
impl<T> Value<T> for Owned<T> {
    #[inline]
    fn get(self) -> T {
        self.0
    }
}

#[diagnostic::do_not_recommend]
impl<T: Clone> Value<T> for &T {
    #[inline]
    fn get(self) -> T {
        self.clone()
    }
}

/// A value for each element of a list.
#[derive(Clone)]
pub struct Column<T>(Vec<Option<T>>);

impl<T> Column<T> {
    #[inline]
    pub fn new(places: usize) -> Self {
        Self(std::iter::repeat_with(|| None).take(places).collect())
    }

    #[inline]
    pub fn set(&mut self, place: usize, value: T) {
        self.0[place] = Some(value);
    }

    #[inline]
    pub fn at(&self, place: usize) -> &T {
        self.0[place].as_ref().expect(SCHEDULED)
    }

    #[inline]
    pub fn take(&mut self, place: usize) -> T {
        self.0[place].take().expect(SCHEDULED)
    }
}

/// A [`Column`] of which only the latest value is read.
#[derive(Clone)]
pub struct Latest<T>(Option<(usize, T)>);

impl<T> Latest<T> {
    #[inline]
    #[expect(clippy::new_without_default, reason = "it mirrors `Column`")]
    pub fn new() -> Self {
        Self(None)
    }

    #[inline]
    pub fn set(&mut self, place: usize, value: T) {
        self.0 = Some((place, value));
    }

    #[inline]
    pub fn at(&self, place: usize) -> &T {
        &self
            .0
            .as_ref()
            .filter(|it| it.0 == place)
            .expect(SCHEDULED)
            .1
    }

    #[inline]
    pub fn take(&mut self, place: usize) -> T {
        self.0.take().filter(|it| it.0 == place).expect(SCHEDULED).1
    }
}

/// What nodes keep from one visit to the next. It is flat, so dropping it
/// does not recurse however deep the tree is.
pub struct States<T>(Vec<Option<T>>);

/// A place among the [`States`]. The node's parent holds it.
#[derive(Clone, Copy)]
pub struct StateId(u32);

impl StateId {
    /// From a node that keeps nothing, where other variants of its type do.
    pub const EMPTY: Self = Self(u32::MAX);

    #[inline]
    pub(super) fn at(index: usize) -> Self {
        Self(u32::try_from(index).expect("fewer than 2^32 states"))
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

// A grammar has many types of state, so this uses little that is compiled again for each.
impl<T> States<T> {
    #[inline]
    #[expect(clippy::new_without_default, reason = "it mirrors `Column`")]
    pub fn new() -> Self {
        Self(Vec::new())
    }

    #[inline]
    pub fn put(&mut self, values: T) -> StateId {
        let id = StateId::at(self.0.len());
        self.0.push(Some(values));
        id
    }

    #[inline]
    pub fn take(&mut self, id: StateId) -> T {
        match self.0.as_mut_slice()[id.index()].take() {
            Some(values) => values,
            None => taken_twice(),
        }
    }

    /// The last that was put, unless it has been taken.
    pub(super) fn latest(&self) -> Option<StateId> {
        match self.0.as_slice() {
            [earlier @ .., Some(_)] => Some(StateId::at(earlier.len())),
            _ => None,
        }
    }
}

#[cold]
fn taken_twice() -> ! {
    unreachable!("{SCHEDULED}")
}
