//! Terms in the course's notation, with only the brackets that the operators need.

use logic_runtime::{Term, View};

use crate::lexer::is_symbolic;
use crate::operators::Operators;

enum Piece<'a> {
    Text(&'a str),
    /// A term, and the least priority that an operator can have there without brackets.
    Term(&'a Term, u8),
}

/// It uses a stack of its own, since a long list is a deep term.
pub fn term(term: &Term, operators: &Operators) -> String {
    let (mut text, mut pending) = (String::new(), vec![Piece::Term(term, 0)]);
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Text(part) => text += part,
            Piece::Term(term, least) => match term.view() {
                View::Compound(name, arguments) => {
                    pending.extend(pieces(name, arguments, least, operators).into_iter().rev())
                }
                View::Symbol(name) if name.starts_with(is_symbolic) || operators.priority(name).is_some() => {
                    text += &format!("({name})");
                }
                View::Symbol(name) => text += name,
                View::Variable(number) => text += &format!("_{}", number + 1),
                _ => text += &term.to_string(),
            },
        }
    }
    text
}

fn pieces<'a>(name: &'a str, arguments: &'a [Term], least: u8, operators: &Operators) -> Vec<Piece<'a>> {
    use Piece::{Term, Text};
    if let (Some(priority), [left, right]) = (operators.priority(name), arguments) {
        let (open, close) = if priority < least { ("(", ")") } else { ("", "") };
        return vec![
            Text(open),
            Term(left, priority + 1),
            Text(" "),
            Text(name),
            Text(" "),
            Term(right, priority),
            Text(close),
        ];
    }
    let separators = std::iter::once("(").chain(std::iter::repeat(", "));
    let arguments = separators.zip(arguments).flat_map(|(separator, argument)| [Text(separator), Term(argument, 0)]);
    [Text(name)].into_iter().chain(arguments).chain([Text(")")]).collect()
}

/// The line that `show` prints, in which a string stands without its quotes.
pub fn message(terms: &[Term], operators: &Operators) -> String {
    let word = |it: &Term| if let View::String(text) = it.view() { harmless(text) } else { term(it, operators) };
    Vec::from_iter(terms.iter().map(word)).join(" ")
}

/// Text without the characters that would be commands to a terminal.
pub fn harmless(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() && c != '\t' && c != '\n' { char::REPLACEMENT_CHARACTER } else { c })
        .collect()
}
