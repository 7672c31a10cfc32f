% A matcher for nested lists, with named element and segment variables: every match of eight patterns in six texts.
% check: the number of matches of each pattern
work :- pattern(P), subject(S), matches(P, S, [], _).
check(V) :- findall(N, (pattern(P), findall(B, (subject(S), matches(P, S, [], B)), Bs), length(Bs, N)), V).

matches([], [], Bindings, Bindings).
matches([segment(Name)|Patterns], Items, Before, After) :-
    lookup(Name, Before, Run), !, app(Run, Rest, Items), matches(Patterns, Rest, Before, After).
matches([segment(Name)|Patterns], Items, Before, After) :-
    !, app(Run, Rest, Items), matches(Patterns, Rest, [binding(Name, Run)|Before], After).
matches([Pattern|Patterns], [Item|Items], Before, After) :-
    matches_one(Pattern, Item, Before, Between), matches(Patterns, Items, Between, After).

matches_one(literal(Item), Item, Bindings, Bindings).
matches_one(element(Name), Item, Before, After) :-
    ( lookup(Name, Before, Value) -> Value = Item, After = Before
    ; After = [binding(Name, Item)|Before] ).
matches_one(restricted(Name, Kind), Item, Before, After) :-
    has_kind(Kind, Item), matches_one(element(Name), Item, Before, After).
matches_one(alternatives(First, _), Item, Before, After) :- matches_one(First, Item, Before, After).
matches_one(alternatives(_, Second), Item, Before, After) :- matches_one(Second, Item, Before, After).
matches_one(nested(Patterns), group(Items), Before, After) :- matches(Patterns, Items, Before, After).

has_kind(number, Item) :- integer(Item).
has_kind(word, Item) :- atom(Item).

lookup(Name, [binding(Name, Found)|_], Value) :- !, Value = Found.
lookup(Name, [_|Bindings], Value) :- lookup(Name, Bindings, Value).

app([], Back, Back).
app([X|Front], Back, [X|Both]) :- app(Front, Back, Both).

pattern([segment(opening), literal(remember), segment(memory)]).
pattern([segment(opening), element(repeated), segment(between), element(repeated), segment(closing)]).
pattern([segment(refrain), segment(between), segment(refrain)]).
pattern([segment(opening), element(first), segment(phrase), element(first), segment(phrase), segment(closing)]).
pattern([segment(opening), restricted(quantity, number), restricted(measure, word), segment(closing)]).
pattern([segment(opening), alternatives(literal(yesterday), literal(tomorrow)), segment(closing)]).
pattern([
    segment(opening), nested([segment(before), element(shared), segment(after)]), segment(between),
    nested([segment(earlier), element(shared), segment(later)]), segment(closing)
]).
pattern([segment(subject), literal(and), segment(object), literal(and), segment(closing)]).

subject([i, remember, that, yesterday, you, promised, to, remember, everything, i, remember]).
subject([tomorrow, and, tomorrow, and, tomorrow, the, orchestra, rehearses, until, tomorrow]).
subject([combine, 200, grams, of, chocolate, and, 3, tablespoons, of, butter, and, 2, eggs]).
subject([multiply, group([add, width, margin, 2]), group([add, height, margin, 2]), group([negate, width])]).
subject([over, the, mountain, over, the, mountain, and, through, the, valley, over, the, mountain]).
subject([whenever, group([pressure, exceeds, 40]), otherwise, group([temperature, exceeds, 40]), 5, warnings]).

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
