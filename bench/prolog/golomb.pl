% The shortest ruler with 9 marks whose distances all differ.
:- include(fd).

work :- ruler(9, _).

check(Marks) :- ruler(9, Marks).

ruler(N, Marks) :-
    Longest is N * N, variables(N, 0, Longest, Marks), Marks = [0|_], ascending(Marks, Length),
    distances(Marks, Distances), distinct(Distances), minimize(Length, label_in_order(Marks)).

ascending([Last], Last).
ascending([A, B|Marks], Last) :- A #< B, ascending([B|Marks], Last).

distances([], []).
distances([A|Marks], Distances) :- from(Marks, A, Distances, Rest), distances(Marks, Rest).

from([], _, Rest, Rest).
from([B|Marks], A, [D|Distances], Rest) :- D #= B - A, D #> 0, from(Marks, A, Distances, Rest).
