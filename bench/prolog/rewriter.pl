% Innermost rewriting to a normal form, by a walk that knows no operator, and a count of one subterm in the result.
% check: the node counts of the normal forms, and the occurrences of `zero` in each
work :- problem(Term), normalise(Term, Normal), occurrences(zero, Normal, 0, _).
check(V) :- findall([N, Z], (problem(T), normalise(T, U), nodes(U, N), occurrences(zero, U, 0, Z)), V).

normalise(Term, Normal) :-
    compound(Term), !, functor(Term, Name, N), functor(Inner, Name, N),
    normalise_arguments(N, Term, Inner), reduce(Inner, Normal).
normalise(Term, Normal) :- reduce(Term, Normal).

normalise_arguments(0, _, _) :- !.
normalise_arguments(N, Term, Inner) :-
    M is N - 1, arg(N, Term, Old), arg(N, Inner, New), normalise(Old, New), normalise_arguments(M, Term, Inner).

reduce(Term, Normal) :- rule(Term, Next), !, normalise(Next, Normal).
reduce(Term, Term).

occurrences(Part, Part, Before, After) :- !, After is Before + 1.
occurrences(Part, Term, Before, After) :- functor(Term, _, N), occurrences_within(N, Part, Term, Before, After).

occurrences_within(0, _, _, Count, Count) :- !.
occurrences_within(N, Part, Term, Before, After) :-
    M is N - 1, arg(N, Term, Inner), occurrences(Part, Inner, Before, Between),
    occurrences_within(M, Part, Term, Between, After).

rule(two, successor(successor(zero))).
rule(three, successor(two)).
rule(addition(zero, Y), Y).
rule(addition(successor(X), Y), successor(addition(X, Y))).
rule(multiplication(zero, _), zero).
rule(multiplication(successor(X), Y), addition(Y, multiplication(X, Y))).
rule(at_most(zero, _), yes).
rule(at_most(successor(_), zero), no).
rule(at_most(successor(X), successor(Y)), at_most(X, Y)).
rule(concatenate(empty, Ys), Ys).
rule(concatenate(cell(X, Xs), Ys), cell(X, concatenate(Xs, Ys))).
rule(flatten(leaf(X)), cell(X, empty)).
rule(flatten(branch(Left, Right)), concatenate(flatten(Left), flatten(Right))).
rule(sorted(empty), empty).
rule(sorted(cell(X, Xs)), insert(X, sorted(Xs))).
rule(insert(X, empty), cell(X, empty)).
rule(insert(X, cell(Y, Ys)), place(at_most(X, Y), X, Y, Ys)).
rule(place(yes, X, Y, Ys), cell(X, cell(Y, Ys))).
rule(place(no, X, Y, Ys), cell(Y, insert(X, Ys))).
rule(implication(P, Q), disjunction(negation(P), Q)).
rule(negation(negation(P)), P).
rule(negation(conjunction(P, Q)), disjunction(negation(P), negation(Q))).
rule(negation(disjunction(P, Q)), conjunction(negation(P), negation(Q))).
rule(disjunction(conjunction(P, Q), R), conjunction(disjunction(P, R), disjunction(Q, R))).
rule(disjunction(P, conjunction(Q, R)), conjunction(disjunction(P, Q), disjunction(P, R))).

problem(multiplication(addition(two, three), multiplication(two, two))).
problem(sorted(flatten(branch(
    branch(leaf(three), leaf(addition(two, two))), branch(leaf(zero), branch(leaf(two), leaf(zero))))))).
problem(implication(
    conjunction(implication(raining, sheltered), disjunction(raining, equal(temperature, zero))),
    negation(implication(conjunction(sheltered, heated), conjunction(freezing, negation(raining)))))).

nodes([], 0) :- !.
nodes([T|Ts], N) :- !, nodes(T, A), nodes(Ts, B), N is A + B.
nodes(T, N) :- T =.. [_|Ts], nodes(Ts, A), N is A + 1.

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
