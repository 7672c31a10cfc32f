//! What to expect of a search that never ends, or whose order is beside the point.

use logic_runtime::ErrorKind;

use crate::common::{Case, Strategy, sorted};

pub const DFS: &[Strategy] = &[Strategy::Dfs];
pub const BY_COST: &[Strategy] = &[Strategy::Bfs, Strategy::Iddfs];

/// Several times what any search that is said to diverge needs for its last answer.
const PATIENCE: u64 = 1500;

fn texts<A: ToString>(answers: impl IntoIterator<Item = A>) -> Vec<String> {
    answers.into_iter().map(|answer| answer.to_string()).collect()
}

impl Case {
    /// These answers in this order, and then no other until the steps run out.
    #[track_caller]
    pub fn diverges_after<A: ToString>(self, expected: impl IntoIterator<Item = A>) {
        let expected = texts(expected);
        for (strategy, outcome) in self.max_steps(PATIENCE).outcomes() {
            assert_eq!(outcome.answers, expected, "under {strategy:?}");
            assert_eq!(outcome.error.map(|error| error.kind()), Some(ErrorKind::StepLimit), "under {strategy:?}");
        }
    }

    /// No answer until the steps run out.
    #[track_caller]
    pub fn diverges(self) {
        self.diverges_after([""; 0]);
    }

    /// These answers in any order, and no error.
    #[track_caller]
    pub fn gives_in_any_order<A: ToString>(self, expected: impl IntoIterator<Item = A>) {
        let expected = sorted(texts(expected));
        for (strategy, outcome) in self.outcomes() {
            assert_eq!(outcome.error, None, "under {strategy:?}");
            assert_eq!(sorted(outcome.answers), expected, "under {strategy:?}");
        }
    }

    /// Each of these is among the answers.
    #[track_caller]
    pub fn reaches<A: ToString>(self, expected: impl IntoIterator<Item = A>) {
        let expected = texts(expected);
        for (strategy, outcome) in self.outcomes() {
            let missed: Vec<_> = expected.iter().filter(|answer| !outcome.answers.contains(answer)).collect();
            assert!(missed.is_empty(), "{strategy:?} missed {missed:?}: {outcome:?}");
        }
    }

    /// Every strategy but `Iddfs`, which repeats work, takes this many steps in all.
    #[track_caller]
    pub fn takes_steps(self, steps: u64) {
        for (strategy, outcome) in self.outcomes().filter(|(strategy, _)| *strategy != Strategy::Iddfs) {
            assert_eq!((outcome.steps, outcome.error), (steps, None), "under {strategy:?}");
        }
    }
}

/// How an answer of type `Vec<char>` prints.
pub fn chars(text: &str) -> String {
    format!("{:?}", text.chars().collect::<Vec<_>>())
}
