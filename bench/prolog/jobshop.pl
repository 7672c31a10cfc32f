% The shortest schedule of Fisher and Thompson's job shop of six jobs on six machines.
:- include(fd).

work :- schedule(_).

check(End) :- schedule(End).

schedule(End) :-
    jobs(Jobs), within(End, 0, 200), tasks(Jobs, End, Tasks), starts(Tasks, Starts),
    minimize(End, (ordered(Tasks), label_in_order([End|Starts]))).

tasks([], _, []).
tasks([Job|Jobs], End, Tasks) :- chain(Job, _, End, Tasks, Rest), tasks(Jobs, End, Rest).

chain([], End, End, Rest, Rest).
chain([Machine-Time|Job], Start, End, [task(Machine, Start, Time)|Tasks], Rest) :-
    within(Start, 0, 200), chain(Job, Next, End, Tasks, Rest), Start + Time #=< Next.

starts([], []).
starts([task(_, Start, _)|Tasks], [Start|Starts]) :- starts(Tasks, Starts).

ordered([]).
ordered([Task|Tasks]) :- ordered(Tasks), apart(Tasks, Task).

apart([], _).
apart([task(M, B, U)|Tasks], task(N, A, T)) :-
    (M =:= N -> (A + T #=< B ; B + U #=< A) ; true), apart(Tasks, task(N, A, T)).

jobs([
    [2-1, 0-3, 1-6, 3-7, 5-3, 4-6],
    [1-8, 2-5, 4-10, 5-10, 0-10, 3-4],
    [2-5, 3-4, 5-8, 0-9, 1-1, 4-7],
    [1-5, 0-5, 2-5, 3-3, 4-8, 5-9],
    [2-9, 1-3, 4-5, 5-4, 0-3, 3-1],
    [1-3, 3-3, 5-9, 0-10, 4-4, 2-1]]).
