//! Terms for serde. The manual's page on services has the format.

use serde::ser::{Error, SerializeMap};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::opaque::Opaque;
use super::open::Open;
use super::term::{Head, Node, Repr, Term};
use crate::heap::flat::collection::Kind;
use crate::heap::shape::Fields;
use crate::heap::{Float, Integer};

/// A serializer recurses once for each level. This many fit on a 256 KiB stack in a debug build.
const MAX_DEPTH: usize = 128;

/// A part of a term, and how deep it stands.
struct Nested<T>(T, usize);

/// A constructor's named fields.
struct Named<'a>(&'a [&'a str], &'a [Term]);

impl Serialize for Nested<&Term> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(term, depth) = *self;
        match &term.0 {
            Repr::Node(_) if depth == MAX_DEPTH => Err(too_deep()),
            Repr::Node(node) => serialize_node(node, depth + 1, serializer),
            _ => serialize_leaf(term, serializer),
        }
    }
}

impl Serialize for Nested<&[Term]> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(|term| Nested(term, self.1)))
    }
}

impl Serialize for Nested<Named<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(Named(names, fields), depth) = *self;
        serializer.collect_map(names.iter().zip(fields.iter().map(|field| Nested(field, depth))))
    }
}

fn too_deep<E: Error>() -> E {
    E::custom(format_args!("a term is nested more than {MAX_DEPTH} levels deep; serialize its `to_string()`"))
}

fn one<S: Serializer>(serializer: S, key: &str, value: impl Serialize) -> Result<S::Ok, S::Error> {
    serializer.collect_map([(key, value)])
}

fn two<S: Serializer>(
    serializer: S,
    first: (&str, impl Serialize),
    second: (&str, impl Serialize),
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(2))?;
    map.serialize_entry(first.0, &first.1)?;
    map.serialize_entry(second.0, &second.1)?;
    map.end()
}

fn serialize_leaf<S: Serializer>(term: &Term, serializer: S) -> Result<S::Ok, S::Error> {
    match &term.0 {
        &Repr::Variable { number, universal } => one(serializer, if universal { "any" } else { "variable" }, number),
        // Many formats have no integers of 128 bits.
        &Repr::Integer(Integer::Signed(value)) => match (i64::try_from(value), u64::try_from(value)) {
            (Ok(value), _) => serializer.serialize_i64(value),
            (_, Ok(value)) => serializer.serialize_u64(value),
            _ => serializer.serialize_i128(value),
        },
        &Repr::Integer(Integer::High(value)) => serializer.serialize_u128(value),
        &Repr::Float(Float::Single(value)) => serializer.serialize_f32(value),
        &Repr::Float(Float::Double(value)) => serializer.serialize_f64(value),
        &Repr::Bool(value) => serializer.serialize_bool(value),
        &Repr::Char(value) => serializer.serialize_char(value),
        Repr::String(text) => serializer.serialize_str(text),
        Repr::Symbol(name) => one(serializer, "symbol", &**name),
        Repr::Nil => serializer.collect_seq([(); 0]),
        Repr::Opaque(_) | Repr::Node(_) => one(serializer, "opaque", term.to_string()),
    }
}

fn serialize_node<S: Serializer>(node: &Node, depth: usize, serializer: S) -> Result<S::Ok, S::Error> {
    let args = &node.args[..];
    if let Some(text) = node.packed_text() {
        return one(serializer, "opaque", text);
    }
    let (first, key, parts) = match node.head {
        Head::Cons => return serialize_list(node, depth, serializer),
        Head::Tuple | Head::Differ | Head::Range { .. } => return Nested(args, depth).serialize(serializer),
        Head::Collection(kind) => {
            return one(serializer, if kind == Kind::Set { "set" } else { "map" }, Nested(args, depth));
        }
        Head::Where => return serialize_constrained(node, depth, serializer),
        Head::Compound => (("symbol", node.name()), "arguments", &args[1..]),
        Head::Closure(number) => (("relation", crate::registry::name(number)), "arguments", args),
        Head::Constructor(shape) => match shape.fields {
            Fields::Named(names) => {
                return two(serializer, ("constructor", shape.name), ("fields", Nested(Named(names, args), depth)));
            }
            Fields::Unit | Fields::Unnamed(_) => (("constructor", shape.name), "fields", args),
        },
    };
    two(serializer, first, (key, Nested(parts, depth)))
}

fn serialize_constrained<S: Serializer>(node: &Node, depth: usize, serializer: S) -> Result<S::Ok, S::Error> {
    // One list for each kind of constraint: disequalities, then gaps, then domains.
    let mut kinds: [Vec<Vec<Nested<&Term>>>; 3] = Default::default();
    for (left, right) in node.constraints() {
        let (kind, rest) =
            right.as_range().map_or((0, std::slice::from_ref(right)), |(is, ends)| (1 + usize::from(is), ends));
        kinds[kind].push([left].into_iter().chain(rest).map(|part| Nested(part, MAX_DEPTH.min(depth + 1))).collect());
    }
    let named = ["differ", "outside", "within"].into_iter().zip(&kinds);
    let present = Vec::from_iter(named.filter(|&(name, list)| name == "differ" || !list.is_empty()));
    let mut map = serializer.serialize_map(Some(1 + present.len()))?;
    map.serialize_entry("term", &Nested(&node.args[0], depth))?;
    present.into_iter().try_for_each(|(name, list)| map.serialize_entry(name, list))?;
    map.end()
}

/// A list of any length is one level.
fn serialize_list<S: Serializer>(cell: &Node, depth: usize, serializer: S) -> Result<S::Ok, S::Error> {
    let (elements, tail) = cell.spine(|element| Nested(element, depth));
    match tail {
        Term(Repr::Nil) => elements.serialize(serializer),
        tail => two(serializer, ("list", elements), ("tail", Nested(tail, depth))),
    }
}

/// A term that is nested more than 128 levels deep is refused with an error.
impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Nested(self, 0).serialize(serializer)
    }
}

/// As its [`Term`].
impl<T> Serialize for Open<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.term().serialize(serializer)
    }
}

/// As the value inside.
impl<T: Serialize> Serialize for Opaque<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::serialize(self, serializer)
    }
}

/// As the value inside.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for Opaque<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(deserializer).map(Self::new)
    }
}
