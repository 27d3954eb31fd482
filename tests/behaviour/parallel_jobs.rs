//! Rayon inside equations: the right value or a clear refusal, and never a false cycle.

use crate::support::system::{
    Sort, System, SystemRef, Variable, circular, ordinary, system, variable,
};
use crate::support::{both, cases, failure};
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, Limits, catch};
use rayon::prelude::*;

/// Runs `test` outside any pool, in a pool where nothing is stolen, and in one where much is.
fn in_pools(test: impl Fn() + Sync) {
    test();
    for threads in [1, 4] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        pool.build().unwrap().install(&test);
    }
}

/// Reads the variables in jobs that other threads get time to steal.
fn in_jobs(system: SystemRef<'_>, places: &[usize]) -> Vec<u32> {
    let read = |&place| {
        std::thread::yield_now();
        system.nth(place)
    };
    places.par_iter().with_max_len(1).map(read).collect()
}

#[test]
fn jobs_that_meet_in_shared_values_and_fixed_points_find_no_cycle() {
    const COUNT: usize = 40;
    in_pools(|| {
        cases(5, |rng| {
            let reads: Vec<Vec<usize>> = (2..COUNT)
                .map(|place| (0..3).map(|_| rng.usize(..place)).collect())
                .collect();
            let mut expected = vec![5, 5];
            for places in &reads {
                expected.push(places.iter().map(|&it| expected[it]).sum::<u32>() % 1000);
            }
            for tree in both(|| {
                let cycle = [
                    circular(0, |it| (it.nth(1) + 1).min(5)),
                    ordinary(1, |it| it.nth(0)),
                ];
                let sums = reads.iter().cloned().zip(2..).map(|(places, place)| {
                    let sum =
                        move |it: SystemRef<'_>| in_jobs(it, &places).iter().sum::<u32>() % 1000;
                    match place % 3 {
                        0 => circular(place, sum),
                        _ => ordinary(place, sum),
                    }
                });
                system(cycle.into_iter().chain(sums))
            }) {
                assert_eq!(tree.root().nth(COUNT - 1), expected[COUNT - 1]);
                let values = tree.par_all::<Variable>().map(|it| it.value());
                assert_eq!(values.collect::<Vec<_>>(), expected);
            }
        });
    });
}

#[test]
fn an_equation_on_a_cycle_may_use_jobs_for_what_lies_outside_it() {
    in_pools(|| {
        for tree in both(|| {
            system([
                circular("sum", |it| {
                    (it.get("sum") + in_jobs(it, &[1, 2, 1, 2]).iter().sum::<u32>()).min(100)
                }),
                circular("inner", |it| (it.get("inner") + 1).min(3)),
                ordinary("plain", |it| it.get("inner") + 1),
            ])
        }) {
            assert_eq!(tree.root().get("sum"), 100);
        }
    });
}

fn ring_through_jobs() -> System {
    system((0..6).map(|place| {
        circular(place, move |it| {
            let neighbours = in_jobs(it, &[(place + 1) % 6, (place + 5) % 6]);
            neighbours[0] | neighbours[1] | 1 << place
        })
    }))
}

#[test]
fn jobs_that_read_their_own_cycle_give_its_value_or_are_refused() {
    in_pools(|| {
        for tree in (0..10).flat_map(|_| both(ring_through_jobs)) {
            for place in 0..6 {
                match catch(|| tree.root().nth(place)) {
                    Ok(value) => assert_eq!(value, 0b11_1111),
                    Err(error) => assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}"),
                }
            }
        }
    });
}

#[test]
fn the_refusal_names_the_equation() {
    let pool = || rayon::ThreadPoolBuilder::new().num_threads(1).build();
    for tree in both(|| {
        system([circular("x", move |it| {
            pool().unwrap().install(|| it.get("x"))
        })])
    }) {
        assert_eq!(
            failure(ErrorKind::Unsupported, || tree.root().get("x")),
            r#"Variable::circular at Variable#0 "x" (declared at PLACE) is on a cycle, and reads that cycle from a parallel job
help: a fixed point is solved by one thread; iterate sequentially in this equation"#
        );
    }
}

fn undeclared_ring(places: std::ops::Range<usize>) -> impl Iterator<Item = Variable> {
    places.clone().map(move |place| {
        let next = places.start + (place + 1 - places.start) % places.len();
        ordinary(place, move |it| in_jobs(it, &[next; 3]).iter().sum())
    })
}

#[test]
fn an_undeclared_cycle_through_jobs_is_reported_without_trying_every_path() {
    in_pools(|| {
        for tree in both(|| system(undeclared_ring(0..30))) {
            let text = failure(ErrorKind::Cycle, || tree.root().nth(0));
            assert!(text.contains("… 18 more …"), "{text}");
        }
    });
}

fn every_other_job_catches_a_failure<const JOBS: usize>() {
    in_pools(|| {
        for tree in both(|| {
            let job = |place| {
                ordinary(place, move |it| match place % 2 {
                    0 => it.nth(place),
                    _ => (0..50).map(|_| it.nth(JOBS)).sum(),
                })
            };
            let shared = variable(Sort::Uncached, "shared", |_| 1);
            let sound = ordinary("sound", |it| {
                let is_sound = |&place: &usize| catch(|| it.nth(place)).is_ok();
                (0..JOBS).into_par_iter().filter(is_sound).count() as u32
            });
            system((0..JOBS).map(job).chain([shared, sound]))
        }) {
            assert_eq!(tree.root().get("sound"), JOBS as u32 / 2);
        }
    });
}

#[test]
fn a_failure_that_one_job_catches_reaches_no_other() {
    every_other_job_catches_a_failure::<8>();
}

#[test]
fn nor_does_it_among_many_jobs() {
    every_other_job_catches_a_failure::<200>();
}

#[test]
fn an_equation_goes_on_after_it_caught_the_failure_of_its_jobs() {
    in_pools(|| {
        for tree in both(|| {
            let after = ordinary("after", |it| {
                let failed = catch(|| in_jobs(it, &[0, 10, 5, 15])).is_err();
                u32::from(failed) + in_jobs(it, &[21, 21]).iter().sum::<u32>()
            });
            let rings = undeclared_ring(0..10).chain(undeclared_ring(10..20));
            system(rings.chain([after, circular("one", |_| 1)]))
        }) {
            assert_eq!(tree.root().get("after"), 3);
        }
    });
}

#[derive(Node)]
struct Fork;

#[aspect]
impl ForkRef<'_> {
    #[syn_attr]
    fn leaves(self, path: u64) -> u64 {
        let branch = |bit| self.leaves(path.wrapping_mul(3).wrapping_add(bit));
        let (left, right) = rayon::join(|| branch(1), || branch(2));
        left + right
    }
}

#[test]
fn jobs_that_fork_without_end_meet_the_limit() {
    in_pools(|| {
        for tree in both(|| Fork) {
            let tree = tree.with_limits(Limits::default().depth(200));
            failure(ErrorKind::Limit, || tree.root().leaves(0));
        }
    });
}
