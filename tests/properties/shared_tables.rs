//! Shared tables answer for the store that is asked, whatever two threads have done to it and to its clones.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;

use logic_runtime::prelude::*;
use logic_runtime::search::{BreadthFirst, DepthFirst, Diagonal, Interleaved, IterativeDeepening};
use logic_runtime::{Error, ErrorKind};
use proptest::prelude::*;

use crate::check;

const NODES: u8 = 6;

thread_local! {
    /// How many more calls of `is_calm` return.
    static PATIENCE: Cell<Option<u8>> = const { Cell::new(None) };
}

fn is_calm() -> bool {
    // This panics without printing.
    PATIENCE.set(PATIENCE.get().map(|left| left.checked_sub(1).unwrap_or_else(|| resume_unwind(Box::new(())))));
    true
}

logic! {
    facts edge(from: u8, to: u8);
    facts closed(node: u8);
    facts unread(node: u8);

    #[table(shared)]
    rel reach(from: u8, to: u8);
    reach(a, c) :- edge(a, c) | reach(a, b), edge(b, c);

    /// Clauses fill this one, and each call makes others.
    #[table(shared)]
    rel walk(from: u8, to: u8);
    walk(a, c) :- edge(a, b), { is_calm() }, (b == c | walk(b, c));

    /// It reads `edge` only through other tables.
    #[table(shared)]
    rel open(from: u8, to: u8);
    open(a, b) :- reach(a, b), not closed(b), walk(a, b);

    #[table(min(length), shared)]
    rel distance(from: u8, to: u8, length: u8);
    distance(a, b, 1) :- edge(a, b);
    distance(a, c, n + 1) :- distance(a, b, n), edge(b, c);

    rel ask(question: Question, from: u8, to: u8);
    ask(Question::Reach, a, b) :- reach(a, b);
    ask(Question::Walk, a, b) :- walk(a, b);
    ask(Question::Open, a, b) :- open(a, b);
    ask(Question::TwoAway, a, b) :- distance(a, b, 2);
}

#[derive(Logic, Clone, Copy, Debug)]
enum Question {
    Reach,
    Walk,
    Open,
    TwoAway,
}

#[derive(Clone, Copy, Debug)]
enum Fate {
    Finish,
    StopAfter(u64),
    PanicAfter(u8),
}

#[derive(Clone, Copy, Debug)]
enum Action {
    /// These insert a row that is absent, and remove one that is there.
    Edge(u8, u8),
    Closed(u8),
    Unread(u8),
    /// Leaves a snapshot for either thread.
    Publish,
    /// Goes on from one of those.
    Adopt(usize),
    SetMemory(usize),
    /// From one node or from all, under the strategy of this number.
    Ask(Question, Option<u8>, usize, Fate),
}

type Pairs = Vec<(u8, u8)>;
/// The answers, and the steps that they took.
type Reply = (Result<Pairs, Error>, u64);
type Asker = fn(&Facts, Question, Option<u8>, u64) -> Reply;

const STRATEGIES: [Asker; 5] =
    [reply::<DepthFirst>, reply::<BreadthFirst>, reply::<IterativeDeepening>, reply::<Diagonal>, reply::<Interleaved>];

fn reply<S: Search>(facts: &Facts, question: Question, from: Option<u8>, steps: u64) -> Reply {
    let search: Answers<S, _> = query!(facts, |a, b| (from == None | from == Some(a)), ask(question, a, b));
    let mut search = search.max_steps(steps);
    (search.by_ref().collect(), search.steps())
}

#[derive(Clone, Default)]
struct Version {
    facts: Facts,
    edges: BTreeSet<(u8, u8)>,
    closed: BTreeSet<u8>,
}

impl Version {
    fn distances(&self, from: u8) -> BTreeMap<u8, u8> {
        let (mut distances, mut frontier) = (BTreeMap::new(), BTreeSet::from([from]));
        for length in 1..=NODES {
            frontier = self.edges.iter().filter(|(a, _)| frontier.contains(a)).map(|&(_, b)| b).collect();
            for &node in &frontier {
                distances.entry(node).or_insert(length);
            }
        }
        distances
    }

    fn expected(&self, question: Question, from: Option<u8>) -> Pairs {
        let fits = |&(to, length): &(u8, u8)| match question {
            Question::Reach | Question::Walk => true,
            Question::Open => !self.closed.contains(&to),
            Question::TwoAway => length == 2,
        };
        let sources = from.map_or(0..NODES, |from| from..from + 1);
        sources.flat_map(|a| self.distances(a).into_iter().filter(fits).map(move |(b, _)| (a, b))).collect()
    }

    /// Asks, and asks again in case that was cut short. True if the first saved the second some work.
    fn ask(&self, question: Question, from: Option<u8>, asker: Asker, fate: Fate) -> bool {
        let expected = self.expected(question, from);
        PATIENCE.set(if let Fate::PanicAfter(calls) = fate { Some(calls) } else { None });
        let steps = if let Fate::StopAfter(steps) = fate { steps } else { u64::MAX };
        let first = catch_unwind(AssertUnwindSafe(|| asker(&self.facts, question, from, steps)));
        PATIENCE.set(None);
        match (&first, fate) {
            (Ok((Ok(answers), _)), _) => assert_eq!(*answers, expected),
            (Ok((Err(error), _)), Fate::StopAfter(_)) => assert_eq!(error.kind(), ErrorKind::StepLimit),
            (Err(_), Fate::PanicAfter(_)) => {}
            _ => panic!("{first:?} under {fate:?}"),
        }
        let (second, steps) = asker(&self.facts, question, from, u64::MAX);
        assert_eq!(second, Ok(expected));
        first.is_ok_and(|(_, first_steps)| steps < first_steps)
    }

    /// True if a table served a later query.
    fn live(mut self, history: &[Action], published: &Mutex<Vec<Self>>) -> bool {
        let mut has_served = false;
        for &action in history {
            match action {
                Action::Edge(a, b) if self.edges.remove(&(a, b)) => assert!(self.facts.remove(edge(a, b))),
                Action::Edge(a, b) => assert!(self.edges.insert((a, b)) && self.facts.insert(edge(a, b))),
                Action::Closed(n) if self.closed.remove(&n) => assert!(self.facts.remove(closed(n))),
                Action::Closed(n) => assert!(self.closed.insert(n) && self.facts.insert(closed(n))),
                Action::Unread(n) => assert!(self.facts.insert(unread(n)) || self.facts.remove(unread(n))),
                Action::Publish => published.lock().unwrap().push(self.clone()),
                Action::Adopt(choice) => {
                    let published = published.lock().unwrap();
                    self = published[choice % published.len()].clone();
                }
                Action::SetMemory(bytes) => self.facts.set_table_memory(bytes),
                Action::Ask(question, from, strategy, fate) => {
                    has_served |= self.ask(question, from, STRATEGIES[strategy], fate);
                }
            }
        }
        has_served
    }
}

fn history() -> impl Strategy<Value = Vec<Action>> {
    use prop::sample::select;
    let question = select(&[Question::Reach, Question::Walk, Question::Open, Question::TwoAway][..]);
    let fate =
        prop_oneof![Just(Fate::Finish), (0..40u64).prop_map(Fate::StopAfter), (0..8u8).prop_map(Fate::PanicAfter)];
    let ask = (question, prop::option::weighted(0.8, 0..NODES), 0..STRATEGIES.len(), fate);
    let action = prop_oneof![
        6 => (0..NODES, 0..NODES).prop_map(|(a, b)| Action::Edge(a, b)),
        2 => (0..NODES).prop_map(Action::Closed),
        1 => (0..NODES).prop_map(Action::Unread),
        2 => Just(Action::Publish),
        2 => any::<usize>().prop_map(Action::Adopt),
        1 => select(&[0, 3_000, 1 << 20, 1 << 20][..]).prop_map(Action::SetMemory),
        12 => ask.prop_map(|(question, from, strategy, fate)| Action::Ask(question, from, strategy, fate)),
    ];
    prop::collection::vec(action, 0..60)
}

#[test]
fn a_shared_table_is_never_stale_or_partial() {
    let edges = prop::collection::btree_set((0..NODES, 0..NODES), 3..9);
    let served = check(120, (edges, history(), history()), |(edges, ours, theirs)| {
        let base = Version { facts: edges.iter().map(|&(a, b)| edge(a, b)).collect(), edges, ..Version::default() };
        let published = Mutex::new(vec![base.clone()]);
        Ok(std::thread::scope(|scope| {
            scope.spawn(|| base.clone().live(&theirs, &published));
            base.clone().live(&ours, &published)
        }))
    });
    assert!(served > 50, "a table served a later query in only {served}%");
}
