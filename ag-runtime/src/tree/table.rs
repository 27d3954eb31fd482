//! All nodes of one type.
//!
//! A node keeps its index for life, since its id holds that. So when most places are vacant, the
//! arrays are cut short, and the few nodes beyond the cut live on in a map, as *outliers*.

use super::any_id::{FIRST, Stamp, VACANT};
use super::graft::Graft;
use super::key::Link;
use super::rows::AnyRows;
use super::schema::NodeType;
use crate::memo::{ADDED, Column, Pool, reserve_more};
use crate::sync::{Acquire, AtomicU32, Release};
use rustc_hash::FxHashMap;

/// Fewer unused places than this are not worth giving back.
const FEW: usize = 64;

/// What the arrays of [`Table`] hold for a loaded node, for a grafted one.
pub(super) struct Grafted {
    pub(super) link: Link,
    pub(super) stamp: Stamp,
    pub(super) graft: Graft,
    /// Once a patch has changed the node: the index of its stand-in, or `STRUCK_OFF`.
    stand_in: AtomicU32,
}

const STRUCK_OFF: u32 = 1;

impl Grafted {
    pub(super) fn new(link: Link, stamp: Stamp, graft: Graft) -> Self {
        Self {
            link,
            stamp,
            graft,
            stand_in: AtomicU32::new(0),
        }
    }

    /// Whether a patch has left it out.
    pub(super) fn is_struck_off(&self) -> bool {
        self.stand_in.load(Acquire) == STRUCK_OFF
    }
}

pub(super) struct Table {
    pub(super) node_type: &'static NodeType,
    /// Made by `node_type.new_rows`, and never replaced.
    pub(super) rows: Box<dyn AnyRows>,
    links: Vec<Link>,
    /// Each node's place in document order among all types. Empty after the first edit.
    pub(super) order: Vec<u32>,
    /// `FIRST` beyond its end, so that an edit pays only for the tables that it changes.
    stamps: Vec<Stamp>,
    vacant: Vec<u32>,
    outliers: FxHashMap<u32, (Link, Stamp)>,
    /// No outlier has this index, or a higher one.
    end_of_outliers: usize,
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
            outliers: FxHashMap::default(),
            end_of_outliers: 0,
            grafted: Column::new(0),
            graft_pool: Pool::default(),
        }
    }

    /// All loaded nodes have lower indices.
    #[inline]
    pub(super) fn places(&self) -> usize {
        self.links.len().max(self.end_of_outliers)
    }

    #[inline]
    pub(super) fn link(&self, index: u32) -> Link {
        match self.links.get(index as usize) {
            Some(link) => *link,
            None => *self.link_elsewhere(index),
        }
    }

    #[cold]
    #[inline(never)]
    fn link_elsewhere(&self, index: u32) -> &Link {
        match index {
            ADDED.. => self
                .grafted
                .get(index)
                .and_then(|own| match own.stand_in.load(Acquire) {
                    stand_in @ ADDED.. => Some(&self.grafted.get(stand_in)?.link),
                    _ => Some(&own.link),
                }),
            _ => self.outliers.get(&index).map(|(link, _)| link),
        }
        .expect("a handle's node exists")
    }

    pub(super) fn set_link(&mut self, index: u32, link: Link) {
        let place = match self.links.get_mut(index as usize) {
            Some(place) => Some(place),
            None => self.outliers.get_mut(&index).map(|(place, _)| place),
        };
        *place.expect("only loaded nodes are edited") = link;
    }

    /// `FIRST` for a node that the tree began with, and `VACANT` if there is no such node.
    #[inline]
    pub(super) fn stamp(&self, index: u32) -> Stamp {
        if (index as usize) < self.links.len() {
            self.stamps.get(index as usize).copied().unwrap_or(FIRST)
        } else if index >= ADDED {
            self.grafted.get(index).map_or(VACANT, |it| it.stamp)
        } else {
            self.outliers.get(&index).map_or(VACANT, |it| it.1)
        }
    }

    fn set_stamp(&mut self, index: u32, stamp: Stamp) {
        if self.stamps.is_empty() {
            // Zeroed, so its pages are not touched.
            self.stamps = vec![FIRST; self.links.len()];
        }
        if self.stamps.len() <= index as usize {
            self.stamps.resize(index as usize + 1, FIRST);
        }
        self.stamps[index as usize] = stamp;
    }

    /// Gives an index to a node of a tree that is loaded for the first time.
    pub(super) fn append(&mut self, link: Link, order: u32) -> u32 {
        reserve_more(&mut self.order, 1);
        self.order.push(order);
        self.push_link(link)
    }

    /// The same, if that takes no allocation. So never after an edit, which frees `order`.
    #[inline]
    pub(super) fn append_quickly(&mut self, link: Link, order: u32) -> Option<u32> {
        let index = self.links.len();
        if index >= ADDED as usize || index == self.links.capacity() {
            return None;
        }
        if self.order.len() == self.order.capacity() {
            return None;
        }
        self.order.push(order);
        self.links.push(link);
        Some(index as u32)
    }

    /// Gives an index to a node that an edit brings.
    pub(super) fn insert(&mut self, link: Link, stamp: Stamp) -> u32 {
        let index = match self.vacant.pop() {
            Some(index) => {
                self.links[index as usize] = link;
                index
            }
            None => {
                self.readmit_outliers();
                self.push_link(link)
            }
        };
        self.set_stamp(index, stamp);
        index
    }

    /// Moves the outliers that the arrays have grown up to into them.
    fn readmit_outliers(&mut self) {
        while self.links.len() < self.end_of_outliers
            && let Some((link, stamp)) = self.outliers.remove(&(self.links.len() as u32))
        {
            let index = self.push_link(link);
            self.set_stamp(index, stamp);
            self.rows.readmit(index);
        }
    }

    fn push_link(&mut self, link: Link) -> u32 {
        let index = self.links.len();
        assert!(index < ADDED as usize, "at most 2^31 nodes of one type");
        reserve_more(&mut self.links, 1);
        self.links.push(link);
        index as u32
    }

    /// Sends the readers of a grafted node to another's row and link.
    pub(super) fn redirect(&self, index: u32, stand_in: u32) {
        self.rows.redirect(index, stand_in);
        // Release: whoever follows it sees the stand-in, and all that was redirected before.
        self.grafted
            .get(index)
            .inspect(|it| it.stand_in.store(stand_in, Release));
    }

    pub(super) fn strike_off(&self, index: u32) {
        self.grafted
            .get(index)
            .inspect(|it| it.stand_in.store(STRUCK_OFF, Release));
    }

    /// Ends a redirection: the node gets the row and the link, and the stand-in its old row.
    pub(super) fn exchange(&mut self, index: u32, stand_in: u32) {
        let link = self.link(index);
        let old = self.grafted.take(index).expect("a redirected node exists");
        self.grafted
            .fill(index, Grafted::new(link, old.stamp, old.graft));
        self.rows.exchange(index, stand_in);
    }

    /// The number of nodes, and the bytes of their places.
    #[cfg(feature = "inspect")]
    pub(super) fn memory(&self) -> (usize, usize) {
        let loaded = self.links.len() - self.vacant.len() + self.outliers.len();
        let places = self.links.capacity() + self.outliers.capacity();
        let bytes = places * (size_of::<Link>() + self.rows.row_size())
            + size_of_val(&*self.order)
            + size_of_val(&*self.stamps)
            + self.grafted.bytes()
            + self.rows.grafted_bytes();
        (loaded + self.grafted.indices().len(), bytes)
    }

    /// The row goes last, since dropping it may panic.
    pub(super) fn remove(&mut self, index: u32) {
        if (index as usize) < self.links.len() {
            self.set_stamp(index, VACANT);
            self.vacant.push(index);
        } else if index >= ADDED {
            self.grafted.take(index);
            self.graft_pool.release(index);
        } else {
            self.outliers.remove(&index);
        }
        self.rows.remove(index);
    }

    /// Whether it has room for any loaded node.
    pub(super) fn has_memory(&self) -> bool {
        self.links.capacity() != 0 || self.end_of_outliers != 0
    }

    /// Gives memory back if three quarters of it are unused. The removals have paid for the time.
    pub(super) fn compact(&mut self) {
        if self.vacant.is_empty() {
            self.rows.settle();
        }
        let is_sparse = |used: usize, room: usize| room > 4 * used + FEW;
        if is_sparse(self.links.len() - self.vacant.len(), self.links.len()) {
            self.cut();
        } else if !is_sparse(self.outliers.len(), self.outliers.capacity()) {
            return;
        }
        let last_outlier = self.outliers.keys().max();
        self.end_of_outliers = last_outlier.map_or(0, |&index| index as usize + 1);
        self.shrink_to_fit();
    }

    /// Keeps the longest beginning of the arrays that is at least half full.
    fn cut(&mut self) {
        let indices = 0..self.links.len() as u32;
        let live: Vec<u32> = indices.filter(|&it| self.stamp(it) != VACANT).collect();
        let fills_half = |&kept: &usize| 2 * kept > live[kept - 1] as usize;
        let (kept, evicted) = live.split_at((1..=live.len()).rfind(fills_half).unwrap_or(0));
        for &index in evicted {
            let entry = (self.link(index), self.stamp(index));
            self.outliers.insert(index, entry);
            self.rows.evict(index);
        }
        let end = kept.last().map_or(0, |last| last + 1);
        self.links.truncate(end as usize);
        self.stamps.truncate(end as usize);
        self.vacant.retain(|&index| index < end);
        self.vacant.sort_unstable_by(|left, right| right.cmp(left));
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.rows.shrink();
        self.links.shrink_to_fit();
        self.order.shrink_to_fit();
        self.stamps.shrink_to_fit();
        self.vacant.shrink_to_fit();
        self.outliers.shrink_to_fit();
    }
}
