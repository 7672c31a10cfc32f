//! Choosing the branches to give away.

use std::ops::Range;

use super::parcel::Parcel;
use super::{Divided, Failure, Part, Queued};
use crate::machine::branch::fork::{BranchId, Parked};
use crate::machine::control::SOLVED;
use crate::machine::run::Stop;
use crate::machine::{Branching, Machine};

/// The rest of a choice that takes more steps to its next alternative is left as it is.
const STEPS_BETWEEN_ALTERNATIVES: u64 = 256;

/// How much to give.
#[derive(Clone, Copy)]
pub(crate) struct Share {
    /// The most choice points to give at once, or elements of a Rust iterator.
    pub(crate) handful: usize,
    /// How many alternatives to keep, of a choice whose rest is given.
    pub(crate) kept: usize,
    /// Whether to give branches that were kept earlier.
    pub(crate) is_urgent: bool,
    /// The bytes that the alternatives which are queued may take.
    pub(crate) room: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// It comes from the oldest choice points.
    Choices,
    Queue,
}

pub(crate) struct Gift {
    pub(crate) parcel: Parcel,
    pub(crate) origin: Origin,
    /// The part that it is cut out of, if not the running one.
    pub(crate) within: Option<Part>,
    /// Whether the giver has something of that part left after it.
    pub(crate) has_sequel: bool,
}

impl Divided {
    /// Gives some later branches away, if it can. What it has left after them is to be the part `sequel`.
    pub(crate) fn divide(&mut self, share: Share, sequel: Part) -> Option<Gift> {
        let machine = self.place.machine.get();
        let has_rest = self.queue.iter().any(|queued| matches!(queued, Queued::Rest(_)));
        let has_branches = self.queue.iter().any(|queued| machine.can_move(queued));
        let open = machine.control.open_height().saturating_sub(self.taken);
        let origin = match (has_rest, has_branches) {
            (false, false) if open > 0 => Origin::Choices,
            (false, _) if !has_branches || !share.is_urgent => return None,
            _ => Origin::Queue,
        };
        machine.collect_if_grown(self.place.next);
        let count = if origin == Origin::Choices { share.handful.min(open / 2).max(1) } else { 0 };
        self.queue_oldest_choices(count);
        let running = self.place.machine.get().put_down(self.place.next);
        let gift = self.select(share, count).map(|range| self.cut_out(range, origin, sequel));
        self.place.next = self.place.machine.get().take_up(running, Branching::InPlace);
        gift
    }

    fn queue_oldest_choices(&mut self, count: usize) {
        let machine = self.place.machine.get();
        let choices = machine.control.give_up(self.taken..self.taken + count);
        let mut changes =
            Vec::from_iter(machine.heap.trail.drain(..choices.last().map_or(0, |last| last.trail))).into_iter();
        let mut sealed = 0;
        for choice in choices {
            let mut own = Vec::from_iter(changes.by_ref().take(choice.trail - sealed));
            let version = machine.branches.versions.seal(&mut own, choice.trail - sealed, machine.floor);
            (sealed, machine.floor) = (choice.trail, machine.floor.max(choice.heap));
            let mut parked = Parked::bare(choice.call, Some(version));
            parked.iterations = machine.iterations.take_oldest(self.taken);
            let is_rest = count == 1 || !parked.iterations.is_empty();
            let id = machine.branches.insert(parked);
            self.queue.push_front(if is_rest { Queued::Rest(id) } else { Queued::Branch(id) });
            self.taken += 1;
        }
    }

    /// The entries of the queue to give. So many of them are `new`.
    fn select(&mut self, share: Share, mut new: usize) -> Option<Range<usize>> {
        if let Some(at) = self.queue.iter().rposition(|queued| matches!(queued, Queued::Rest(_))) {
            // A Rust iterator stays on its thread, so its elements are given instead.
            let can_move = self.place.machine.get().can_move(&self.queue[at]);
            self.unroll(at, if can_move { share.kept } else { share.handful }, share.room);
            new = if can_move { 0 } else { share.handful };
        }
        let machine = self.place.machine.get();
        let end = self.queue.iter().rposition(|queued| machine.can_move(queued))? + 1;
        let count = match self.queue[end - 1] {
            Queued::Rest(_) => 1,
            _ => {
                let run = self.queue.range(..end).rev().take_while(|queued| machine.can_move(queued)).count();
                if new > 0 { run.min(new) } else { run.div_ceil(2) }
            }
        };
        Some(end - count..end)
    }

    /// Replaces the rest of a choice with up to `count` of its alternatives, and what is left.
    fn unroll(&mut self, at: usize, count: usize, room: usize) {
        let (machine, later) = (self.place.machine.get(), self.queue.split_off(at + 1));
        let most_bytes = machine.bytes().saturating_add(room);
        while self.queue.len() - at <= count
            && machine.bytes() <= most_bytes
            && let Some(&Queued::Rest(id)) = self.queue.back()
        {
            self.queue.pop_back();
            let first = Failure::catch(|| machine.run_to_fork(id)).unwrap_or_else(|failure| {
                machine.abandon_branch();
                machine.woken.clear();
                Some(Queued::Failure(failure))
            });
            self.queue.extend(first);
            for (age, (_, id)) in machine.branches.forks.drain(..).enumerate().rev() {
                self.queue.push_back(if age == 0 { Queued::Rest(id) } else { Queued::Branch(id) });
            }
            if self.queue.len() == at {
                break;
            }
        }
        self.queue.extend(later);
    }

    fn cut_out(&mut self, range: Range<usize>, origin: Origin, sequel: Part) -> Gift {
        let start = |queued: &Queued| if let Queued::Start(part) = *queued { Some(part) } else { None };
        let within = self.queue.range(..range.start).rev().find_map(start);
        let given: Vec<Queued> = self.queue.drain(range.clone()).collect();
        let has_sequel = self.queue.get(range.start).is_some_and(|next| start(next).is_none());
        if has_sequel {
            self.queue.insert(range.start, Queued::Start(sequel));
        }
        Gift { parcel: self.place.machine.get().pack_branches(&given), origin, within, has_sequel }
    }
}

impl Machine {
    fn can_move(&self, queued: &Queued) -> bool {
        let parked = queued.branch().and_then(|id| self.branches.slots[id as usize].1.as_ref());
        parked.is_some_and(|parked| parked.region.is_none() && parked.iterations.is_empty())
    }

    /// Runs a branch until it has left an alternative. What it does next is not begun.
    fn run_to_fork(&mut self, id: BranchId) -> Result<Option<Queued>, crate::error::Error> {
        let code = self.take_up(id, Branching::Unrolling);
        let stop = self.run(code, self.budget().steps_left().min(STEPS_BETWEEN_ALTERNATIVES));
        self.pay_for_run(&stop)?;
        let code = match stop {
            Stop::Paused(code) | Stop::Split(code) => code,
            Stop::Solved => &SOLVED,
            Stop::Error(error) => return Err(error),
            Stop::Failed => {
                self.abandon_branch();
                return Ok(None);
            }
        };
        Ok(Some(Queued::Branch(self.put_down(code))))
    }
}
