% A meta-interpreter with negation and arithmetic, over five small programs whose clauses are held as terms.
% check: every answer to the five questions
work :- question(Goal, _), solve(Goal).
check(V) :- findall(Answer, (question(Goal, Answer), solve(Goal)), V).

solve(not(Goal)) :- !, \+ solve(Goal).
solve(less(A, B)) :- !, A < B.
solve(at_most(A, B)) :- !, A =< B.
solve(sum(A, B, C)) :- !, C is A + B.
solve(Goal) :- definition(Goal, Body), solve_all(Body).

solve_all([]).
solve_all([Goal|Goals]) :- solve(Goal), solve_all(Goals).

question(insertion_sort([31, 4, 15, 92, 65, 35, 8, 97, 9, 32, 38, 46, 26, 43], Sorted), Sorted).
question(count_moves(6, Count), Count).
question(factorial_of(successor(successor(successor(successor(zero)))), Value), Value).
question(distance(harbour, observatory, Length), Length).
question(subset_sum([3, 5, 6, 7, 11, 13, 17], 31, Chosen), Chosen).

definition(concatenate([], Ys, Ys), []).
definition(concatenate([X|Xs], Ys, [X|Zs]), [concatenate(Xs, Ys, Zs)]).
definition(element(X, [X|_]), []).
definition(element(X, [_|Xs]), [element(X, Xs)]).
definition(size([], 0), []).
definition(size([_|Xs], N), [size(Xs, M), sum(M, 1, N)]).
definition(insertion_sort([], []), []).
definition(insertion_sort([X|Xs], Sorted), [insertion_sort(Xs, Rest), insert(X, Rest, Sorted)]).
definition(insert(X, [], [X]), []).
definition(insert(X, [Y|Ys], [X, Y|Ys]), [at_most(X, Y)]).
definition(insert(X, [Y|Ys], [Y|Zs]), [less(Y, X), insert(X, Ys, Zs)]).
definition(count_moves(Discs, Count), [transfer(Discs, left, right, middle, Moves), size(Moves, Count)]).
definition(transfer(0, _, _, _, []), []).
definition(transfer(N, From, To, Spare, Moves), [
    less(0, N), sum(N, -1, M), transfer(M, From, Spare, To, Before), transfer(M, Spare, To, From, After),
    concatenate(Before, [carry(From, To)|After], Moves)
]).
definition(addition(zero, Y, Y), []).
definition(addition(successor(X), Y, successor(Z)), [addition(X, Y, Z)]).
definition(multiplication(zero, _, zero), []).
definition(multiplication(successor(X), Y, Z), [multiplication(X, Y, W), addition(Y, W, Z)]).
definition(factorial(zero, successor(zero)), []).
definition(factorial(successor(N), F), [factorial(N, G), multiplication(successor(N), G, F)]).
definition(numeral(zero, 0), []).
definition(numeral(successor(X), N), [numeral(X, M), sum(M, 1, N)]).
definition(factorial_of(N, Value), [factorial(N, F), numeral(F, Value)]).
definition(street(harbour, market, 4), []).
definition(street(harbour, lighthouse, 7), []).
definition(street(market, cathedral, 3), []).
definition(street(market, university, 6), []).
definition(street(lighthouse, university, 5), []).
definition(street(cathedral, university, 2), []).
definition(street(cathedral, observatory, 9), []).
definition(street(university, observatory, 4), []).
definition(adjacent(A, B, Length), [street(A, B, Length)]).
definition(adjacent(A, B, Length), [street(B, A, Length)]).
definition(distance(From, To, Length), [journey(From, To, [From], Length)]).
definition(journey(To, To, _, 0), []).
definition(journey(From, To, Seen, Length), [
    adjacent(From, Next, First), not(element(Next, Seen)), journey(Next, To, [Next|Seen], Rest),
    sum(First, Rest, Length)
]).
definition(subset([], [], 0), []).
definition(subset([X|Xs], [X|Ys], Total), [subset(Xs, Ys, Rest), sum(X, Rest, Total)]).
definition(subset([_|Xs], Ys, Total), [subset(Xs, Ys, Total)]).
definition(subset_sum(Numbers, Total, Chosen), [subset(Numbers, Chosen, Total)]).

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
