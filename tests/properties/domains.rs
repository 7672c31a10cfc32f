//! On random models, `within` with `label` finds what trying every value finds.

use logic_runtime::ErrorKind;
use logic_runtime::fd::{all_different, count, element, label, label_in_order, maximize, minimize, total, weighted};
use logic_runtime::prelude::*;
use proptest::prelude::*;
use proptest::sample::select;

use crate::check;
use crate::common::{ALL, Limits, Outcome, Strategy as Named, sorted};

macro_rules! forms {
    ($($name:ident)*) => {
        /// A constraint on three operands.
        #[derive(Logic, Clone, Copy, Debug)]
        enum Form { $($name),* }

        const FORMS: &[Form] = &[$(Form::$name),*];
    };
}

forms! {
    Equal Differ Less AtMost Sum Apart Linear LinearLess LinearDiffer BothSides Named
    Product Square Quotient Remainder Mixed PairsDiffer Either Negated AllDifferent Element Count
}

const VARIABLES: usize = 4;

/// A goal of a model. An operand is a variable, by its number, or else a constant.
#[derive(Clone, Debug)]
enum Step<T> {
    Domain(usize, T, T),
    Constrain(Form, [Result<usize, T>; 3]),
    Label(bool),
}

/// Domains of a few values around some of the `centres`, and constraints, in any order.
fn models<T: Copy + std::fmt::Debug + 'static>(
    centres: &'static [T],
    moved: fn(T, i8) -> T,
) -> impl Strategy<Value = Vec<Step<T>>> {
    let constant = (select(centres), -3..=6i8).prop_map(move |(centre, by)| moved(centre, by));
    let operand = prop_oneof![4 => (0..VARIABLES).prop_map(Ok), 1 => constant.prop_map(Err)];
    let constraint = (select(FORMS), [operand.clone(), operand.clone(), operand]);
    let domains = prop::collection::vec((select(centres), -3..=1i8, 1..=4i8), VARIABLES);
    (domains, prop::collection::vec(constraint, 1..=4), any::<bool>()).prop_flat_map(
        move |(domains, constraints, order)| {
            let domains = domains.into_iter().enumerate();
            let domains =
                domains.map(|(at, (centre, low, high))| Step::Domain(at, moved(centre, low), moved(centre, high)));
            let constraints = constraints.into_iter().map(|(form, operands)| Step::Constrain(form, operands));
            Just(Vec::from_iter(domains.chain(constraints).chain([Step::Label(order)]))).prop_shuffle()
        },
    )
}

/// The interpreter of models over one integer type, and the properties.
macro_rules! over {
    ($($module:ident: $int:ident around $centres:expr;)*) => {$(mod $module {
        use super::*;

        #[derive(Logic, Clone, Debug)]
        enum Operand {
            Variable(usize),
            Constant($int),
        }

        #[derive(Logic, Clone, Debug)]
        enum Goal {
            Within(usize, $int, $int),
            In(usize, $int, $int),
            Holds(Form, Operand, Operand, Operand),
            Label(bool),
        }

        logic! {
            rel solve(goals: Vec<Goal>, xs: Vec<$int>);
            solve([], [_, _, _, _]);
            solve([goal, ..goals], xs) :- xs == [_, _, _, _], step(goal, xs), solve(goals, xs);

            rel step(goal: Goal, xs: Vec<$int>);
            step(Goal::Within(at, low, high), xs) :- nth(at, xs) within low..=high;
            step(Goal::In(at, low, high), xs) :- nth(at, xs) in low..=high;
            step(Goal::Holds(form, a, b, c), xs) :- holds(form, value(a, xs), value(b, xs), value(c, xs));
            step(Goal::Label(true), xs) :- label_in_order(xs);
            step(Goal::Label(false), xs) :- label(xs);

            fun nth(at: usize, xs: Vec<$int>) -> $int;
            nth(0, [x, .._]) = x;
            nth(at, [_, ..xs]) = x :- at > 0, x == nth(at - 1, xs);

            fun value(operand: Operand, xs: Vec<$int>) -> $int;
            value(Operand::Variable(at), xs) = nth(at, xs);
            value(Operand::Constant(n), _) = n;

            rel holds(form: Form, a: $int, b: $int, c: $int);
            holds(Form::Equal, a, a, _);
            holds(Form::Differ, a, b, _) :- a != b;
            holds(Form::Less, a, b, _) :- a < b;
            holds(Form::AtMost, a, b, _) :- b >= a;
            holds(Form::Sum, a, b, a + b);
            holds(Form::Apart, a, b, _) :- a != b + 1;
            holds(Form::Linear, a, b, c) :- 3 * a - b * 2 + 1 == c;
            holds(Form::LinearLess, a, b, c) :- 2 * (a + b) > c + a;
            holds(Form::LinearDiffer, a, b, c) :- a + 2 * b != c - 1;
            holds(Form::BothSides, a, b, c) :- a + b == c + 2;
            holds(Form::Named, a, b, c) :- d == a - b, d != 1, d <= c;
            holds(Form::Product, a, b, c) :- a * b == c;
            holds(Form::Square, a, b, c) :- a * a >= b + c;
            holds(Form::Quotient, a, b, c) :- a / b == c;
            holds(Form::Remainder, a, b, c) :- a % b == c;
            holds(Form::Mixed, a, b, c) :- a / 2 + b % 3 < c * b;
            holds(Form::PairsDiffer, a, b, c) :- (a, b) != (b, c);
            holds(Form::Either, a, b, c) :- a < b | a == c;
            holds(Form::Negated, a, b, c) :- not (a <= b, b <= c);
            holds(Form::AllDifferent, a, b, c) :- all_different([a, b, c]);
            holds(Form::Element, a, b, c) :- element(at, [a, 2, b], c), label([at]);
            holds(Form::Count, a, b, c) :- count(a, [b, c, 1], n), n % 2 == 1;
        }

        fn goal(step: &Step<$int>) -> Goal {
            let operand = |operand: Result<usize, $int>| operand.map_or_else(Operand::Constant, Operand::Variable);
            match *step {
                Step::Domain(at, low, high) => Goal::Within(at, low, high),
                Step::Constrain(form, [a, b, c]) => Goal::Holds(form, operand(a), operand(b), operand(c)),
                Step::Label(is_in_order) => Goal::Label(is_in_order),
            }
        }

        /// Before its `within`, a variable may meet a value for which arithmetic fails, or be labelled over a vast range.
        fn domains_first(goals: &[Goal]) -> Vec<Goal> {
            let mut goals = goals.to_vec();
            goals.sort_by_key(|goal| !matches!(goal, Goal::Within(..)));
            goals
        }

        fn constraints(goals: &[Goal]) -> impl Iterator<Item = Goal> {
            goals.iter().filter(|goal| matches!(goal, Goal::Holds(..))).cloned()
        }

        /// The answers with `in` for `within`, ascending, and whether arithmetic fails for some of the values.
        fn by_trying(goals: &[Goal]) -> (Vec<Vec<$int>>, bool) {
            let ranges = goals.iter().filter_map(|goal| match *goal {
                Goal::Within(at, low, high) => Some(Goal::In(at, low, high)),
                _ => None,
            });
            let (ranges, mut answers, mut has_errors) = (Vec::from_iter(ranges), Vec::new(), false);
            let singles = Vec::from_iter(constraints(goals).map(|goal| vec![goal]));
            for xs in sorted(query!(|xs| solve(ranges, xs)).dfs().to_vec().unwrap()) {
                let proofs = singles.iter().map(|single| query!(|| solve(single, xs)).dfs().to_vec().map(|all| all.len()));
                match proofs.collect::<Result<Vec<usize>, _>>() {
                    Ok(counts) => answers.extend(vec![xs; counts.iter().product()]),
                    Err(_) => has_errors = true,
                }
            }
            (answers, has_errors)
        }

        fn models() -> impl Strategy<Value = (Vec<Goal>, Named)> {
            let moved = |centre: $int, by: i8| match by.unsigned_abs() as $int {
                distance if by < 0 => centre.saturating_sub(distance),
                distance => centre.saturating_add(distance),
            };
            (super::models(const { &$centres }, moved).prop_map(|steps| steps.iter().map(goal).collect()), select(ALL))
        }

        #[test]
        fn labelling_gives_the_answers_of_in() {
            let answered = check(150, models(), |(goals, strategy)| {
                let (expected, has_errors) = by_trying(&goals);
                let expected = sorted(Vec::from_iter(expected.iter().map(|xs| format!("{xs:?}"))));
                let run = |goals: &[Goal]| Limits::DEFAULT.run_under(strategy, query!(|xs| solve(goals, xs)));
                let Outcome { answers, error, .. } = match run(&goals) {
                    Outcome { error: Some(error), .. } if matches!(error.kind(), ErrorKind::Arithmetic | ErrorKind::StepLimit) => run(&domains_first(&goals)),
                    outcome => outcome,
                };
                if let Some(error) = error {
                    prop_assert!(has_errors && error.kind() == ErrorKind::Arithmetic, "{}", error);
                    prop_assert!(answers.iter().all(|answer| expected.contains(answer)), "{:?}", answers);
                    return Ok(false);
                }
                prop_assert_eq!(&sorted(answers), &expected);
                Ok(!expected.is_empty())
            });
            assert!(answered > 10, "only {answered}% had answers");
        }

        #[test]
        fn an_optimum_is_the_first_of_the_best_answers() {
            let answered = check(60, (models(), 0..VARIABLES), |((goals, strategy), at)| {
                let mut goals = domains_first(&goals);
                let (all, has_errors) = by_trying(&goals);
                if has_errors {
                    return Ok(false);
                }
                // What waits from outside could not choose inside the committed choice.
                goals.retain(|goal| !matches!(goal, Goal::Label(_)));
                let (inside, outside): (Vec<Goal>, Vec<Goal>) =
                    goals.into_iter().partition(|goal| matches!(goal, Goal::Holds(Form::Element, ..)));
                let least = query!(|xs| solve(outside, xs), minimize(nth(at, xs), || (label_in_order(xs), solve(inside, xs))));
                let most = query!(|xs| solve(outside, xs), maximize(nth(at, xs), || (label_in_order(xs), solve(inside, xs))));
                let values = || all.iter().map(|xs| xs[at]);
                for (search, best) in [(least, values().min()), (most, values().max())] {
                    let Outcome { answers, error, .. } = Limits::DEFAULT.run_under(strategy, search);
                    prop_assert_eq!(error, None);
                    let best = all.iter().filter(|xs| Some(xs[at]) == best).map(|xs| format!("{xs:?}"));
                    let best = Vec::from_iter(best);
                    // A disjunction outside gives an optimum for each of its branches.
                    let is_split = outside.iter().any(|goal| matches!(goal, Goal::Holds(Form::Either, ..)));
                    prop_assert!(best.first().is_none_or(|first| answers.contains(first)), "{:?}", answers);
                    prop_assert!(is_split || answers.len() == best.len().min(1), "{:?}", answers);
                }
                Ok(!all.is_empty())
            });
            assert!(answered > 5, "only {answered}% had an optimum");
        }
    })*};
}

over! {
    small: i64 around [0, 0, 2];
    bytes: i8 around [0, 0, 0, 11, 63, i8::MIN, i8::MAX];
    large: i64 around [0, 0, 0, 0, 1 << 57, 1 << 59, (1 << 62) - 1, -1 << 62, i64::MIN, i64::MAX];
    widest: u128 around [3, 3, 3, 3, 1 << 64, 1 << 127, u128::MAX];
}

#[test]
fn sums_agree_with_trying_every_value() {
    let terms = prop::collection::vec((-4..=4i64, 0..3usize), 0..6);
    let answered = check(100, (terms, -9..=9i64, select(ALL)), |(terms, limit, strategy)| {
        let (weights, places): (Vec<i64>, Vec<usize>) = terms.into_iter().unzip();
        let search = query!(|xs| xs == [_a, _b, _c], _a within -2..=2, _b within 0..=3, _c within -5..0, picks(places, xs, _list),
            weighted(weights, _list, limit), total(xs, _sum), _sum != 0, label(xs));
        let all = (-2..=2).flat_map(|a| (0..=3).flat_map(move |b| (-5..0).map(move |c| [a, b, c])));
        let weigh = |xs: &[i64; 3]| weights.iter().zip(&places).map(|(weight, &at)| weight * xs[at]).sum::<i64>();
        let expected = all.filter(|xs| weigh(xs) == limit && xs.iter().sum::<i64>() != 0);
        let expected = sorted(Vec::from_iter(expected.map(|xs| format!("{xs:?}"))));
        let Outcome { answers, error, .. } = Limits::DEFAULT.run_under(strategy, search);
        prop_assert_eq!((&sorted(answers), error), (&expected, None));
        Ok(!expected.is_empty())
    });
    assert!(answered > 20, "only {answered}% had answers");
}

logic! {
    rel picks(places: Vec<usize>, xs: Vec<i64>, list: Vec<i64>);
    picks([], _, []);
    picks([at, ..places], xs, [x, ..list]) :- element(at, xs, x), picks(places, xs, list);
}
