use ag_runtime::prelude::*;

use ag_runtime::decorators::Decorated;

fn plus<'t>(attribute: Decorated<'_, 't, i64>, node: AnyRef<'t>, more: i64) -> i64 {
    attribute.inner(node) + more
}

#[aspect]
trait Values<'t> {
    #[syn_attr]
    #[decorate]
    fn without_any(self) -> i64;

    #[syn_attr]
    #[decorate(plus)]
    fn without_its_argument(self) -> i64;

    #[syn_attr]
    #[decorate(plus(1))]
    fn of_another_type(self) -> String;

    #[syn_attr(by_ref)]
    #[decorate(plus(1))]
    fn lent(self) -> i64;

    #[inh]
    #[decorate(plus(1))]
    fn inherited(self) -> i64;
}

fn main() {}
