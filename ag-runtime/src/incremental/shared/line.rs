//! The order in which readers and writers get a shared tree.
//!
//! All stand in one line until they are done. The readers before the first writer have the tree,
//! and that writer has it when they have left.
//!
//! A caller may be *awaited* by someone ahead of it: a rayon job can run on top of any other, and
//! a query of one tree can ask another. Such a caller must not wait for ever:
//!
//! | awaited | behind | what happens |
//! | --- | --- | --- |
//! | reader | a writer that waits | the writer lets it in first |
//! | reader | a writer that has the tree | it is cancelled, and at last told why |
//! | writer | anyone who does not leave | it gives up, and is told why |

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How long an awaited reader holds up a writer, at first.
const MOMENT: Duration = Duration::from_millis(5);

/// A line that stands still for this long is taken for a deadlock.
pub(super) const PATIENCE: Duration = Duration::from_secs(4);

/// Whom a writer lets in, round by round. A nested call is surely awaited, and a job that is let
/// in may become one, so most rounds go to those. The rest keep jobs from starving.
const GUESTS: [[Caller; 2]; 4] = {
    use Caller::{Job, Nested};
    [[Nested, Job], [Nested, Job], [Nested, Job], [Job, Nested]]
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Reader,
    Writer,
}

/// Where a call comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Caller {
    /// A thread that has no shared tree.
    Thread,
    /// A rayon job. It cannot know what lies beneath it on its worker's stack.
    Job,
    /// A `read` or `write` of some shared tree.
    Nested,
}

/// One caller's place.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ticket {
    number: u64,
    role: Role,
    caller: Caller,
}

impl Ticket {
    fn may_be_awaited(self) -> bool {
        self.caller != Caller::Thread
    }
}

/// Why a caller did not get the tree.
pub(super) enum Refusal {
    Busy,
    Deadlock,
}

#[derive(Default)]
pub(super) struct Line {
    state: Mutex<State>,
    moved: Condvar,
    /// Relaxed: it only asks readers to leave. The locks order all that they read and write.
    pub(super) interrupt: Arc<AtomicBool>,
}

#[derive(Default)]
struct State {
    tickets: VecDeque<Ticket>,
    issued: u64,
    /// When the writer that has the tree first had a reader turned away.
    refusing_since: Option<Instant>,
}

type Locked<'a> = MutexGuard<'a, State>;

/// Leaves the line when it is dropped.
pub(super) struct Turn<'a> {
    line: &'a Line,
    ticket: Ticket,
}

impl Line {
    /// Takes the last place. It holds up all later ones until it is given to [`Self::wait`].
    pub(super) fn join(&self, role: Role, caller: Caller) -> Ticket {
        let mut state = self.lock();
        state.issued += 1;
        let ticket = Ticket {
            number: state.issued,
            role,
            caller,
        };
        state.tickets.push_back(ticket);
        ticket
    }

    /// Waits until `ticket` has the tree. Only one that may be awaited can be refused.
    pub(super) fn wait(&self, ticket: Ticket) -> Result<Turn<'_>, Refusal> {
        let turn = Turn { line: self, ticket };
        match ticket.role {
            Role::Reader => self.wait_to_read(ticket)?,
            Role::Writer => self.wait_to_write(ticket)?,
        }
        Ok(turn)
    }

    fn wait_to_read(&self, reader: Ticket) -> Result<(), Refusal> {
        let is_outside = |state: &mut State| !state.admits(reader);
        let mut state = self.lock();
        while is_outside(&mut state) {
            let limit = if reader.may_be_awaited() {
                MOMENT
            } else {
                PATIENCE
            };
            state = self.wait_while(state, limit, is_outside);
            if reader.may_be_awaited() && state.tickets[0].role == Role::Writer {
                let since = state.refusing_since.get_or_insert_with(Instant::now);
                return Err(match since.elapsed() < PATIENCE {
                    true => Refusal::Busy,
                    false => Refusal::Deadlock,
                });
            }
        }
        Ok(())
    }

    fn wait_to_write(&self, writer: Ticket) -> Result<(), Refusal> {
        let mut state = self.lock();
        if state.admits(writer) {
            return Ok(());
        }
        let (mut first, mut since) = (state.tickets[0], Instant::now());
        let (mut period, mut rounds) = (MOMENT, 0);
        while !state.admits(writer) {
            if first != state.tickets[0] {
                (first, since) = (state.tickets[0], Instant::now());
            }
            let is_stuck = since.elapsed() >= PATIENCE;
            if is_stuck && writer.may_be_awaited() {
                return Err(Refusal::Deadlock);
            }
            let is_next = |state: &State| state.tickets[state.readers_inside()] == writer;
            if !is_next(&state) {
                let stands_still = |state: &mut State| state.tickets[0] == first && !is_next(state);
                state = self.wait_while(state, PATIENCE, stands_still);
                continue;
            }

            self.interrupt.store(true, Relaxed);
            state = self.wait_while(state, period, |state| !state.admits(writer));
            // One guest at a time, or new jobs would keep landing on top of each other.
            let guest = (GUESTS[rounds % GUESTS.len()].iter())
                .chain(is_stuck.then_some(&Caller::Thread))
                .find_map(|&caller| state.let_in(caller));
            rounds += 1;
            if let Some(guest) = guest {
                self.interrupt.store(false, Relaxed);
                self.moved.notify_all();
                state = self.wait_while(state, period, |state| state.admits(guest));
                // The periods grow until they let a guest finish, or the slowest reader leave.
                // More time is no help to a guest that waits for a nested call.
                let is_held_up = state.waiting(Caller::Nested).is_some();
                if state.admits(guest) && !is_held_up {
                    period += period / 4;
                }
            }
        }
        self.interrupt.store(false, Relaxed);
        Ok(())
    }

    fn lock(&self) -> Locked<'_> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait_while<'a>(
        &self,
        state: Locked<'a>,
        limit: Duration,
        condition: impl FnMut(&mut State) -> bool,
    ) -> Locked<'a> {
        let waited = self.moved.wait_timeout_while(state, limit, condition);
        waited.unwrap_or_else(PoisonError::into_inner).0
    }
}

impl State {
    /// How many have the tree for reading. This is also the place of the first writer.
    fn readers_inside(&self) -> usize {
        let tickets = self.tickets.iter();
        tickets.take_while(|it| it.role == Role::Reader).count()
    }

    fn admits(&self, ticket: Ticket) -> bool {
        match ticket.role {
            Role::Reader => (self.tickets.range(..self.readers_inside())).any(|&it| it == ticket),
            Role::Writer => self.tickets[0] == ticket,
        }
    }

    /// The place of the first reader of this kind that is behind a writer.
    fn waiting(&self, caller: Caller) -> Option<usize> {
        let is_wanted = |ticket: Ticket| ticket.role == Role::Reader && ticket.caller == caller;
        (self.readers_inside()..self.tickets.len()).find(|&place| is_wanted(self.tickets[place]))
    }

    /// While others still read, moves a waiting reader in among them.
    fn let_in(&mut self, caller: Caller) -> Option<Ticket> {
        let writer = Some(self.readers_inside()).filter(|&place| place > 0)?;
        let guest = self.tickets.remove(self.waiting(caller)?)?;
        self.tickets.insert(writer, guest);
        Some(guest)
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let mut state = self.line.lock();
        let first_writer = state.readers_inside();
        let is_anyone_waiting = first_writer < state.tickets.len();
        let place = state.tickets.iter().position(|&it| it == self.ticket);
        let place = place.expect("a ticket is used once");
        if place == first_writer {
            self.line.interrupt.store(false, Relaxed);
            state.refusing_since = None;
        }
        state.tickets.remove(place);
        if is_anyone_waiting {
            self.line.moved.notify_all();
        }
    }
}
