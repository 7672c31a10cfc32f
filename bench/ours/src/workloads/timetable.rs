//! Every timetable for seven courses in three periods and three rooms, with negation and lists of all answers.

use logic_runtime::Error;
use logic_runtime::lists::length;
use logic_runtime::prelude::*;

use super::rep;

#[derive(Logic)]
enum Course {
    Algebra,
    Biology,
    Chemistry,
    Drawing,
    Economics,
    French,
    Geometry,
}

#[derive(Logic)]
enum Teacher {
    Abara,
    Brandt,
    Costa,
    Dubois,
}

#[derive(Logic)]
enum Room {
    Hall,
    Laboratory,
    Studio,
}

/// A course, its period and its room.
#[derive(Logic)]
struct Lesson(Course, i64, Room);

logic! {
    pub rel work();
    work() :- timetable(_);

    rel timetable(lessons: Vec<Lesson>);
    timetable(lessons) :- courses == [course for teaches(_, course)], schedule(courses, [], lessons);

    rel schedule(courses: Vec<Course>, placed: Vec<Lesson>, lessons: Vec<Lesson>);
    schedule([], lessons, lessons);
    schedule([course, ..courses], placed, lessons) :-
        students == [student for enrolled(student, course)], length(students, size),
        teaches(teacher, course), period in 1..=3, not away(teacher, period),
        not clashes(course, period, placed),
        seats(room, capacity), capacity >= size, not mem(Lesson(_, period, room), placed),
        schedule(courses, [Lesson(course, period, room), ..placed], lessons);

    rel clashes(course: Course, period: i64, placed: Vec<Lesson>);
    clashes(course, period, placed) :- mem(Lesson(other, period, _), placed), share(course, other);

    rel share(a: Course, b: Course);
    share(a, b) :- teaches(teacher, a), teaches(teacher, b);
    share(a, b) :- enrolled(student, a), enrolled(student, b);

    rel mem<T>(element: T, list: Vec<T>);
    mem(x, [x, .._]);
    mem(x, [_, ..t]) :- mem(x, t);

    rel teaches(teacher: Teacher, course: Course);
    teaches(Teacher::Abara, Course::Algebra);
    teaches(Teacher::Brandt, Course::Biology);
    teaches(Teacher::Brandt, Course::Chemistry);
    teaches(Teacher::Costa, Course::Drawing);
    teaches(Teacher::Dubois, Course::Economics);
    teaches(Teacher::Dubois, Course::French);
    teaches(Teacher::Abara, Course::Geometry);

    rel away(teacher: Teacher, period: i64);
    away(Teacher::Costa, 1);
    away(Teacher::Dubois, 3);

    rel seats(room: Room, capacity: usize);
    seats(Room::Hall, 6);
    seats(Room::Laboratory, 3);
    seats(Room::Studio, 2);

    rel enrolled(student: i64, course: Course);
    enrolled(1, Course::Algebra);
    enrolled(1, Course::Biology);
    enrolled(2, Course::Algebra);
    enrolled(2, Course::Chemistry);
    enrolled(3, Course::Algebra);
    enrolled(3, Course::Economics);
    enrolled(4, Course::Algebra);
    enrolled(4, Course::Biology);
    enrolled(5, Course::Biology);
    enrolled(5, Course::Drawing);
    enrolled(6, Course::Chemistry);
    enrolled(6, Course::Geometry);
    enrolled(7, Course::Drawing);
    enrolled(7, Course::French);
    enrolled(8, Course::Economics);
    enrolled(8, Course::Geometry);
    enrolled(9, Course::French);
    enrolled(9, Course::Geometry);
    enrolled(10, Course::Chemistry);

    pub rel bench(n: i64);
    bench(n) :- rep(n), work(), false;
    bench(_);
}

pub fn check<S: Search>() -> Result<String, Error> {
    let timetables: Answers<S, _> = query!(|| timetable(_));
    Ok(timetables.to_vec()?.len().to_string())
}
