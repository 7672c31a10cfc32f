% Every timetable for seven courses in three periods and three rooms, with negation and lists of all answers.
% check: the number of timetables
work :- timetable(_).
check(N) :- findall(T, timetable(T), Ts), length(Ts, N).

timetable(Lessons) :- findall(Course, teaches(_, Course), Courses), schedule(Courses, [], Lessons).

schedule([], Lessons, Lessons).
schedule([Course|Courses], Placed, Lessons) :-
    findall(Student, enrolled(Student, Course), Students), length(Students, Size),
    teaches(Teacher, Course), between(1, 3, Period), \+ away(Teacher, Period),
    \+ clashes(Course, Period, Placed),
    seats(Room, Capacity), Capacity >= Size, \+ mem(lesson(_, Period, Room), Placed),
    schedule(Courses, [lesson(Course, Period, Room)|Placed], Lessons).

clashes(Course, Period, Placed) :- mem(lesson(Other, Period, _), Placed), share(Course, Other).

share(A, B) :- teaches(Teacher, A), teaches(Teacher, B).
share(A, B) :- enrolled(Student, A), enrolled(Student, B).

mem(X, [X|_]).
mem(X, [_|T]) :- mem(X, T).

teaches(abara, algebra).
teaches(brandt, biology).
teaches(brandt, chemistry).
teaches(costa, drawing).
teaches(dubois, economics).
teaches(dubois, french).
teaches(abara, geometry).

away(costa, 1).
away(dubois, 3).

seats(hall, 6).
seats(laboratory, 3).
seats(studio, 2).

enrolled(1, algebra).
enrolled(1, biology).
enrolled(2, algebra).
enrolled(2, chemistry).
enrolled(3, algebra).
enrolled(3, economics).
enrolled(4, algebra).
enrolled(4, biology).
enrolled(5, biology).
enrolled(5, drawing).
enrolled(6, chemistry).
enrolled(6, geometry).
enrolled(7, drawing).
enrolled(7, french).
enrolled(8, economics).
enrolled(8, geometry).
enrolled(9, french).
enrolled(9, geometry).
enrolled(10, chemistry).

bench(N) :- rep(N), work, fail.
bench(_).

rep(N) :- N > 0.
rep(N) :- N > 1, M is N - 1, rep(M).
