//! Writing terms in source syntax.

use std::fmt;

use super::decode::short_type_name;
use super::term::{Head, Node, Repr, Term};
use crate::hashing::Map;
use crate::heap::flat::atom::{AnyAtom, Show};
use crate::heap::flat::collection::Kind;
use crate::heap::shape::Fields;
use crate::heap::{Float, Integer};

#[derive(Clone, Copy)]
enum Piece<'a> {
    Text(&'a str),
    Term(&'a Term),
    /// What follows an element of a list.
    Tail(&'a Term),
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.width().is_none() {
            return self.write_source(f);
        }
        let mut text = String::new();
        self.write_source(&mut text)?;
        f.pad(&text)
    }
}

impl Term {
    #[inline(never)]
    fn write_source(&self, f: &mut dyn fmt::Write) -> fmt::Result {
        let (mut pieces, mut uses) = (vec![Piece::Term(self)], Map::default());
        while let Some(piece) = pieces.pop() {
            let start = pieces.len();
            match piece {
                Piece::Text(text) => f.write_str(text)?,
                Piece::Tail(Term(Repr::Nil)) => f.write_str("]")?,
                Piece::Tail(tail) => match tail.as_node() {
                    Some(Node { head: Head::Cons, args }) => {
                        pieces.extend_from_slice(&[Piece::Text(", "), Piece::Term(&args[0]), Piece::Tail(&args[1])]);
                    }
                    _ => pieces.extend_from_slice(&[Piece::Text(", .."), Piece::Term(tail), Piece::Text("]")]),
                },
                Piece::Term(term) => match &term.0 {
                    Repr::Variable { number, universal: false } => write!(f, "_{number}")?,
                    Repr::Variable { number, .. } if uses.get(number) > Some(&1) => write!(f, "_any{number}")?,
                    Repr::Variable { .. } => f.write_str("_")?,
                    Repr::Integer(Integer::Signed(value)) => write!(f, "{value}")?,
                    Repr::Integer(Integer::High(value)) => write!(f, "{value}")?,
                    Repr::Float(Float::Single(value)) => write!(f, "{value:?}")?,
                    Repr::Float(Float::Double(value)) => write!(f, "{value:?}")?,
                    Repr::Bool(value) => write!(f, "{value}")?,
                    Repr::Char(value) => write!(f, "{value:?}")?,
                    Repr::String(text) => write!(f, "{text:?}")?,
                    Repr::Symbol(name) if &**name == "…" => f.write_str(name)?,
                    Repr::Symbol(name) if name.chars().all(|c| c.is_alphanumeric() || c == '_') && !name.is_empty() => {
                        write!(f, "'{name}")?;
                    }
                    Repr::Symbol(name) => write!(f, "'{name:?}")?,
                    Repr::Nil => f.write_str("[]")?,
                    Repr::Opaque(atom) => write_atom(f, &**atom)?,
                    Repr::Node(node) => {
                        if let Some(text) = node.packed_text() {
                            f.write_str(&text)?;
                            continue;
                        }
                        if matches!(node.head, Head::Differ) {
                            uses = count_universals(term);
                        }
                        spell(node, &mut pieces);
                    }
                },
            }
            pieces[start..].reverse();
        }
        Ok(())
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// An atom can be huge, and can stand on every line of a proof.
const MAX_ATOM_CHARS: usize = 200;

/// Takes the start of a text as one line, and then fails.
struct Excerpt {
    text: String,
    chars: usize,
}

impl fmt::Write for Excerpt {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            self.chars += 1;
            match c {
                _ if self.chars > MAX_ATOM_CHARS => return Err(fmt::Error),
                _ if c.is_control() => self.text.extend(c.escape_debug()),
                _ => self.text.push(c),
            }
        }
        Ok(())
    }
}

struct Shown<'a>(&'a dyn AnyAtom, Show);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.1)(self.0.value(), f)
    }
}

fn write_atom(f: &mut dyn fmt::Write, atom: &dyn AnyAtom) -> fmt::Result {
    let Some(show) = atom.debug() else { return write!(f, "Opaque<{}>", short_type_name(atom.type_name())) };
    let mut excerpt = Excerpt { text: String::new(), chars: 0 };
    if fmt::write(&mut excerpt, format_args!("{}", Shown(atom, show))).is_err() {
        excerpt.text.push('…');
    }
    if atom.is_bare() { f.write_str(&excerpt.text) } else { write!(f, "Opaque({})", excerpt.text) }
}

/// A `_` that a constraint repeats needs a name.
fn count_universals(constraint: &Term) -> Map<usize, usize> {
    let (mut uses, mut pending) = (Map::default(), vec![constraint]);
    while let Some(term) = pending.pop() {
        match &term.0 {
            &Repr::Variable { number, universal: true } => *uses.entry(number).or_default() += 1,
            Repr::Node(node) => pending.extend(&node.args),
            _ => {}
        }
    }
    uses
}

#[inline(never)]
fn spell_group<'a>(
    before: Piece<'a>,
    [open, close]: [&'a str; 2],
    args: &'a [Term],
    names: &[&'a str],
    out: &mut Vec<Piece<'a>>,
) {
    out.extend_from_slice(&[before, Piece::Text(open)]);
    for (index, arg) in args.iter().enumerate() {
        if index > 0 {
            out.push(Piece::Text(", "));
        }
        if let Some(name) = names.get(index) {
            out.extend_from_slice(&[Piece::Text(name), Piece::Text(": ")]);
        }
        out.push(Piece::Term(arg));
    }
    out.push(Piece::Text(close));
}

/// Appends the pieces of `node`, in reading order.
fn spell<'a>(node: &'a Node, out: &mut Vec<Piece<'a>>) {
    let args = &node.args[..];
    let mut group = |before, open, args, names: &[&'a str], close| spell_group(before, [open, close], args, names, out);
    match node.head {
        Head::Cons => out.extend_from_slice(&[Piece::Text("["), Piece::Term(&args[0]), Piece::Tail(&args[1])]),
        Head::Tuple => group(Piece::Text(""), "(", args, &[], if args.len() == 1 { ",)" } else { ")" }),
        Head::Compound => group(Piece::Term(&args[0]), "(", &args[1..], &[], ")"),
        Head::Collection(Kind::Set) => group(Piece::Text(""), "{", args, &[], "}"),
        Head::Collection(Kind::Map) => {
            out.push(Piece::Text("{"));
            for (index, pair) in args.iter().filter_map(Term::as_node).enumerate() {
                out.extend((index > 0).then_some(Piece::Text(", ")));
                out.extend_from_slice(&[Piece::Term(&pair.args[0]), Piece::Text(": "), Piece::Term(&pair.args[1])]);
            }
            out.push(Piece::Text("}"));
        }
        Head::Where => group(Piece::Term(&args[0]), " where ", &args[1..], &[], ""),
        Head::Differ => {
            let (before, between) = match args[1].as_range() {
                None => ("", " != "),
                Some((is_within, _)) => (if is_within { "" } else { "not " }, " within "),
            };
            out.extend_from_slice(&[
                Piece::Text(before),
                Piece::Term(&args[0]),
                Piece::Text(between),
                Piece::Term(&args[1]),
            ]);
        }
        Head::Range { .. } => group(Piece::Term(&args[0]), "..=", &args[1..], &[], ""),
        Head::Closure(number) => match crate::registry::name(number) {
            lambda if lambda.starts_with('|') => out.push(Piece::Text(lambda)),
            name => group(Piece::Text(name), "(", args, &[], if args.is_empty() { "..)" } else { ", ..)" }),
        },
        Head::Constructor(shape) => match shape.fields {
            Fields::Unit => out.push(Piece::Text(shape.name)),
            Fields::Unnamed(_) => group(Piece::Text(shape.name), "(", args, &[], ")"),
            Fields::Named([]) => group(Piece::Text(shape.name), " {", args, &[], "}"),
            Fields::Named(names) => group(Piece::Text(shape.name), " { ", args, names, " }"),
        },
    }
}
