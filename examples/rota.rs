//! Finds the cheapest fortnight of on-call duty. Who there is, what they cost and when they are away are facts.

use logic_runtime::fd::{count, element, label, minimize, total};
use logic_runtime::lists::{all, map};
use logic_runtime::prelude::*;

const DAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

logic! {
    /// Teams are numbered from 0, in the order of these facts.
    facts team(number: usize, weekday_fee: i64, weekend_fee: i64);
    facts most_days(team: usize, days: usize);
    facts away(team: usize, day: usize);

    /// `duties` has the team for each day.
    rel cheapest(days: usize, duties: Vec<usize>, cost: i64);
    cheapest(days, duties, cost) :-
        map(duty(..), [day for day in 0..days], duties), rested(duties), fair(duties),
        priced(duties, 0, fees), total(fees, cost),
        minimize(cost, || label(duties));

    rel duty(day: usize, on_call: usize);
    duty(day, on_call) :-
        on_call within 0..[n for team(n, _, _)].count(),
        all(|absent| on_call != absent, [n for away(n, day)]);

    /// Two free days follow each duty.
    rel rested(duties: Vec<usize>);
    rested([a, b]) :- a != b;
    rested([a, b, c, ..later]) :- a != b, a != c, rested([b, c, ..later]);

    rel fair(duties: Vec<usize>);
    fair(duties) :- all(within_limit(duties, ..), [(n, days) for most_days(n, days)]);

    rel within_limit(duties: Vec<usize>, limit: (usize, usize));
    within_limit(duties, (team, most)) :- count(team, duties, days), days <= most;

    rel priced(duties: Vec<usize>, day: usize, fees: Vec<i64>);
    priced([], _, []);
    priced([on_call, ..later], day, [fee, ..fees]) :-
        element(on_call, fees_on(day), fee), priced(later, day + 1, fees);

    fun fees_on(day: usize) -> Vec<i64>;
    fees_on(day) = [fee for team(_, fee, _)] :- day % 7 < 5;
    fees_on(day) = [fee for team(_, _, fee)] :- day % 7 >= 5;
}

fn main() -> Result<(), logic_runtime::Error> {
    let teams = [
        ("North", 100, 180, 4),
        ("East", 110, 150, 3),
        ("South", 120, 200, 4),
        ("West", 140, 160, 4),
        ("Agency", 210, 260, 14),
    ];
    let mut facts = Facts::new();
    for (number, &(_, weekday_fee, weekend_fee, most)) in teams.iter().enumerate() {
        facts.insert(team(number, weekday_fee, weekend_fee));
        facts.insert(most_days(number, most));
    }
    for (number, day) in [(0, 2), (0, 3), (0, 4), (1, 5), (1, 6), (2, 8), (2, 9), (3, 8), (3, 12)] {
        facts.insert(away(number, day));
    }

    let best = query!(&facts, |duties, cost| cheapest(14, duties, cost)).dfs().first()?;
    let Some((duties, cost)) = best else {
        println!("No rota meets the rules.");
        return Ok(());
    };
    for (day, on_call) in DAYS.iter().cycle().zip(duties) {
        println!("{day} {}", teams[on_call].0);
    }
    println!("Cost: {cost}");
    Ok(())
}
