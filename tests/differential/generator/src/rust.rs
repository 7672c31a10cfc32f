//! Writing programs in `logic!`.

use std::cell::Cell;

use crate::syntax::{Clause, Entry, Goal, Program, Relation, Sort, Table, Term, commas};

impl Program {
    /// Ten programs share a module: those whose names differ only in the last digit.
    pub fn module(&self) -> &str {
        &self.name[..self.name.len() - 1]
    }
}

pub fn modules(programs: &[&Program]) -> String {
    let (mut text, mut dispatch) = (String::new(), String::new());
    for chunk in programs.chunk_by(|a, b| a.module() == b.module()) {
        let module = chunk[0].module();
        text += &format!("mod {module} {{\nuse super::*;\nlogic! {{\n");
        text.extend(chunk.iter().map(|program| program.rust.as_str()));
        // This keeps `call` from having direct code, so that each entry's is for the modes that its own clauses suggest.
        text += "#[assumable] pub rel call(goal);\n";
        for Entry { name, sorts } in chunk.iter().flat_map(|program| &program.entries) {
            let args = commas(0..sorts.len(), |at| format!("a{at}"));
            text += &format!("call('{name}({args})) :- {name}({args});\n");
        }
        text += "}\n}\n";
        dispatch += &format!("call('{module}, goal) :- {module}::call(goal);\n");
    }
    text + &format!("logic! {{\npub rel call(module, goal);\n{dispatch}}}\n")
}

pub fn relations(relations: &[Relation], typed: bool) -> String {
    let mut text = String::new();
    let has_values = !typed && relations.iter().all(|relation| relation.table.is_none());
    let writer = Writer { typed, calls: has_values.then(Cell::default) };
    for Relation { name, sorts, table, clauses } in relations {
        let parameters = commas(sorts.iter().enumerate(), |(at, &sort)| {
            if typed { format!("a{at}: {}", type_name(sort)) } else { format!("a{at}") }
        });
        text.extend(table.map(|table| attributes(table, sorts.len() - 1)));
        text += &format!("rel {name}({parameters});\n");
        for Clause { head, body } in clauses {
            let body = if body.is_empty() { String::new() } else { format!(" :- {}", writer.goals(body)) };
            text += &format!("{name}({}){body};\n", writer.terms(head));
        }
    }
    text
}

fn attributes(table: Table, last: usize) -> String {
    match table {
        Table::Plain => "#[table] ".to_owned(),
        Table::Shared => "#[table(shared)] ".to_owned(),
        Table::Unstratified => "#[table] #[allow(unstratified)] ".to_owned(),
        Table::Min => format!("#[table(min(a{last}))] "),
        Table::Max => format!("#[table(max(a{last}))] "),
        Table::Join => format!("#[table(join(a{last}, bit_or))] "),
    }
}

pub fn type_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Int => "i64",
        Sort::List => "Vec<i64>",
        Sort::Pair => "(i64, i64)",
        Sort::Tree => "Tree",
        Sort::Any => "Term",
    }
}

struct Writer {
    typed: bool,
    /// Counts calls, if every third is to be made through a value. The macro cannot see how many answers that has.
    calls: Option<Cell<usize>>,
}

impl Writer {
    fn terms(&self, terms: &[Term]) -> String {
        commas(terms, |term| self.term(term))
    }

    fn term(&self, term: &Term) -> String {
        match term {
            Term::Var(var) => format!("_v{var}"),
            Term::Any => "_".to_owned(),
            Term::Int(value) => value.to_string(),
            Term::Nil | Term::Cons(_) => {
                let (mut items, mut rest) = (Vec::new(), term);
                while let Term::Cons(cell) = rest {
                    items.push(self.term(&cell[0]));
                    rest = &cell[1];
                }
                items.extend((!matches!(rest, Term::Nil)).then(|| format!("..{}", self.term(rest))));
                format!("[{}]", items.join(", "))
            }
            Term::Pair(parts) => format!("({})", self.terms(&parts[..])),
            Term::Tree(name, parts) => {
                let prefix = if self.typed { "Tree::" } else { "'" };
                let parts = if parts.is_empty() { String::new() } else { format!("({})", self.terms(parts)) };
                format!("{prefix}{name}{parts}")
            }
            Term::Arithmetic(operator, parts) => {
                format!("({} {operator} {})", self.read(&parts[0], Sort::Int), self.term(&parts[1]))
            }
            Term::Collect(template, scope, None) => {
                format!("[{} for {}]", self.term(template), self.goals(&scope.goals))
            }
            Term::Collect(template, scope, Some(method)) => {
                format!("[{} for {}].{method}()", self.read(template, Sort::Int), self.goals(&scope.goals))
            }
            Term::Present(term) => format!("Some({})", self.term(term)),
        }
    }

    /// A term that is read needs a known type, which a random clause may not give it.
    fn read(&self, term: &Term, sort: Sort) -> String {
        if self.typed { format!("({}: {})", self.term(term), type_name(sort)) } else { self.term(term) }
    }

    fn goals(&self, goals: &[Goal]) -> String {
        commas(goals, |goal| self.goal(goal))
    }

    fn goal(&self, goal: &Goal) -> String {
        match goal {
            Goal::Call(name, args) => match self.calls.as_ref().map(|calls| calls.replace(calls.get() + 1)) {
                Some(n) if n % 3 == 0 => format!("(f{n} == {name}(..), f{n}({}))", self.terms(args)),
                _ => format!("{name}({})", self.terms(args)),
            },
            Goal::Unify(a, b) => format!("{} == {}", self.term(a), self.term(b)),
            Goal::Differ(a, b) => format!("{} != {}", self.term(a), self.term(b)),
            Goal::Compare(operator, sort, a, b) => format!("{} {operator} {}", self.read(a, *sort), self.term(b)),
            Goal::Range { element, start, end, inclusive } => {
                let dots = if *inclusive { "..=" } else { ".." };
                format!("{} in {}{dots}{}", self.read(element, Sort::Int), self.term(start), self.term(end))
            }
            Goal::In(element, list) => format!("{} in {}", self.term(element), self.term(list)),
            Goal::InSet(element, members) => format!("{} in set_of({members:?})", self.term(element)),
            Goal::Not(scope) => format!("not ({})", self.goals(&scope.goals)),
            Goal::Once(goals) => format!("once ({})", self.goals(goals)),
            Goal::Or(a, b) => format!("({} | {})", self.goals(a), self.goals(b)),
            Goal::If(condition, then, otherwise) => {
                let otherwise = match &otherwise[..] {
                    [] => String::new(),
                    [chained @ Goal::If(..)] => format!(" else {}", self.goal(chained)),
                    goals => format!(" else {{ {} }}", self.goals(goals)),
                };
                format!("if {} {{ {} }}{otherwise}", self.goals(condition), self.goals(then))
            }
            Goal::Cut => "!".to_owned(),
        }
    }
}
