% The first solution of 80 queens.
:- include(fd).
:- include(fd_queens).

work :- once(queens(80, _)).

% The engines find different boards, so this counts the queens that no later one attacks.
check(N) :- once(queens(80, Qs)), findall(x, (append(_, [Q|Later], Qs), \+ attacks(Later, Q)), Safe), length(Safe, N).

attacks(Later, Q) :- nth1(D, Later, Y), (Y =:= Q ; abs(Y - Q) =:= D).
