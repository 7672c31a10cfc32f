//! GCLA, after Olof Torgersson's "Functional Logic Programming in GCLA".
//!
//! A program is a `definition`, which is data, and `rules` with `strategies`, which are relations. An answer is a derivation.

mod definition;
mod paper;
mod rules;
mod show;
mod strategies;

use logic_runtime::Error;
use logic_runtime::prelude::*;

use self::paper::{birds, concise_functions, functions};
use self::rules::{Derivation, Sequent};
use self::strategies::{by_default, eager, fl};

logic! {
    rel about_birds(sequent: Sequent);
    about_birds(Sequent([], 'flies(_)));
    about_birds(Sequent(['flies(_)], 'false));

    rel about_functions(sequent: Sequent);
    about_functions(Sequent([expression], _)) :- expression in [
        'succ(0),
        'plus('s(0), 's(0)),
        'plus('plus('s(0), 0), 's('s(0))),
        'append([0], ['s(0)]),
        'append('append([0], []), ['s(0)]),
        'lazy_append([0], ['s(0)]),
        'f(0),
        'f('s(0)),
        'odd_double('succ(0)),
        'odd_double(0),
    ];
    about_functions(Sequent([], 'not('odd('s('s(0))))));
    about_functions(Sequent(['and('plus(0, 0), 'succ(0))], _));

    rel about_members(sequent: Sequent);
    about_members(Sequent(['succ('succ(0))], _));
    about_members(Sequent([], 'mem('plus('s(0), _), 'append('cons(0, ['s(0)]), ['s('s(0))]))));
}

/// Prints each answer to each question, and the whole derivation of the first.
fn ask(title: &str, questions: Dfs<Sequent>, derive: impl Fn(&Sequent) -> Dfs<Derivation>) -> Result<(), Error> {
    println!("{title}");
    for (number, question) in questions.to_vec()?.iter().enumerate() {
        let derivations = derive(question).to_vec()?;
        println!("?- {question}{}", if derivations.is_empty() { "\n  no" } else { "" });
        for (answer, derivation) in derivations.iter().enumerate() {
            if number + answer == 0 { print!("{derivation}") } else { println!("  {}", derivation.1) }
        }
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    let known = definition::store(query!(|clause| birds(clause)))?;
    ask("Default reasoning", query!(|s| about_birds(s)), |s| query!(&known, |d| by_default(s, d)))?;

    let known = definition::store(query!(|clause| functions(clause)))?;
    ask("\nFunctions, in the calculus FL", query!(|s| about_functions(s)), |s| query!(&known, |d| fl(s, d)))?;

    let known = definition::store(query!(|clause| concise_functions(clause)))?;
    ask("\nWith a rule that evaluates arguments", query!(|s| about_members(s)), |s| query!(&known, |d| eager(s, d)))
}
