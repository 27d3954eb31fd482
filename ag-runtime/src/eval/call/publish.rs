//! Storing the values of a finished component, for one attribute.

use super::attribute::Attribute;
use super::context::Context;
use super::evaluator::Commit;
use super::query::Query;
use crate::eval::fixed_point::AnyValue;
use crate::eval::params::Params;
use crate::eval::world::Address;
use crate::memo::Published;
use crate::tree::NodeKey;

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// See [`Evaluator::publish`](super::evaluator::Evaluator::publish). `unwrap` gives `None` for
    /// a value that is still lent out.
    pub(super) fn publish_slot(
        &self,
        context: &Context<'_>,
        next: &mut u32,
        commit: Commit,
        unwrap: impl Fn(AnyValue) -> Option<V>,
    ) -> bool {
        let (world, mut solver) = (context.world(), context.solver());
        let slot = solver.at(*next).instance.slot();
        let (table, kind) = self.table_at(world, slot);
        let (mut all_won, mut count) = (true, 0);
        for entry in &mut solver.entries[*next as usize..] {
            if entry.instance.slot() != slot {
                break;
            }
            count += 1;
            let Some(value) = entry.take_current_value() else {
                continue;
            };
            let index = entry.instance.index();
            if entry.ran_long() {
                table.approximations.clear(index);
            }
            all_won &= match unwrap(value) {
                Some(value) if context.mode.attentive => {
                    let (node, arguments) = table.resolve(index);
                    let node = context.at(NodeKey::new(kind, node));
                    let mut query = Query::new(node, arguments, table, Address::Cell(index));
                    query.prior = world.graph.find(entry.instance);
                    self.commit(&query, value, commit).1
                }
                Some(value) => matches!(table.set(index, value), Published::Won(_)),
                None => false,
            };
        }
        *next += count;
        all_won
    }
}
