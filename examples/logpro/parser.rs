//! Reading one phrase: a clause, a question or a directive.

use std::collections::HashMap;

use logic_runtime::{Term, View};

use crate::engine::Goal;
use crate::lexer::{Lexer, SyntaxError, Token};
use crate::operators::Operators;

/// Brackets are read by recursion, so they nest only so deep. Chains of operators have no limit.
const MAX_NESTING: usize = 500;

pub enum Phrase {
    Clause(Clause),
    Question(Question),
    Infix(u8, Vec<String>),
    Load(String),
}

#[derive(Clone)]
pub struct Clause {
    pub head: Term,
    /// What stands before its first cut, if it has one.
    pub guard: Option<Vec<Goal>>,
    pub body: Vec<Goal>,
}

pub struct Question {
    pub goals: Vec<Goal>,
    /// In order of appearance, without those that begin with `_`.
    pub variables: Vec<(String, Term)>,
}

pub struct Parser<'a> {
    lexer: Lexer<'a>,
    operators: &'a Operators,
    numbers: HashMap<&'a str, usize>,
    /// The name of each variable, by its number.
    names: Vec<&'a str>,
    nesting: usize,
    is_in_directive: bool,
}

type Parsed<T> = Result<T, SyntaxError>;

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, offset: usize, operators: &'a Operators) -> Self {
        Self {
            lexer: Lexer::new(text, offset),
            operators,
            numbers: HashMap::new(),
            names: Vec::new(),
            nesting: 0,
            is_in_directive: false,
        }
    }

    /// Where the next phrase begins.
    pub fn offset(&self) -> usize {
        self.lexer.offset
    }

    /// `None` at the end of the text.
    pub fn phrase(&mut self) -> Parsed<Option<Phrase>> {
        let start = match self.peek()? {
            (_, Token::End) => return Ok(None),
            (_, Token::Directive(word)) => return self.directive(word).map(Some),
            (start, _) => start,
        };
        let mut segments = self.formulae()?;
        if self.accept(&Token::Mark('?'))? {
            return Ok(Some(Phrase::Question(self.question(segments))));
        }
        let head = match (segments.len(), segments[0].pop()) {
            (1, Some(Goal::Call(head))) if segments[0].is_empty() => head,
            _ => return Err(self.expected("`,` or `?`")),
        };
        let has_body = self.accept(&Token::If)? && self.peek()?.1 != Token::Mark('.');
        let mut segments = if has_body { self.formulae()? } else { vec![Vec::new()] };
        if self.peek()?.1 != Token::Mark('.') {
            return Err(self.expected(if has_body { "`,` or `.`" } else { "`:-`, `.` or `?`" }));
        }
        if matches!(head.view(), View::Variable(_)) {
            return Err(SyntaxError::new(start, "the head of a clause cannot be a variable"));
        }
        self.next()?;
        let guard = (segments.len() > 1).then(|| segments.remove(0));
        Ok(Some(Phrase::Clause(Clause { head, guard, body: committing(segments) })))
    }

    /// After an error, where the next phrase begins. A wrong directive has taken its line already.
    pub fn recover(mut self) -> usize {
        while !self.is_in_directive && !matches!(self.peek(), Ok((_, Token::End | Token::Directive(_)))) {
            if matches!(self.next(), Ok((_, Token::Mark('.' | '?')))) {
                break;
            }
        }
        self.offset()
    }

    fn peek(&self) -> Parsed<(usize, Token<'a>)> {
        self.lexer.clone().token(self.operators)
    }

    fn next(&mut self) -> Parsed<(usize, Token<'a>)> {
        self.lexer.token(self.operators)
    }

    fn accept(&mut self, token: &Token<'_>) -> Parsed<bool> {
        Ok(self.peek()?.1 == *token && self.next().is_ok())
    }

    fn close_bracket(&mut self, expected: &str) -> Parsed<()> {
        if self.accept(&Token::Mark(')'))? { Ok(()) } else { Err(self.expected(expected)) }
    }

    fn expected(&self, what: &str) -> SyntaxError {
        match self.peek() {
            Err(error) => error,
            Ok((_, Token::End)) => SyntaxError {
                is_unfinished: true,
                ..SyntaxError::new(self.offset(), format!("expected {what}, but the text ends"))
            },
            Ok((at, Token::Symbols(name))) if self.operators.priority(name).is_none() => {
                SyntaxError::new(at, format!("`{name}` is no operator; declare it first, as in `#infix4 {name}`"))
            }
            Ok((at, _)) => SyntaxError::new(at, format!("expected {what}")),
        }
    }

    /// A directive takes the tokens that begin on its line, also if it is wrong.
    fn directive(&mut self, word: &str) -> Parsed<Phrase> {
        let ((start, _), mut arguments) = (self.next()?, Vec::new());
        self.is_in_directive = true;
        let end = self.offset() + self.lexer.rest_of_line().len();
        while self.peek().is_ok_and(|(at, _)| at < end) {
            arguments.push(self.next()?.1);
        }
        let name = |token: &Token<'_>| {
            if let Token::Name(name) | Token::Symbols(name) = token { Some(name.to_string()) } else { None }
        };
        let names: Option<Vec<String>> = arguments.iter().map(name).collect();
        match (word.strip_prefix("infix").map(str::parse), names, &arguments[..]) {
            (Some(Ok(priority @ 0..=9)), Some(names), [_, ..]) => Ok(Phrase::Infix(priority, names)),
            (_, _, [Token::Text(path)]) if word == "load" => Ok(Phrase::Load(path.clone())),
            _ => Err(SyntaxError::new(
                start,
                "a directive is `#infix0` to `#infix9` with operators, or `#load \"file\"`",
            )),
        }
    }

    fn question(&self, segments: Vec<Vec<Goal>>) -> Question {
        let shown = self.names.iter().enumerate().filter(|(_, name)| !name.starts_with('_'));
        let variables = shown.map(|(number, name)| (name.to_string(), Term::variable(number))).collect();
        Question { goals: committing(segments), variables }
    }

    /// The formulae of a conjunction, split at its cuts.
    fn formulae(&mut self) -> Parsed<Vec<Vec<Goal>>> {
        let (mut segments, mut goals) = (Vec::new(), Vec::new());
        loop {
            if self.accept(&Token::Mark('!'))? {
                segments.push(std::mem::take(&mut goals));
            } else {
                let (start, formula) = (self.peek()?.0, self.term()?);
                if matches!(formula.view(), View::Integer(_) | View::String(_)) {
                    return Err(SyntaxError::new(start, "a number or a string is no formula"));
                }
                goals.push(Goal::Call(formula));
            }
            if !self.accept(&Token::Mark(','))? {
                segments.push(goals);
                return Ok(segments);
            }
        }
    }

    fn term(&mut self) -> Parsed<Term> {
        // Left operands with their operators, whose priorities do not fall.
        let mut waiting: Vec<(Term, &str, u8)> = Vec::new();
        loop {
            let (mut right, operator) = (self.operand()?, self.peek_operator()?);
            while let Some((left, name, _)) =
                waiting.pop_if(|earlier| operator.is_none_or(|(_, later)| earlier.2 > later))
            {
                right = Term::compound(name, [left, right]);
            }
            let Some((name, priority)) = operator else { return Ok(right) };
            self.next()?;
            waiting.push((right, name, priority));
        }
    }

    fn peek_operator(&self) -> Parsed<Option<(&'a str, u8)>> {
        let (_, Token::Name(name) | Token::Symbols(name)) = self.peek()? else { return Ok(None) };
        Ok(self.operators.priority(name).map(|priority| (name, priority)))
    }

    fn operand(&mut self) -> Parsed<Term> {
        let (start, token) = self.peek()?;
        if self.nesting == MAX_NESTING {
            return Err(SyntaxError::new(start, format!("brackets nest at most {MAX_NESTING} deep")));
        }
        if matches!(token, Token::Directive(_) | Token::If | Token::End | Token::Mark(')' | ',' | '.' | '?' | '!')) {
            return Err(self.expected("a term"));
        }
        self.next()?;
        self.nesting += 1;
        let operand = self.operand_from(start, token);
        self.nesting -= 1;
        operand
    }

    fn operand_from(&mut self, start: usize, first: Token<'a>) -> Parsed<Term> {
        let number = |text: &str| {
            text.parse::<i64>().map(Term::from).map_err(|_| SyntaxError::new(start, "a number has at most 64 bits"))
        };
        match (first, self.peek()?.1) {
            (Token::Variable(name), _) => Ok(self.variable(name)),
            (Token::Text(text), _) => Ok(text.into()),
            (Token::Digits(digits), _) => number(digits),
            (Token::Symbols("-"), Token::Digits(digits)) => self.next().and_then(|_| number(&format!("-{digits}"))),
            (Token::Name("not"), next) if self.begins_operand(&next) => Ok(Term::compound("not", [self.term()?])),
            (Token::Name(name) | Token::Symbols(name), Token::Mark('(')) => Ok(Term::compound(name, self.arguments()?)),
            (Token::Name(name), next) if self.begins_operand(&next) && self.is_on_this_line()? => {
                Ok(Term::compound(name, [self.operand()?]))
            }
            (Token::Name(name), _) | (Token::Symbols(name), Token::Mark(')' | ',')) => Ok(Term::symbol(name)),
            (Token::Mark('('), _) => self.term().and_then(|term| self.close_bracket("`)`").map(|()| term)),
            _ => Err(SyntaxError::new(start, "expected a term")),
        }
    }

    fn begins_operand(&self, token: &Token<'_>) -> bool {
        match token {
            Token::Name(name) => self.operators.priority(name).is_none(),
            _ => matches!(token, Token::Variable(_) | Token::Digits(_) | Token::Text(_) | Token::Mark('(')),
        }
    }

    /// `leaf N` is `leaf(N)`, but a name before another line is more likely to lack its `.`.
    fn is_on_this_line(&self) -> Parsed<bool> {
        Ok(!self.lexer.rest()[..self.peek()?.0 - self.offset()].contains('\n'))
    }

    fn arguments(&mut self) -> Parsed<Vec<Term>> {
        self.next()?;
        let mut arguments = Vec::new();
        if self.peek()?.1 != Token::Mark(')') {
            arguments.push(self.term()?);
            while self.accept(&Token::Mark(','))? {
                arguments.push(self.term()?);
            }
        }
        self.close_bracket("`,` or `)`").map(|()| arguments)
    }

    fn variable(&mut self, name: &'a str) -> Term {
        let new = self.names.len();
        let number = if name == "_" { new } else { *self.numbers.entry(name).or_insert(new) };
        self.names.extend((number == new).then_some(name));
        Term::variable(number)
    }
}

/// The goals of `segments` that cuts divide. Only the last can give more than one answer.
fn committing(mut segments: Vec<Vec<Goal>>) -> Vec<Goal> {
    let last = segments.pop().unwrap_or_default();
    segments.into_iter().map(Goal::Once).chain(last).collect()
}
