//! Calls that try the modes which the analysis infers for a program.

pub use analyser::{Determinism, Mode};

use crate::random::Random;
use crate::syntax::{Program, Query, Sort, Term};

const CALLS_PER_MODE: usize = 12;

/// A call with ground inputs. The variable of each other argument has that argument's number.
pub struct Trial {
    pub query: Query,
    /// Those arguments are distinct variables. Otherwise some are patterns or values.
    pub is_plain: bool,
}

fn ground(random: &mut Random, sort: Sort, depth: usize) -> Term {
    let (stops, deeper) = (depth == 0 || random.percent(30), depth.saturating_sub(1));
    match sort {
        Sort::Any => {
            let sort = random.pick(&[Sort::Int, Sort::List, Sort::Pair, Sort::Tree]);
            ground(random, sort, depth)
        }
        Sort::Int => Term::Int(random.pick(&[-2, -1, 0, 0, 1, 1, 2, 2, 3])),
        Sort::List if stops => Term::Nil,
        Sort::List => Term::cons(ground(random, Sort::Int, 0), ground(random, sort, deeper)),
        Sort::Pair => Term::Pair(Box::new([(); 2].map(|()| ground(random, Sort::Int, 0)))),
        Sort::Tree if stops => Term::Tree("Tip", Vec::new()),
        Sort::Tree if random.percent(40) => Term::Tree("Leaf", vec![ground(random, Sort::Int, 0)]),
        Sort::Tree => Term::Tree("Node", (0..2).map(|_| ground(random, sort, deeper)).collect()),
    }
}

impl Program {
    /// Each mode of each entry, with some calls in that mode.
    pub fn trials(&self, seed: u64) -> Vec<(Mode, Vec<Trial>)> {
        let (modes, random) = (
            analyser::infer(&self.rust).unwrap_or_else(|error| panic!("{error} in\n{}", self.rust)),
            &mut Random::new(seed, 0),
        );
        let with_trials = modes.into_iter().filter_map(|mode| {
            let entry = self.entries.iter().find(|entry| entry.name == mode.relation)?;
            let trials = (0..CALLS_PER_MODE).map(|number| {
                let is_plain = number % 4 != 3;
                let args = entry.sorts.iter().enumerate().map(|(at, &sort)| match sort {
                    // An untyped relation may be given anything.
                    _ if mode.inputs.contains(&at) && !self.typed && random.percent(10) => ground(random, Sort::Any, 2),
                    _ if mode.inputs.contains(&at) => ground(random, sort, 3),
                    Sort::List if !is_plain && random.percent(50) => {
                        Term::cons(ground(random, Sort::Int, 0), Term::Var(at))
                    }
                    _ if !is_plain && random.percent(50) => ground(random, sort, 1),
                    _ => Term::Var(at),
                });
                Trial {
                    query: Query { variables: entry.sorts.len(), calls: vec![(entry.name.clone(), args.collect())] },
                    is_plain,
                }
            });
            let trials = trials.collect();
            Some((mode, trials))
        });
        with_trials.collect()
    }
}
