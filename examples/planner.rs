//! Measures four litres with a three-litre and a five-litre jug.
//!
//! The same query gives some plan as `Dfs`, and a shortest plan as `Bfs`.

use logic_runtime::lists::member;
use logic_runtime::prelude::*;

#[derive(Logic, Debug)]
struct Jugs {
    small: u8,
    big: u8,
}

#[derive(Logic, Debug)]
enum Move {
    FillSmall,
    FillBig,
    EmptySmall,
    EmptyBig,
    SmallIntoBig,
    BigIntoSmall,
}

logic! {
    rel effect(action: Move, before: Jugs, after: Jugs);
    effect(Move::FillSmall, Jugs { big, .. }, Jugs { small: 3, big });
    effect(Move::FillBig, Jugs { small, .. }, Jugs { small, big: 5 });
    effect(Move::EmptySmall, Jugs { big, .. }, Jugs { small: 0, big });
    effect(Move::EmptyBig, Jugs { small, .. }, Jugs { small, big: 0 });
    effect(Move::SmallIntoBig, Jugs { small, big }, Jugs { small: small - poured, big: big + poured }) :-
        poured == { small.min(5 - big) };
    effect(Move::BigIntoSmall, Jugs { small, big }, Jugs { small: small + poured, big: big - poured }) :-
        poured == { big.min(3 - small) };

    /// `steps` lead from `now` to `goal`, and never back to a state in `seen`.
    rel plan(now: Jugs, goal: Jugs, seen: Vec<Jugs>, steps: Vec<(Move, Jugs)>);
    plan(goal, goal, _, []);
    plan(now, goal, seen, [(action, next), ..steps]) :-
        effect(action, now, next), not member(next, [now, ..seen]), plan(next, goal, [now, ..seen], steps);
}

fn four_litres<S: Search>() -> Answers<S, Vec<(Move, Jugs)>> {
    query!(|steps| plan(Jugs { small: 0, big: 0 }, Jugs { big: 4, .. }, [], steps))
}

fn print(title: &str, plan: Option<Vec<(Move, Jugs)>>) {
    let Some(steps) = plan else { return println!("{title}: no plan") };
    println!("{title}: {} moves", steps.len());
    for (action, Jugs { small, big }) in steps {
        println!("  {small} {big}  after {action:?}");
    }
}

fn main() -> Result<(), logic_runtime::Error> {
    let any: Dfs<_> = four_litres();
    print("Depth-first", any.first()?);

    let shortest: Bfs<_> = four_litres();
    print("Breadth-first", shortest.first()?);
    Ok(())
}
