% The meaning of the generated goals in SWI-Prolog, and a driver that prints each query's answers.
:- set_prolog_flag(occurs_check, true).
:- style_check(-singleton), style_check(-no_effect), style_check(-var_branches).
:- use_module([library(aggregate), library(apply), library(dif), library(lists), library(when)]).
:- discontiguous query/2.
:- create_prolog_flag(inference_limit, 50000, []).

% Waiting. The global `waiting` lists goal(Done, Kind, Condition), newest first. A goal of kind
% `choice` may have several answers, and a `step` has at most one.

wait(_, Condition, Goal) :- call(Condition), !, call(Goal).
wait(Kind, Condition, Goal) :-
    nb_setval(waited, true),
    b_getval(waiting, Goals),
    b_setval(waiting, [goal(Done, Kind, Condition)|Goals]),
    length(Goals, Older),
    when(Condition, wake(Done, Kind, Older, Goal)).

% when/2 wakes goals in an order of its own. Where that could show, the query is undecided.
wake(true, Kind, Older, Goal) :-
    b_getval(waiting, Goals),
    b_getval(region, Start),
    (   Kind == choice, member(goal(Done, Other, Condition), Goals), var(Done), ( Other == choice ; Condition )
    ->  throw(undecided)
    ;   Kind == choice, Older < Start
    ->  catch(outsider(Goal), floundered, throw(undecided))
    ;   catch(Goal, floundered, throw(undecided))
    ).

% Prolog would prune the choices of a goal that wakes inside a later commit, and logic! keeps them.
outsider(Goal) :- call_cleanup(settled(Goal), Last = true), ( Last == true -> true ; throw(undecided) ).

% The global `region` is how many goals had begun to wait when the innermost commit began.
mark(Mark-Outer) :- b_getval(waiting, Goals), length(Goals, Mark), b_getval(region, Outer), b_setval(region, Mark).

settled_since(Mark-Outer) :-
    b_setval(region, Outer),
    b_getval(waiting, Goals),
    length(Goals, Now),
    (   nth1(At, Goals, goal(Done, _, _)), At =< Now - Mark, var(Done) -> flounder ; true ).

% A survey goes on past an error, to cover all that another strategy may search before it meets one.
flounder :- nb_getval(surveying, false), throw(floundered).

settled(Goal) :- mark(Mark), call(Goal), settled_since(Mark).

% The goals.

% Not inlined, since the compiler moves a unification into the head and past the occurs check.
unify(Term, Term).

calculate(Expression, Result) :- wait(step, ground(Expression), evaluate(Expression, Result)).
evaluate(Expression, Result) :- Value is Expression, ( abs(Value) > 1 << 62 -> throw(undecided) ; Result = Value ).

test(Comparison) :- wait(step, ground(Comparison), Comparison).

% A comparison of terms that may have no order. logic! may not come to that error if a comparison
% after it fails, or if it had to wait.
compare_any(Operator, A, B, IsBeforeComparison) :-
    ( ground(A-B), IsBeforeComparison == false -> Error = mistyped ; Error = undecided ),
    wait(step, ground(A-B), ( order(A, B, Error, Order), accepts(Operator, Order) )).

accepts(Operator, Order) :- memberchk(Operator-Order, [(<)-(<), (=<)-(<), (=<)-(=), (>)-(>), (>=)-(>), (>=)-(=)]).

order(A, B, Error, Order) :-
    layer(A, Type, KeyA, PartsA),
    ( layer(B, Type, KeyB, PartsB) -> true ; raise(Error) ),
    compare(Outer, KeyA, KeyB),
    ( Outer == (=) -> foldl(order_unless_decided(Error), PartsA, PartsB, =, Order) ; Order = Outer ).

order_unless_decided(Error, A, B, SoFar, Order) :- ( SoFar == (=) -> order(A, B, Error, Order) ; Order = SoFar ).

layer(Term, Type, Key, Parts) :-
    (   integer(Term) -> Type-Key-Parts = integer-Term-[]
    ;   Term == [] -> Type-Key-Parts = list-0-[]
    ;   Term = [Head|Tail] -> Type-Key-Parts = list-1-[Head, Tail]
    ;   Term = pair(Left, Right) -> Type-Key-Parts = pair-0-[Left, Right]
    ;   Term =.. [Name|Parts], length(Parts, Arity), Type-Key = named-(Name-Arity)
    ).

raise(Error) :- ( Error == undecided ; nb_getval(surveying, false) ), throw(Error).

negate(Shared, Goal) :- wait(step, ground(Shared), \+ settled(Goal)).

collect(Method, Shared, Template, Goal, Result) :-
    wait(step, ground(Shared), ( findall(Template, settled(Goal), Found), gather(Method, Found, Value), Result = Value )).

gather(list, List, List) :- !.
gather(count, List, Count) :- !, length(List, Count).
gather(_, List, _) :- \+ ground(List), !, flounder.
gather(sum, List, Sum) :- !, sum_list(List, Sum).
gather(_, [], none) :- !.
gather(min, List, some(Least)) :- !, min_list(List, Least).
gather(max, List, some(Greatest)) :- max_list(List, Greatest).

bit_or(A, B, Both) :- Both is A \/ B.

% Only the programs with domains load clpfd, and with it these operators.
count_equal(Value, X, Before, After) :- '#<==>'(Is, '#='(X, Value)), '#='(After, Before + Is).

given(Computed, Goal) :- foldl(also_bound, Computed, ground([]), Condition), wait(choice, Condition, Goal).
also_bound(Term, Condition, (nonvar(Term), Condition)).

range(Element, Start, End) :- wait(choice, ground(Start-End), ( Last is End, between(Start, Last, Element) )).

element(Element, List) :-
    wait(choice, nonvar(List), ( List = [Head|Tail], ( Element = Head ; element(Element, Tail) ) )).

% dif/2 for all values of Wildcards. It is violated when unifying would bind nothing else.
differ(Wildcards, A, B) :-
    term_variables(Wildcards-A-B, All),
    append(Wildcards, Variables, All),
    copy_term_nat(Variables-A-B, Copies-CopyA-CopyB),
    (   CopyA = CopyB
    ->  term_variables(Copies, Free),
        Free \== Copies,
        maplist(watch(_Woken, differ(Wildcards, A, B)), Variables)
    ;   true
    ).

watch(Woken, Goal, Variable) :-
    ( get_attr(Variable, differ, Goals) -> true ; Goals = [] ),
    put_attr(Variable, differ, [Woken-Goal|Goals]).

differ:attr_unify_hook(Goals, _) :- maplist(user:recheck, Goals).
recheck(Woken-Goal) :- ( var(Woken) -> Woken = true, call(Goal) ; true ).

% The driver. A query prints a line for each answer, and then `end Ending Waited`.

main :- forall(query(Answer, Goal), report(Answer, Goal)).

report(Answer, Goal) :-
    abolish_all_tables,
    nb_setval(waited, false),
    b_setval(waiting, []),
    b_setval(region, 0),
    catch(( answers(Answer, Goal), Ending = complete ), Ball, ending(Ball, Ending)),
    nb_getval(waited, Waited),
    format("end ~w ~w~n", [Ending, Waited]).

ending(Ball, Ending) :- ( memberchk(Ball, [floundered, mistyped, undecided]) -> Ending = Ball ; throw(Ball) ).

answers(Answer, Goal) :-
    nb_setval(surveying, true),
    current_prolog_flag(inference_limit, Limit),
    call_with_inference_limit(aggregate_all(count, Goal, Count), Limit, Result),
    ( ( Result == inference_limit_exceeded ; Count > 300 ) -> throw(undecided) ; true ),
    nb_setval(surveying, false),
    forall(settled(Goal), print_answer(Answer)).

print_answer(Answer) :-
    (   ground(Answer) -> Admitted = [] ; findall(pair(At, Value), admits(Answer, At, Value), Admitted) ),
    copy_term_nat(Answer, Copy),
    numbervars(Copy, 0, _),
    phrase(( show(Copy), " admits ", show(Admitted) ), Line),
    format("~s~n", [Line]).

admits(Answer, At, Value) :- nth0(At, Answer, Value), member(Value, [0, 1, 2, [], [1], pair(1, 1)]).

show('$VAR'(N)) --> !, "_", text(N).
show(N) --> { integer(N) }, !, text(N).
show([]) --> !, "[]".
show([Head|Tail]) --> !, "[", items([Head|Tail]), "]".
show(pair(A, B)) --> !, "(", items([A, B]), ")".
show(Name) --> { atom(Name) }, !, "'", text(Name).
show(Term) --> { Term =.. [Name|Arguments] }, "'", text(Name), "(", items(Arguments), ")".

items([Last]) --> !, show(Last).
items([Head|Tail]) --> !, show(Head), ", ", items(Tail).
items(Rest) --> "..", show(Rest).

text(Atomic) --> { atom_codes(Atomic, Codes) }, Codes.
