//! A term of any type, owned by Rust code.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::Logic;
use super::canonical::atomic;
use super::decode::{Read, Reader};
use super::encode::{Encode, Refusal, Writer, encode, encode_input};
use crate::error::Error;
use crate::heap::flat::atom::AnyAtom;
use crate::heap::flat::collection::Kind;
use crate::heap::flat::foreign::Foreign;
use crate::heap::flat::{Flat, Renaming};
use crate::heap::shape::Shape;
use crate::heap::word::MAX_ARITY;
use crate::heap::{Float, Header, Heap, Integer, Text, Word};

/// Any term: a symbol, a free-form structure, or a value of any type, with or without variables.
///
/// It displays in source syntax. Cloning is cheap, and no operation on it recurses, however
/// deep it is. Within one value given to a query, variables with the same number are the same.
///
/// ```
/// use logic_runtime::{Term, View};
///
/// let sum = Term::compound("plus", [Term::from(1), Term::symbol("a")]);
/// assert_eq!(sum.to_string(), "'plus(1, 'a)");
/// let View::Compound("plus", [left, _]) = sum.view() else { unreachable!() };
/// assert_eq!(left.to::<i64>()?, 1);
/// # Ok::<(), logic_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Term(pub(crate) Repr);

#[derive(Clone)]
pub(crate) enum Repr {
    Variable { number: usize, universal: bool },
    Integer(Integer),
    Float(Float),
    Bool(bool),
    Char(char),
    String(Arc<str>),
    Symbol(Arc<str>),
    Nil,
    Opaque(Arc<dyn AnyAtom>),
    Node(Arc<Node>),
}

pub(crate) struct Node {
    pub(crate) head: Head,
    pub(crate) args: Vec<Term>,
}

#[derive(Clone, Copy)]
pub(crate) enum Head {
    Cons,
    Tuple,
    /// The first argument is the name.
    Compound,
    Constructor(&'static Shape),
    Closure(u32),
    /// The entries of a map are pairs.
    Collection(Kind),
    /// A term, then its constraints.
    Where,
    /// Two terms that must differ, or a variable and a `Range`.
    Differ,
    /// The least and the greatest of some integers.
    Range {
        is_within: bool,
    },
}

/// The outermost layer of a [`Term`], to match on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum View<'a> {
    /// An unbound variable, by the number that it displays with.
    Variable(usize),
    /// An integer of any type.
    Integer(i128),
    /// A `u128` above `i128::MAX`.
    HighInteger(u128),
    /// An `f64`, or an `f32` widened to one.
    Float(f64),
    /// A `bool`.
    Bool(bool),
    /// A `char`.
    Char(char),
    /// A `String`.
    String(&'a str),
    /// `'name`.
    Symbol(&'a str),
    /// `'name(arguments)`.
    Compound(&'a str, &'a [Term]),
    /// `[]`.
    Nil,
    /// `[head, ..tail]`. To take a whole list, use `term.to::<Vec<Term>>()`.
    Cons(&'a Term, &'a Term),
    /// A tuple, or `()`.
    Tuple(&'a [Term]),
    /// A constructor such as `Some` or `Expr::Add`, and its fields in their declared order.
    Constructor(&'a str, &'a [Term]),
    /// A relation's name or a lambda's source, and the values that it was given.
    Relation(&'a str, &'a [Term]),
    /// The elements of a `HashSet` or `BTreeSet`, ascending.
    Set(&'a [Term]),
    /// The entries of a `HashMap` or `BTreeMap`, ascending. Each is a tuple of a key and a value.
    Map(&'a [Term]),
    /// An [`Opaque`](crate::Opaque) value, or any other that clauses do not look inside, such as a `Duration`.
    /// Take it with [`Term::to`].
    Opaque,
}

impl Term {
    pub(crate) fn node(head: Head, args: Vec<Self>) -> Self {
        Self(Repr::Node(Arc::new(Node { head, args })))
    }

    /// An unbound variable. Equal numbers in one [`Row`](crate::Row), or in one value given to a query, are one variable.
    ///
    /// Each read of a row gives fresh variables, so rows can be the clauses of a program that arrives at run time.
    #[must_use]
    pub fn variable(number: usize) -> Self {
        Self(Repr::Variable { number, universal: false })
    }

    /// The symbol `'name`.
    #[must_use]
    pub fn symbol(name: &str) -> Self {
        Self(Repr::Symbol(name.into()))
    }

    /// The structure `'name(arguments)`; with no arguments, the symbol `'name`.
    pub fn compound(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        let args: Vec<Self> = std::iter::once(Self::symbol(name)).chain(arguments).collect();
        if args.len() == 1 { Self::symbol(name) } else { Self::node(Head::Compound, args) }
    }

    /// The list of `elements`.
    pub fn list(elements: impl IntoIterator<Item = Self>) -> Self {
        let elements: Vec<Self> = elements.into_iter().collect();
        elements.into_iter().rfold(Self(Repr::Nil), |tail, head| Self::node(Head::Cons, vec![head, tail]))
    }

    /// The term for a Rust value.
    ///
    /// # Errors
    /// `MemoryLimit` if shared `Rc`s make the term enormous.
    pub fn new(value: &impl Logic) -> Result<Self, Error> {
        convert(value)
    }

    /// The Rust value for this term.
    ///
    /// # Errors
    /// `Unbound` if it holds a variable that `T` cannot, `Type` if it is no `T`, and `DepthLimit`
    /// if `T` is recursive and the term is deeper than the default
    /// [`max_depth`](crate::Answers::max_depth).
    pub fn to<T: Logic>(&self) -> Result<T, Error> {
        convert(self)
    }

    /// The outermost layer. Pending constraints are in [`constraints`](Self::constraints).
    #[must_use]
    pub fn view(&self) -> View<'_> {
        match &self.0 {
            &Repr::Variable { number, .. } => View::Variable(number),
            &Repr::Integer(Integer::Signed(value)) => View::Integer(value),
            &Repr::Integer(Integer::High(value)) => View::HighInteger(value),
            &Repr::Float(value) => View::Float(value.widened()),
            &Repr::Bool(value) => View::Bool(value),
            &Repr::Char(value) => View::Char(value),
            Repr::String(text) => View::String(text),
            Repr::Symbol(name) => View::Symbol(name),
            Repr::Nil => View::Nil,
            Repr::Opaque(_) => View::Opaque,
            Repr::Node(node) => match node.head {
                Head::Cons => View::Cons(&node.args[0], &node.args[1]),
                Head::Tuple | Head::Differ | Head::Range { .. } => View::Tuple(&node.args),
                Head::Compound => View::Compound(node.name(), &node.args[1..]),
                Head::Constructor(Shape { show: Some(_), .. }) => View::Opaque,
                Head::Constructor(shape) => View::Constructor(shape.name, &node.args),
                Head::Closure(number) => View::Relation(crate::registry::name(number), &node.args),
                Head::Collection(Kind::Set) => View::Set(&node.args),
                Head::Collection(Kind::Map) => View::Map(&node.args),
                Head::Where => node.args[0].view(),
            },
        }
    }

    /// The two sides of each pending `!=` on this answer's variables.
    pub fn constraints(&self) -> impl Iterator<Item = (&Self, &Self)> {
        let node = self.as_node().filter(|node| matches!(node.head, Head::Where));
        node.into_iter().flat_map(Node::constraints).filter(|(_, right)| right.as_range().is_none())
    }

    /// For the right side of a constraint on a domain: whether the variable is within it, and its two ends.
    pub(super) fn as_range(&self) -> Option<(bool, &[Self])> {
        let &Node { head: Head::Range { is_within }, ref args } = self.as_node()? else { return None };
        Some((is_within, args))
    }

    pub(crate) fn as_node(&self) -> Option<&Node> {
        if let Repr::Node(node) = &self.0 { Some(node) } else { None }
    }

    fn flat(&self) -> Flat {
        let mut flat = Flat::default();
        // Without a limit it cannot fail.
        let _ = encode(self, false, usize::MAX, &mut flat);
        flat
    }
}

fn convert<T: Logic>(value: &impl Encode) -> Result<T, Error> {
    let (mut flat, mut heap) = (Flat::default(), Heap::default());
    encode_input(value, false, &mut flat)?;
    let word = heap.import(&flat, &mut Renaming::default());
    let constraints = std::mem::take(&mut heap.posted);
    let mut reader = Reader::new(&mut heap);
    reader.extract(|terms, heap| terms.constrain(heap, word, constraints));
    reader.value(word)
}

impl Node {
    /// For a term with constraints, the two sides of each.
    pub(super) fn constraints(&self) -> impl Iterator<Item = (&Term, &Term)> {
        self.args[1..].iter().filter_map(Term::as_node).map(|pair| (&pair.args[0], &pair.args[1]))
    }

    /// For a value that is packed into an integer, its `Debug` text.
    pub(crate) fn packed_text(&self) -> Option<String> {
        match (self.head, &self.args[..]) {
            (Head::Constructor(shape), &[Term(Repr::Integer(Integer::Signed(bits)))]) => Some(shape.show?(bits)),
            _ => None,
        }
    }

    /// For a list cell: what `make` gives for each element from here on, and the term after the last.
    pub(super) fn spine<'a, T>(&'a self, make: impl Fn(&'a Term) -> T) -> (Vec<T>, &'a Term) {
        let (mut elements, mut cell) = (vec![make(&self.args[0])], self);
        while let Some(next) = cell.args[1].as_node().filter(|node| matches!(node.head, Head::Cons)) {
            elements.push(make(&next.args[0]));
            cell = next;
        }
        (elements, &cell.args[1])
    }

    /// The name of a compound.
    pub(crate) fn name(&self) -> &str {
        if let Repr::Symbol(name) = &self.args[0].0 { name } else { "" }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut orphans = std::mem::take(&mut self.args);
        while let Some(term) = orphans.pop() {
            if let Repr::Node(node) = term.0
                && let Some(mut node) = Arc::into_inner(node)
            {
                orphans.append(&mut node.args);
            }
        }
    }
}

atomic!([] Term);

#[diagnostic::do_not_recommend]
impl Encode for Term {
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        match &self.0 {
            &Repr::Variable { number, universal } => writer.token(Flat::variable(number, universal)),
            &Repr::Integer(value) => writer.integer(value),
            &Repr::Float(value) => writer.float(value),
            &Repr::Bool(value) => writer.token(Word::bool(value)),
            &Repr::Char(value) => writer.token(Word::char(value)),
            Repr::String(text) => writer.text(Text::string(text)),
            Repr::Symbol(name) => writer.text(Text::symbol(name)),
            Repr::Nil => writer.token(Word::NIL),
            Repr::Opaque(value) => writer.foreign(Foreign::Atom(value.clone())),
            Repr::Node(node) => node.write(writer),
        }
    }
}

impl Node {
    fn write<'a>(&'a self, writer: &mut Writer<'a>) {
        let arity = self.args.len();
        let header = match self.head {
            Head::Collection(kind) => return self.write_collection(kind, writer),
            _ if arity > MAX_ARITY => return writer.refuse(Refusal::TooLarge),
            Head::Cons => return self.write_list(writer),
            Head::Tuple if arity == 0 => Some(Word::UNIT),
            Head::Tuple => Some(Word::tuple(arity)),
            Head::Compound => Some(Word::compound(self.name(), arity - 1)),
            Head::Constructor(shape) => Some(shape.key()),
            Head::Closure(number) => Some(Word::header(Header::Closure, number, arity)),
            Head::Differ => Some(Word::header(Header::Differ, 0, 2)),
            Head::Range { is_within } => Some(Word::range(is_within)),
            Head::Where => None,
        };
        writer.sequence(self.args.iter().map(|arg| arg as _), header.as_slice());
    }

    fn write_collection<'a>(&'a self, kind: Kind, writer: &mut Writer<'a>) {
        let terms = self.args.iter().flat_map(|entry| match entry.as_node() {
            Some(pair) if kind == Kind::Map => &pair.args[..],
            _ => std::slice::from_ref(entry),
        });
        writer.collection(kind, true, terms.map(|term| term as _).collect());
    }

    fn write_list<'a>(&'a self, writer: &mut Writer<'a>) {
        let (mut parts, tail) = self.spine(|element| element as &dyn Encode);
        let end = Flat::list(parts.len());
        parts.push(tail);
        writer.sequence(parts.into_iter(), &[end]);
    }
}

#[diagnostic::do_not_recommend]
impl Logic for Term {
    fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
        Ok(reader.extract(|terms, heap| terms.constrained(heap, word))?)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.flat() == other.flat()
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.flat().tokens.hash(state);
    }
}

macro_rules! from {
    ($($make:expr => $($type:ty)*;)*) => {$($(
        impl From<$type> for Term {
            fn from(value: $type) -> Self {
                Self($make(value.into()))
            }
        }
    )*)*};
}

from! {
    |value| Repr::Integer(Integer::Signed(value)) => i8 i16 i32 i64 i128 u8 u16 u32 u64;
    Repr::Integer => u128;
    |value| Repr::Float(Float::Single(value)) => f32;
    |value| Repr::Float(Float::Double(value)) => f64;
    Repr::Bool => bool;
    Repr::Char => char;
    Repr::String => &str String;
}
