//! Gives a collection that is built by `Vec::push` its exact capacity.

/// The inherent method wins, unless the user's `Vec` is not the standard one.
pub struct Room<'a, T>(pub &'a mut T);

impl<T> Room<'_, Vec<T>> {
    #[inline]
    pub fn __reserve(self, items: usize) {
        self.0.reserve_exact(items);
    }
}

pub trait LackingRoom: Sized {
    fn __reserve(self, _items: usize) {}
}

impl<T> LackingRoom for Room<'_, T> {}
