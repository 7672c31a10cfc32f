//! Runs an interpreter for a tiny Lisp backwards, to find a program whose value is its own text.
//!
//! Some ways to build a program branch without end. `Kanren` gives each way its share of the steps, so they starve no other.

use logic_runtime::prelude::*;

#[derive(Logic, Debug, Clone, PartialEq)]
enum Lisp {
    Word(String),
    List(Vec<Lisp>),
}

#[derive(Logic)]
enum Value {
    Data(Lisp),
    Function { parameter: String, body: Lisp, scope: Vec<(String, Value)> },
}

logic! {
    rel eval(program: Lisp, scope: Vec<(String, Value)>, value: Value);
    eval(Lisp::List([Lisp::Word("quote"), data]), scope, Value::Data(data)) :- is_free("quote", scope);
    eval(Lisp::List([Lisp::Word("list"), ..items]), scope, Value::Data(Lisp::List(data))) :-
        is_free("list", scope), eval_each(items, scope, data);
    eval(Lisp::Word(name), scope, value) :- look_up(name, scope, value);
    eval(Lisp::List([function, argument]), scope, value) :-
        eval(function, scope, Value::Function { parameter, body, scope: outer }),
        eval(argument, scope, given),
        eval(body, [(parameter, given), ..outer], value);
    eval(Lisp::List([Lisp::Word("lambda"), Lisp::List([Lisp::Word(parameter)]), body]), scope, value) :-
        value == Value::Function { parameter, body, scope }, is_free("lambda", scope);

    rel eval_each(items: Vec<Lisp>, scope: Vec<(String, Value)>, data: Vec<Lisp>);
    eval_each([], _, []);
    eval_each([item, ..items], scope, [first, ..rest]) :-
        eval(item, scope, Value::Data(first)), eval_each(items, scope, rest);

    rel look_up(name: String, scope: Vec<(String, Value)>, value: Value);
    look_up(name, [(name, value), .._], value);
    look_up(name, [(other, _), ..scope], value) :- other != name, look_up(name, scope, value);

    /// No variable hides the keyword.
    rel is_free(keyword: String, scope: Vec<(String, Value)>);
    is_free(keyword, [(name, _), ..scope]) :- name != keyword, is_free(keyword, scope);
    is_free(_, []);

    /// The search leaves the name of a parameter open. This calls it `x`.
    rel name_parameters(program: Lisp);
    name_parameters(Lisp::Word(name)) :- once(name == "x" | true);
    name_parameters(Lisp::List([]));
    name_parameters(Lisp::List([first, ..rest])) :- name_parameters(first), name_parameters(Lisp::List(rest));
}

fn text(program: &Lisp) -> String {
    match program {
        Lisp::Word(word) => word.clone(),
        Lisp::List(items) => format!("({})", items.iter().map(text).collect::<Vec<_>>().join(" ")),
    }
}

fn main() -> Result<(), logic_runtime::Error> {
    let quines: Kanren<Lisp> = query!(|program| eval(program, [], Value::Data(program)), name_parameters(program));
    let Some(quine) = quines.first()? else { return Ok(()) };
    println!("program: {}", text(&quine));

    for value in query!(|value| eval(quine, [], Value::Data(value))).dfs() {
        println!("value:   {}", text(&value?));
    }
    Ok(())
}
