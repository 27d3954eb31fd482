//! All nodes of one type.

use super::graft::Graft;
use super::id::{Stamp, VACANT};
use super::key::Link;
use super::schema::NodeType;
use super::stored::Row;
use crate::memo::{ADDED, Column, Pool, reserve_more};
use std::any::Any;

/// The fields of the nodes of one type.
pub(super) struct Rows<R> {
    /// `None` while a node's children are being loaded, and after its removal.
    pub(super) loaded: Vec<Option<R>>,
    pub(super) grafted: Column<R>,
}

impl<R> Default for Rows<R> {
    fn default() -> Self {
        Self {
            loaded: Vec::new(),
            grafted: Column::new(0),
        }
    }
}

impl<R> Rows<R> {
    #[inline(always)]
    pub(super) fn get(&self, index: u32) -> Option<&R> {
        match self.loaded.get(index as usize) {
            Some(row) => row.as_ref(),
            None => self.grafted.get(index),
        }
    }
}

/// [`Rows`] without their type.
pub(super) trait AnyRows: Any + Send + Sync {
    fn row(&self, index: u32) -> Option<&dyn Row>;
    /// Saves the second virtual call.
    fn variant(&self, index: u32) -> Option<usize>;
    fn loaded_row_mut(&mut self, index: u32) -> Option<&mut dyn Row>;
    /// `None` unless both are loaded rows that have this field.
    fn swap_field(&mut self, indices: [u32; 2], field: u16) -> Option<()>;
    fn remove(&mut self, index: u32);
    fn shrink_to_fit(&mut self);
}

impl<R: Row> AnyRows for Rows<R> {
    fn row(&self, index: u32) -> Option<&dyn Row> {
        Some(self.get(index)?)
    }

    fn variant(&self, index: u32) -> Option<usize> {
        Some(self.get(index)?.variant())
    }

    fn loaded_row_mut(&mut self, index: u32) -> Option<&mut dyn Row> {
        Some(self.loaded.get_mut(index as usize)?.as_mut()?)
    }

    fn swap_field(&mut self, indices: [u32; 2], field: u16) -> Option<()> {
        let rows = self.loaded.get_disjoint_mut(indices.map(|it| it as usize));
        let [left, right] = rows.ok()?.map(|row| row.as_mut()?.field_mut(field));
        left?.swap_with(right?);
        Some(())
    }

    fn remove(&mut self, index: u32) {
        match self.loaded.get_mut(index as usize) {
            Some(row) => *row = None,
            None => drop(self.grafted.take(index)),
        }
    }

    fn shrink_to_fit(&mut self) {
        self.loaded.shrink_to_fit();
    }
}

/// What the arrays of [`Table`] hold for a loaded node, for a grafted one.
pub(super) struct Grafted {
    pub(super) link: Link,
    pub(super) stamp: Stamp,
    pub(super) graft: Graft,
}

pub(super) struct Table {
    pub(super) node_type: &'static NodeType,
    /// Made by `node_type.new_rows`, and never replaced.
    pub(super) rows: Box<dyn AnyRows>,
    pub(super) links: Vec<Link>,
    /// Each node's place in document order among all types. Empty after the first edit.
    pub(super) order: Vec<u32>,
    /// Empty until the first edit: all loaded nodes have the store's stamp then.
    pub(super) stamps: Vec<Stamp>,
    vacant: Vec<u32>,
    pub(super) grafted: Column<Grafted>,
    pub(super) graft_pool: Pool,
}

impl Table {
    pub(super) fn new(node_type: &'static NodeType) -> Self {
        Self {
            node_type,
            rows: (node_type.new_rows)(),
            links: Vec::new(),
            order: Vec::new(),
            stamps: Vec::new(),
            vacant: Vec::new(),
            grafted: Column::new(0),
            graft_pool: Pool::default(),
        }
    }

    /// Gives an index to a node of a tree that is loaded for the first time.
    #[inline]
    pub(super) fn append(&mut self, link: Link, order: u32) -> u32 {
        reserve_more(&mut self.order, 1);
        self.order.push(order);
        self.push_link(link)
    }

    /// Gives an index to a node that an edit brings.
    pub(super) fn insert(&mut self, link: Link, stamp: Stamp) -> u32 {
        let Some(index) = self.vacant.pop() else {
            self.stamps.push(stamp);
            return self.push_link(link);
        };
        self.links[index as usize] = link;
        self.stamps[index as usize] = stamp;
        index
    }

    #[inline]
    fn push_link(&mut self, link: Link) -> u32 {
        let index = self.links.len();
        assert!(index < ADDED as usize, "at most 2^31 nodes of one type");
        reserve_more(&mut self.links, 1);
        self.links.push(link);
        index as u32
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.rows.shrink_to_fit();
        self.links.shrink_to_fit();
        self.order.shrink_to_fit();
    }

    pub(super) fn remove(&mut self, index: u32) {
        if index < ADDED {
            self.stamps[index as usize] = VACANT;
            self.vacant.push(index);
        } else {
            self.grafted.take(index);
            self.graft_pool.release(index);
        }
        self.rows.remove(index);
    }
}
