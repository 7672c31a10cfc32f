% All solutions of 11 queens, with domains.
:- include(fd).
:- include(fd_queens).

work :- queens(11, _).

check(N) :- findall(x, queens(11, _), All), length(All, N).
