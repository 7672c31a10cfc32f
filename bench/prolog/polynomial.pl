% Arithmetic on sparse polynomials, highest power first: powers, a product, a long division and evaluation.
% check: the number of terms of the quotient and of the remainder, and the value of each at 2
work :- summary(_).
check(V) :- summary(V).

summary(figures(QuotientTerms, RemainderTerms, QuotientValue, RemainderValue)) :-
    power([monomial(1, 3), monomial(-2, 1), monomial(1, 0)], 7, A),
    power([monomial(1, 2), monomial(1, 1), monomial(-1, 0)], 6, B),
    multiply(A, B, Product),
    divide(Product, [monomial(1, 6), monomial(-1, 2), monomial(1, 0)], [], Quotient, Remainder),
    length(Quotient, QuotientTerms), length(Remainder, RemainderTerms),
    evaluate(Quotient, 2, QuotientValue), evaluate(Remainder, 2, RemainderValue).

add([], Q, Q).
add([M|P], [], [M|P]).
add([monomial(A, I)|P], [monomial(B, J)|Q], Sum) :-
    ( I > J -> Sum = [monomial(A, I)|Rest], add(P, [monomial(B, J)|Q], Rest)
    ; I < J -> Sum = [monomial(B, J)|Rest], add([monomial(A, I)|P], Q, Rest)
    ; A + B =:= 0 -> add(P, Q, Sum)
    ; C is A + B, Sum = [monomial(C, I)|Rest], add(P, Q, Rest) ).

scale([], _, []).
scale([monomial(A, I)|P], monomial(B, J), [monomial(C, K)|Q]) :- C is A * B, K is I + J, scale(P, monomial(B, J), Q).

multiply([], _, []).
multiply([M|P], Q, Product) :- scale(Q, M, First), multiply(P, Q, Rest), add(First, Rest, Product).

power(P, N, Result) :-
    ( N =:= 0 -> Result = [monomial(1, 0)]
    ; N mod 2 =:= 0 -> M is N // 2, power(P, M, Half), multiply(Half, Half, Result)
    ; M is N - 1, power(P, M, Rest), multiply(P, Rest, Result) ).

% The divisor's leading coefficient is 1.
divide(P, [monomial(1, J)|D], Found, Quotient, Remainder) :-
    ( P = [monomial(A, I)|Lower], I >= J ->
        K is I - J, B is -A, scale(D, monomial(B, K), S), add(Lower, S, Next),
        divide(Next, [monomial(1, J)|D], [monomial(A, K)|Found], Quotient, Remainder)
    ; reverse(Found, Quotient), Remainder = P ).

evaluate(P, X, Value) :- coefficients(P, Rising), reverse(Rising, Falling), horner(Falling, X, 0, Value).

% Of every power, lowest first.
coefficients([], []).
coefficients([monomial(A, I)|P], Dense) :-
    ( P = [monomial(_, J)|_] -> Gap is I - J - 1 ; Gap = I ),
    coefficients(P, Lower), pad(Gap, [A], Higher), append(Lower, Higher, Dense).

pad(N, List, Padded) :- ( N > 0 -> M is N - 1, pad(M, [0|List], Padded) ; Padded = List ).

horner([], _, Value, Value).
horner([A|Rest], X, SoFar, Value) :- Next is SoFar * X + A, horner(Rest, X, Next, Value).

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
