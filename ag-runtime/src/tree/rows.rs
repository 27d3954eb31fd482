//! The fields of the nodes of one type.

use super::slots::Slots;
use super::stored::Row;
use crate::memo::{ADDED, Array, Column, OnceBox};
use crate::sync::{Acquire, Relaxed, Release};
use rustc_hash::FxHashMap;
use std::any::Any;

#[derive(Default)]
struct Outliers(FxHashMap<u32, Box<dyn Any + Send + Sync>>);

impl Outliers {
    #[inline(never)]
    fn get(&self, index: u32) -> Option<&dyn Any> {
        Some(&**self.0.get(&index)?)
    }

    fn get_mut(&mut self, index: u32) -> Option<&mut dyn Any> {
        Some(&mut **self.0.get_mut(&index)?)
    }
}

/// For the grafted nodes that a patch has changed: the index of the row to read.
#[derive(Default)]
struct StandIns(OnceBox<Array<1>>);

impl StandIns {
    #[inline]
    fn row_of(&self, index: u32) -> u32 {
        let stand_in = self.0.get().and_then(|it| it.get(index));
        let stand_in = stand_in.map(|[it]| it.load(Acquire)).filter(|&it| it != 0);
        stand_in.unwrap_or(index)
    }

    fn set(&self, index: u32, stand_in: u32) {
        self.0.get_or_make(|| Array::new(0)).at(index)[0].store(stand_in, Release);
    }

    fn clear(&self, index: u32) {
        self.0.get().inspect(|it| it.at(index)[0].store(0, Relaxed));
    }
}

/// This is compiled for each node type, so it has few closures, and its other parts no type.
pub(super) struct Rows<R> {
    /// A place is vacant while its node's children are being loaded, and after its removal.
    pub(super) loaded: Slots<R>,
    /// The loaded nodes beyond the end of an array that has shrunk.
    /// Without their type, so that the map is compiled once.
    outliers: Outliers,
    pub(super) grafted: Column<R>,
    stand_ins: StandIns,
}

impl<R> Default for Rows<R> {
    fn default() -> Self {
        Self {
            loaded: Slots::default(),
            outliers: Outliers::default(),
            grafted: Column::new(0),
            stand_ins: StandIns::default(),
        }
    }
}

impl<R: 'static> Rows<R> {
    /// The row of a node that exists.
    #[inline]
    pub(super) fn at(&self, index: u32) -> &R {
        match self.loaded.get_quickly(index as usize) {
            Some(row) => row,
            None => self.at_slowly(index),
        }
    }

    #[cold]
    #[inline(never)]
    fn at_slowly(&self, index: u32) -> &R {
        self.get(index).expect("a handle's node exists")
    }

    #[inline]
    fn get(&self, index: u32) -> Option<&R> {
        if index >= ADDED {
            return self.grafted.get(self.stand_ins.row_of(index));
        }
        match self.loaded.get(index as usize) {
            None => self.outliers.get(index)?.downcast_ref(),
            row => row,
        }
    }

    fn get_mut(&mut self, index: u32) -> Option<&mut R> {
        match self.loaded.get_mut(index as usize) {
            None => self.outliers.get_mut(index)?.downcast_mut(),
            row => row,
        }
    }
}

/// [`Rows`] without their type.
pub(super) trait AnyRows: Any + Send + Sync {
    /// The row of a node that exists.
    fn row(&self, index: u32) -> &dyn Row;
    /// Saves the second virtual call.
    fn variant(&self, index: u32) -> usize;
    #[cfg(feature = "inspect")]
    fn holds(&self, index: u32) -> bool;
    fn loaded_row_mut(&mut self, index: u32) -> Option<&mut dyn Row>;
    /// `None` unless both have this field, and `fresh` has been loaded since the last `shrink`.
    fn swap_field(&mut self, kept: u32, fresh: u32, field: u16) -> Option<()>;
    /// Moves a row that was just loaded into a vacant place among other rows of this type.
    fn move_row(&mut self, index: u32, to: &mut dyn AnyRows, place: u32);
    /// The same, into a place for a grafted node.
    fn graft_row(&mut self, index: u32, to: &dyn AnyRows, place: u32);
    /// Sends the readers of a grafted row to another.
    fn redirect(&self, index: u32, stand_in: u32);
    /// Swaps two grafted rows, and ends the redirection.
    fn exchange(&mut self, index: u32, stand_in: u32);
    fn shrink_grafted(&mut self);
    #[cfg(feature = "inspect")]
    fn row_size(&self) -> usize;
    #[cfg(feature = "inspect")]
    fn grafted_bytes(&self) -> usize;
    fn remove(&mut self, index: u32);
    /// Moves a row from the array to the outliers.
    fn evict(&mut self, index: u32);
    /// The reverse of `evict`.
    fn readmit(&mut self, index: u32);
    fn shrink(&mut self);
    /// Puts the rows that an edit has added on the quick path.
    fn settle(&mut self);
}

impl<R: Row> AnyRows for Rows<R> {
    fn row(&self, index: u32) -> &dyn Row {
        self.at(index)
    }

    fn variant(&self, index: u32) -> usize {
        self.at(index).variant()
    }

    #[cfg(feature = "inspect")]
    fn holds(&self, index: u32) -> bool {
        self.get(index).is_some()
    }

    fn loaded_row_mut(&mut self, index: u32) -> Option<&mut dyn Row> {
        Some(self.get_mut(index)?)
    }

    fn swap_field(&mut self, kept: u32, fresh: u32, field: u16) -> Option<()> {
        let (kept, fresh) = match self.outliers.get_mut(kept) {
            Some(kept) => (kept.downcast_mut()?, self.loaded.get_mut(fresh as usize)?),
            None => self.loaded.get_both_mut(kept as usize, fresh as usize)?,
        };
        kept.field_mut(field)?.swap_with(fresh.field_mut(field)?);
        Some(())
    }

    fn move_row(&mut self, index: u32, to: &mut dyn AnyRows, place: u32) {
        let to: &mut Self = (to as &mut dyn Any).downcast_mut().expect("one type");
        let row = self.loaded.take(index as usize).expect("it was loaded");
        to.loaded.fill(place as usize, row);
    }

    fn graft_row(&mut self, index: u32, to: &dyn AnyRows, place: u32) {
        let to: &Self = (to as &dyn Any).downcast_ref().expect("one type");
        to.grafted.fill(
            place,
            self.loaded.take(index as usize).expect("it was loaded"),
        );
    }

    fn redirect(&self, index: u32, stand_in: u32) {
        self.stand_ins.set(index, stand_in);
    }

    fn exchange(&mut self, index: u32, stand_in: u32) {
        self.stand_ins.clear(index);
        if let (Some(old), Some(new)) = (self.grafted.take(index), self.grafted.take(stand_in)) {
            self.grafted.fill(index, new);
            self.grafted.fill(stand_in, old);
        }
    }

    fn shrink_grafted(&mut self) {
        self.stand_ins.0.take();
        self.grafted.shrink();
    }

    #[cfg(feature = "inspect")]
    fn row_size(&self) -> usize {
        size_of::<R>()
    }

    #[cfg(feature = "inspect")]
    fn grafted_bytes(&self) -> usize {
        self.grafted.bytes()
    }

    fn remove(&mut self, index: u32) {
        if index >= ADDED {
            self.grafted.take(index);
        } else if !self.loaded.remove(index as usize) {
            self.outliers.0.remove(&index);
        }
    }

    fn evict(&mut self, index: u32) {
        if let Some(row) = self.loaded.take(index as usize) {
            self.outliers.0.insert(index, Box::new(row));
        }
    }

    fn readmit(&mut self, index: u32) {
        if let Some(row) = self.outliers.0.remove(&index) {
            self.loaded
                .fill(index as usize, *row.downcast().expect("one type"));
        }
    }

    fn settle(&mut self) {
        self.loaded.settle();
    }

    fn shrink(&mut self) {
        self.loaded.shrink_to_fit();
        self.outliers.0.shrink_to_fit();
    }
}
