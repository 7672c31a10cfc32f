% Every solution of four hard Sudokus: two by Arto Inkala, and two with 17 clues.
:- include(fd).

work :- puzzle(Rows), solve(Rows).

check(Firsts) :- findall(First, (puzzle(Rows), solve(Rows), Rows = [First|_]), Firsts).

solve(Rows) :- cells(Rows, Cells), digits(Cells), each_distinct(Rows), columns(Rows), bands(Rows), label_by_size(Cells).

cells([], []).
cells([[]|Rows], Cells) :- cells(Rows, Cells).
cells([[X|Row]|Rows], [X|Cells]) :- cells([Row|Rows], Cells).

digits([]).
digits([X|Xs]) :- within(X, 1, 9), digits(Xs).

each_distinct([]).
each_distinct([Row|Rows]) :- distinct(Row), each_distinct(Rows).

columns([[]|_]).
columns(Rows) :- heads(Rows, Column, Rest), distinct(Column), columns(Rest).

heads([], [], []).
heads([[X|Row]|Rows], [X|Column], [Row|Rest]) :- heads(Rows, Column, Rest).

bands([]).
bands([A, B, C|Rows]) :- boxes(A, B, C), bands(Rows).

boxes([], [], []).
boxes([A, B, C|Top], [D, E, F|Middle], [G, H, I|Bottom]) :-
    distinct([A, B, C, D, E, F, G, H, I]), boxes(Top, Middle, Bottom).

puzzle([
    [8, _, _, _, _, _, _, _, _], [_, _, 3, 6, _, _, _, _, _], [_, 7, _, _, 9, _, 2, _, _],
    [_, 5, _, _, _, 7, _, _, _], [_, _, _, _, 4, 5, 7, _, _], [_, _, _, 1, _, _, _, 3, _],
    [_, _, 1, _, _, _, _, 6, 8], [_, _, 8, 5, _, _, _, 1, _], [_, 9, _, _, _, _, 4, _, _]]).
puzzle([
    [1, _, _, _, _, 7, _, 9, _], [_, 3, _, _, 2, _, _, _, 8], [_, _, 9, 6, _, _, 5, _, _],
    [_, _, 5, 3, _, _, 9, _, _], [_, 1, _, _, 8, _, _, _, 2], [6, _, _, _, _, 4, _, _, _],
    [3, _, _, _, _, _, _, 1, _], [_, 4, _, _, _, _, _, _, 7], [_, _, 7, _, _, _, 3, _, _]]).
puzzle([
    [_, _, _, _, _, _, _, 1, _], [4, _, _, _, _, _, _, _, _], [_, 2, _, _, _, _, _, _, _],
    [_, _, _, _, 5, _, 4, _, 7], [_, _, 8, _, _, _, 3, _, _], [_, _, 1, _, 9, _, _, _, _],
    [3, _, _, 4, _, _, 2, _, _], [_, 5, _, 1, _, _, _, _, _], [_, _, _, 8, _, 6, _, _, _]]).
puzzle([
    [4, _, _, _, _, _, 8, _, 5], [_, 3, _, _, _, _, _, _, _], [_, _, _, 7, _, _, _, _, _],
    [_, 2, _, _, _, _, _, 6, _], [_, _, _, _, 8, _, 4, _, _], [_, _, _, _, 1, _, _, _, _],
    [_, _, _, 6, _, 3, _, 7, _], [5, _, _, 2, _, _, _, _, _], [1, _, 4, _, _, _, _, _, _]]).
