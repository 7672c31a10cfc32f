% SWI only. Parses a file of JSON (integers, strings without escapes, arrays, objects) into a
% tree and weighs it. Run: swipl -O -g "main('input.json')" -t halt json.pl
document(V) --> blanks, value(V).

value(object(Ms)) --> "{", !, blanks, members(Ms), "}", blanks.
value(array(Vs)) --> "[", !, blanks, elements(Vs), "]", blanks.
value(text(Cs)) --> "\"", !, characters(Cs), blanks.
value(number(N)) --> digit(D), digits(D, N), blanks.

members([M|Ms]) --> pair(M), !, more_members(Ms).
members([]) --> [].

more_members([M|Ms]) --> ",", !, blanks, pair(M), more_members(Ms).
more_members([]) --> [].

pair(K-V) --> "\"", characters(K), blanks, ":", blanks, value(V).

elements([V|Vs]) --> value(V), !, more_elements(Vs).
elements([]) --> [].

more_elements([V|Vs]) --> ",", !, blanks, value(V), more_elements(Vs).
more_elements([]) --> [].

characters([]) --> "\"", !.
characters([C|Cs]) --> [C], characters(Cs).

digits(A, N) --> digit(D), !, { B is 10 * A + D }, digits(B, N).
digits(N, N) --> [].

digit(D) --> [C], { C >= 0'0, C =< 0'9, D is C - 0'0 }.

blanks --> " ", !, blanks.
blanks --> "\n", !, blanks.
blanks --> [].

% Each number counts as itself and each string value as 1.
weigh(number(N), A, W) :- W is A + N.
weigh(text(_), A, W) :- W is A + 1.
weigh(array(Vs), A, W) :- weigh_elements(Vs, A, W).
weigh(object(Ms), A, W) :- weigh_members(Ms, A, W).

weigh_elements([], W, W).
weigh_elements([V|Vs], A, W) :- weigh(V, A, B), weigh_elements(Vs, B, W).

weigh_members([], W, W).
weigh_members([_-V|Ms], A, W) :- weigh(V, A, B), weigh_members(Ms, B, W).

main(File) :-
    read_file_to_string(File, Text, []), statistics(process_cputime, T0),
    string_codes(Text, Codes), document(V, Codes, []), weigh(V, 0, W),
    statistics(process_cputime, T1), T is T1 - T0,
    format("answer=~d cpu=~6f~n", [W, T]).
