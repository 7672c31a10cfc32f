//! Innermost rewriting to a normal form, by a walk that knows no operator, and a count of one subterm in the result.

use logic_runtime::Error;
use logic_runtime::lists::length;
use logic_runtime::prelude::*;
use logic_runtime::terms::{arg, arity, functor, is_compound};

use super::{nodes, rep};

logic! {
    pub rel work();
    work() :- problem(term), normalise(term, normal), occurrences('zero, normal, 0, _);

    // `length` and `functor` stand where Prolog's `functor/3` makes a structure of new variables.
    rel normalise(term, normal);
    normalise(term, normal) :-
        is_compound(term), !, functor(term, name, _), arity(term, n), length(fresh, n), functor(inner, name, fresh),
        normalise_arguments(n, term, inner), reduce(inner, normal);
    normalise(term, normal) :- reduce(term, normal);

    rel normalise_arguments(n: usize, term: Term, inner: Term);
    normalise_arguments(0, _, _) :- !;
    normalise_arguments(n, term, inner) :-
        m == n - 1, arg(m, term, old), arg(m, inner, new), normalise(old, new), normalise_arguments(m, term, inner);

    rel reduce(term, normal);
    reduce(term, normal) :- rule(term, next), !, normalise(next, normal);
    reduce(term, term);

    rel occurrences(part, term, before, after);
    occurrences(part, part, before, after) :- !, after == before + 1;
    occurrences(part, term, before, after) :- arity(term, n), occurrences_within(n, part, term, before, after);

    rel occurrences_within(n: usize, part: Term, term: Term, before: i64, after: i64);
    occurrences_within(0, _, _, count, count) :- !;
    occurrences_within(n, part, term, before, after) :-
        m == n - 1, arg(m, term, inner), occurrences(part, inner, before, between),
        occurrences_within(m, part, term, between, after);

    rel rule(pattern, replacement);
    rule('two, 'successor('successor('zero)));
    rule('three, 'successor('two));
    rule('addition('zero, y), y);
    rule('addition('successor(x), y), 'successor('addition(x, y)));
    rule('multiplication('zero, _), 'zero);
    rule('multiplication('successor(x), y), 'addition(y, 'multiplication(x, y)));
    rule('at_most('zero, _), 'yes);
    rule('at_most('successor(_), 'zero), 'no);
    rule('at_most('successor(x), 'successor(y)), 'at_most(x, y));
    rule('concatenate('empty, ys), ys);
    rule('concatenate('cell(x, xs), ys), 'cell(x, 'concatenate(xs, ys)));
    rule('flatten('leaf(x)), 'cell(x, 'empty));
    rule('flatten('branch(left, right)), 'concatenate('flatten(left), 'flatten(right)));
    rule('sorted('empty), 'empty);
    rule('sorted('cell(x, xs)), 'insert(x, 'sorted(xs)));
    rule('insert(x, 'empty), 'cell(x, 'empty));
    rule('insert(x, 'cell(y, ys)), 'place('at_most(x, y), x, y, ys));
    rule('place('yes, x, y, ys), 'cell(x, 'cell(y, ys)));
    rule('place('no, x, y, ys), 'cell(y, 'insert(x, ys)));
    rule('implication(p, q), 'disjunction('negation(p), q));
    rule('negation('negation(p)), p);
    rule('negation('conjunction(p, q)), 'disjunction('negation(p), 'negation(q)));
    rule('negation('disjunction(p, q)), 'conjunction('negation(p), 'negation(q)));
    rule('disjunction('conjunction(p, q), r), 'conjunction('disjunction(p, r), 'disjunction(q, r)));
    rule('disjunction(p, 'conjunction(q, r)), 'conjunction('disjunction(p, q), 'disjunction(p, r)));

    rel problem(term);
    problem('multiplication('addition('two, 'three), 'multiplication('two, 'two)));
    problem('sorted('flatten('branch(
        'branch('leaf('three), 'leaf('addition('two, 'two))),
        'branch('leaf('zero), 'branch('leaf('two), 'leaf('zero)))))));
    problem('implication(
        'conjunction('implication('raining, 'sheltered), 'disjunction('raining, 'equal('temperature, 'zero))),
        'negation('implication('conjunction('sheltered, 'heated), 'conjunction('freezing, 'negation('raining))))));

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let results: Answers<S, (Term, i64)> =
        query!(|normal, zeros| problem(_t), normalise(_t, normal), occurrences('zero, normal, 0, zeros));
    let results: Vec<_> = results.to_vec()?.iter().map(|(normal, zeros)| [nodes(normal), *zeros]).collect();
    Ok(format!("{results:?}"))
}
