//! Literals.

use proc_macro2::Span;
use syn::Lit;

use crate::report::Extent;
use crate::syntax::{Float, Integer, Number, Term, TermKind};

pub fn term(literal: Lit, minus: Option<Span>) -> syn::Result<Term> {
    let (extent, is_negative) = (Extent(minus.unwrap_or(literal.span()), literal.span()), minus.is_some());
    let float = |digits| {
        let value = float(digits, is_negative).filter(|_| matches!(literal.suffix(), "" | "f32" | "f64"));
        value.ok_or_else(|| extent.error("the floats of a term are finite `f32`s and `f64`s"))
    };
    let kind = match &literal {
        Lit::Int(number) if matches!(number.suffix(), "f32" | "f64") => {
            TermKind::Float(float(number.base10_digits())?, Number { minus, literal }, 0)
        }
        Lit::Float(number) => TermKind::Float(float(number.base10_digits())?, Number { minus, literal }, 0),
        Lit::Int(number) => {
            let value = integer(number.base10_digits(), is_negative);
            let value = value.ok_or_else(|| extent.error("the integers of a term have 128 bits at most"))?;
            TermKind::Integer(value, Number { minus, literal })
        }
        _ if is_negative => return Err(extent.error("only a number can be negative")),
        Lit::Byte(byte) => {
            let literal = Lit::Int(syn::LitInt::new(&format!("{}u8", byte.value()), byte.span()));
            TermKind::Integer(Integer { is_negative, magnitude: byte.value().into() }, Number { minus, literal })
        }
        Lit::Char(c) => TermKind::Char(c.value()),
        Lit::Bool(b) => TermKind::Bool(b.value),
        Lit::Str(text) => TermKind::String(text.value(), 0),
        _ => return Err(extent.error("this kind of literal is no term; write a string, or a list of bytes")),
    };
    Ok(Term { kind, extent })
}

/// The `digits` have a sign of their own if another macro made them.
fn integer(digits: &str, is_negative: bool) -> Option<Integer> {
    let (digits, is_negative) = digits.strip_prefix('-').map_or((digits, is_negative), |rest| (rest, !is_negative));
    let magnitude: u128 = digits.parse().ok()?;
    (!is_negative || magnitude <= i128::MIN.unsigned_abs()).then_some(Integer { is_negative, magnitude })
}

fn float(digits: &str, is_negative: bool) -> Option<Float> {
    let (single, double): (f32, f64) = (digits.parse().ok()?, digits.parse().ok()?);
    let value = if is_negative { Float { single: -single, double: -double } } else { Float { single, double } };
    double.is_finite().then_some(value)
}
