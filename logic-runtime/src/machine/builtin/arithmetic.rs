//! Checked arithmetic and comparisons. Small integers are inlined; the rest may have to wait, or narrow domains.

use std::cmp::Ordering;

use crate::error::{Error, ErrorKind};
use crate::heap::compare::{Incomparable, Order};
use crate::heap::{Atom, Float, Integer, Word};
use crate::machine::Machine;
use crate::machine::code::Code;
use crate::machine::suspend::Need;
use crate::site::Site;
use crate::value::term::Term;

/// Declares an enum that builtins can take as a word.
macro_rules! argument {
    ($(#[$doc:meta])* $name:ident: $($variant:ident $text:literal),*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum $name {
            $($variant),*
        }

        impl $name {
            pub fn word(self) -> Word {
                Word::index(self as usize)
            }

            pub(in crate::machine) fn of(word: Word) -> Self {
                [$(Self::$variant),*][word.as_index()]
            }

            pub(super) fn text(self) -> &'static str {
                [$($text),*][self as usize]
            }
        }
    };
}

pub(super) use argument;

argument!(Operator: Add "+", Sub "-", Mul "*", Div "/", Rem "%", Neg "-");
argument!(Comparison: Lt "<", Le "<=", Gt ">", Ge ">=");
argument! {
    /// The type that arithmetic is done in. `Untyped` is `i64` or a float type, as the operands are.
    Numeric: I8 "i8", I16 "i16", I32 "i32", I64 "i64", I128 "i128", U8 "u8", U16 "u16", U32 "u32", U64 "u64", U128 "u128",
    F32 "f32", F64 "f64", Char "char", Untyped "i64"
}

impl Numeric {
    pub(in crate::machine) fn least(self) -> Integer {
        Integer::Signed(self.bounds().0)
    }

    pub(in crate::machine) fn greatest(self) -> Integer {
        if self == Self::U128 { u128::MAX.into() } else { Integer::Signed(self.bounds().1) }
    }

    /// As far as an `i128` can hold them.
    #[inline(always)]
    const fn bounds(self) -> (i128, i128) {
        match self {
            Self::I8 => (i8::MIN as i128, i8::MAX as i128),
            Self::I16 => (i16::MIN as i128, i16::MAX as i128),
            Self::I32 => (i32::MIN as i128, i32::MAX as i128),
            Self::U8 => (0, u8::MAX as i128),
            Self::U16 => (0, u16::MAX as i128),
            Self::U32 => (0, u32::MAX as i128),
            Self::U64 => (0, u64::MAX as i128),
            Self::Char => (0, char::MAX as i128),
            Self::I64 | Self::Untyped => (i64::MIN as i128, i64::MAX as i128),
            Self::I128 => (i128::MIN, i128::MAX),
            Self::U128 => (0, i128::MAX),
            // No integer is a float.
            Self::F32 | Self::F64 => (1, 0),
        }
    }

    #[inline(always)]
    pub(in crate::machine) const fn holds(self, value: i128) -> bool {
        self.bounds().0 <= value && value <= self.bounds().1
    }
}

impl Operator {
    /// The result for two followed words, if it is small and needs no machine. Else a variable.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn guess(self, numeric: Numeric, a: Word, b: Word) -> Word {
        self.quick(numeric, a, b).unwrap_or(Word::UNKNOWN)
    }

    /// The result for two small integers, if it is one too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn quick(self, numeric: Numeric, a: Word, b: Word) -> Option<Word> {
        if !Word(a.0 & b.0).is_small() {
            return None;
        }
        // With its tag cleared an integer is sixteen times its value, so i64 overflow is the check.
        let zero = Word::small(0).0 as i64;
        let (tagged, x, y) = (a.0 as i64, a.as_small(), b.as_small());
        let result = match self {
            Self::Add => Word(tagged.checked_add(b.0 as i64 - zero)? as u64),
            Self::Sub => Word(tagged.checked_sub(b.0 as i64 - zero)? as u64),
            Self::Mul => Word(((tagged - zero).checked_mul(y)? + zero) as u64),
            Self::Div if y > 0 => Word::small(x / y),
            Self::Rem if y > 0 => Word::small(x % y),
            Self::Neg => Word::try_small(-i128::from(x))?,
            Self::Div | Self::Rem => return None,
        };
        // An untyped clause can pass an operand that is out of range.
        (numeric.holds(x.into()) && numeric.holds(y.into()) && numeric.holds(result.as_small().into()))
            .then_some(result)
    }

    fn on_integers(self, x: i128, y: i128, (min, max): (i128, i128)) -> Option<i128> {
        let fit = |result: Option<i128>| result.filter(|result| (min..=max).contains(result));
        fit(match self {
            Self::Add => x.checked_add(y),
            Self::Sub => x.checked_sub(y),
            Self::Mul => x.checked_mul(y),
            Self::Div => x.checked_div(y),
            // As in Rust, `MIN % -1` overflows because the quotient does.
            Self::Rem => fit(x.checked_div(y)).and(x.checked_rem(y)),
            Self::Neg => x.checked_neg(),
        })
    }

    fn on_unsigned(self, x: u128, y: u128) -> Option<u128> {
        match self {
            Self::Add => x.checked_add(y),
            Self::Sub => x.checked_sub(y),
            Self::Mul => x.checked_mul(y),
            Self::Div => x.checked_div(y),
            Self::Rem => x.checked_rem(y),
            Self::Neg => x.checked_neg(),
        }
    }

    /// `narrow` rounds to the operands' type. An `f64` has so many more bits than an `f32` that
    /// rounding twice gives what `f32`'s own operators do.
    fn on_floats(self, x: f64, y: f64, narrow: fn(f64) -> Float) -> Option<Float> {
        let result = narrow(match self {
            Self::Add => x + y,
            Self::Sub => x - y,
            Self::Mul => x * y,
            Self::Div => x / y,
            Self::Rem => x % y,
            Self::Neg => -x,
        });
        (result.widened().is_finite() || !x.is_finite() || !y.is_finite()).then_some(result)
    }
}

impl Comparison {
    #[inline(always)]
    pub(in crate::machine) fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Lt => order.is_lt(),
            Self::Le => order.is_le(),
            Self::Gt => order.is_gt(),
            Self::Ge => order.is_ge(),
        }
    }

    #[inline(always)]
    pub(in crate::machine) fn quick(self, a: Word, b: Word) -> Option<bool> {
        let is_char = |word: Word| word.0 & 255 == Word::atom(Atom::Char, 0).0;
        (Word(a.0 & b.0).is_small() || is_char(a) && is_char(b)).then(|| self.accepts((a.0 as i64).cmp(&(b.0 as i64))))
    }

    /// True if two followed words are known to pass the comparison.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn must_hold(self, a: Word, b: Word) -> bool {
        self.quick(a, b).unwrap_or(false)
    }

    /// False if two followed words are known to fail the comparison.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn may_hold(self, a: Word, b: Word) -> bool {
        self.quick(a, b).unwrap_or(true)
    }
}

pub(in crate::machine) static CALCULATE: Code = Code::immediate(6, |m, _| {
    let [operator, numeric, a, b, result, site] = m.registers();
    let (operator, numeric, a, b) = (Operator::of(operator), Numeric::of(numeric), m.follow(a), m.follow(b));
    let value = if !a.is_var() && !b.is_var() {
        m.calculate_now(operator, numeric, a, b)
    } else if let Some(value) = m.narrow_operation(operator, numeric, [a, b], Site::of(site)) {
        Ok(value)
    } else {
        return m.suspend(Need::Bound, &[a, b], &CALCULATE, Site::of(site));
    };
    match value {
        Ok(value) => {
            if m.unify(result, value) {
                m.proceed()
            } else {
                m.fail_as_woken(Site::of(site), [a, b])
            }
        }
        Err(error) => m.throw(error.at(Site::of(site))),
    }
});

static COMPARE: Code = Code::immediate(4, |m, _| {
    let [comparison, a, b, site] = m.registers();
    if m.session.constraints.has_domains() && !m.ready(Need::Ground, &[a, b]) {
        let has_narrowed = m.narrow_comparison(Comparison::of(comparison), m.follow(a), m.follow(b));
        return if has_narrowed { m.proceed() } else { m.suspend(Need::Ground, &[a, b], &COMPARE, Site::of(site)) };
    }
    match m.compare_now(Comparison::of(comparison), a, b) {
        Ok(true) => m.proceed(),
        Ok(false) => m.fail_as_woken(Site::of(site), [a, b]),
        Err(error) => m.throw(error.at(Site::of(site))),
    }
});

impl Machine {
    /// The result, or a variable that will be bound to it. `Neg` takes its operand twice.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn calculate(&mut self, operator: Operator, numeric: Numeric, a: Word, b: Word, site: &'static Site) -> Word {
        match operator.quick(numeric, a, b) {
            Some(result) => result,
            None => self.calculate_slowly(operator, numeric, a, b, site),
        }
    }

    #[cold]
    #[inline(never)]
    fn calculate_slowly(
        &mut self,
        operator: Operator,
        numeric: Numeric,
        a: Word,
        b: Word,
        site: &'static Site,
    ) -> Word {
        let (a, b) = (self.follow(a), self.follow(b));
        if let Some(result) = operator.quick(numeric, a, b) {
            return result;
        }
        if !a.is_var() && !b.is_var() {
            match self.calculate_now(operator, numeric, a, b) {
                Ok(result) => return result,
                Err(error) => self.raise_in_turn(error.at(site)),
            }
        } else if let Some(result) = self.narrow_operation(operator, numeric, [a, b], site) {
            return result;
        }
        let result = self.fresh();
        let call = self.raw(CALCULATE.closure(6), &[operator.word(), numeric.word(), a, b, result, site.word()]);
        self.defer(Need::Valued, &[a, b], call, site);
        result
    }

    /// A goal that is already due may yet fail the branch. Then the caller defers behind it.
    fn raise_in_turn(&mut self, error: Error) {
        if self.woken.is_empty() {
            self.raise(error);
        }
    }

    pub(in crate::machine) fn calculate_now(
        &mut self,
        operator: Operator,
        numeric: Numeric,
        a: Word,
        b: Word,
    ) -> Result<Word, Error> {
        let (integers, floats) = (self.as_integer(a).zip(self.as_integer(b)), self.as_float(a).zip(self.as_float(b)));
        let is = |wanted| numeric == wanted || numeric == Numeric::Untyped;
        let fits = |n| numeric == Numeric::Untyped || numeric.holds(n);
        let unsigned = integers.filter(|_| numeric == Numeric::U128).and_then(|(x, y)| x.unsigned().zip(y.unsigned()));
        let (result, by_zero, name) = match (unsigned, integers, floats) {
            (Some((x, y)), ..) => (operator.on_unsigned(x, y).map(|n| self.integer(n.into())), y == 0, "u128"),
            (_, Some((Integer::Signed(x), Integer::Signed(y))), _) if fits(x) && fits(y) => {
                let result = operator.on_integers(x, y, numeric.bounds());
                (result.map(|n| self.integer(Integer::Signed(n))), y == 0, numeric.text())
            }
            // Narrowing can give a result its value before the operation that overflows is checked.
            (_, Some(_), _) if self.session.constraints.has_domains() && numeric.least() < numeric.greatest() => {
                (None, false, numeric.text())
            }
            (.., Some((Float::Single(x), Float::Single(y)))) if is(Numeric::F32) => {
                let result = operator.on_floats(x.into(), y.into(), |n| Float::Single(n as f32));
                (result.map(|n| self.float(n)), y == 0.0, "f32")
            }
            (.., Some((Float::Double(x), Float::Double(y)))) if is(Numeric::F64) => {
                (operator.on_floats(x, y, Float::Double).map(|n| self.float(n)), y == 0.0, "f64")
            }
            _ => {
                let wanted = if numeric == Numeric::Untyped {
                    "two integers or two floats".to_owned()
                } else {
                    format!("`{}`", numeric.text())
                };
                return Err(Error::new(
                    ErrorKind::Type,
                    format!("arithmetic needs {wanted}, found `{}`", self.spell(operator, a, b)),
                ));
            }
        };
        result.ok_or_else(|| {
            let problem = match operator {
                Operator::Div | Operator::Rem if by_zero => "divides by zero".to_owned(),
                _ => format!("overflows `{name}`"),
            };
            Error::new(ErrorKind::Arithmetic, format!("`{}` {problem}", self.spell(operator, a, b)))
        })
    }

    fn spell(&self, operator: Operator, a: Word, b: Word) -> String {
        let (a, b) = (Term::sketch(self, a), Term::sketch(self, b));
        if operator == Operator::Neg { format!("-({a})") } else { format!("{a} {} {b}", operator.text()) }
    }

    /// False if the comparison fails now. If it cannot be decided yet, it waits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn test(&mut self, comparison: Comparison, a: Word, b: Word, site: &'static Site) -> bool {
        match comparison.quick(a, b) {
            Some(holds) => holds,
            None => self.test_slowly(comparison, a, b, site),
        }
    }

    #[cold]
    #[inline(never)]
    fn test_slowly(&mut self, comparison: Comparison, a: Word, b: Word, site: &'static Site) -> bool {
        if let Some(holds) = comparison.quick(self.follow(a), self.follow(b)) {
            return holds;
        }
        if self.session.constraints.has_domains() && self.narrow_comparison(comparison, self.follow(a), self.follow(b))
        {
            return true;
        }
        if self.ready(Need::Ground, &[a, b]) {
            match self.compare_now(comparison, a, b) {
                Ok(holds) => return holds,
                Err(error) => self.raise_in_turn(error.at(site)),
            }
        }
        let call = self.raw(COMPARE.closure(4), &[comparison.word(), a, b, site.word()]);
        self.defer(Need::Finite, &[a, b], call, site);
        true
    }

    pub(in crate::machine) fn compare_now(&mut self, comparison: Comparison, a: Word, b: Word) -> Result<bool, Error> {
        self.holds_in(Order::Partial, comparison, a, b)
    }

    /// Whether a comparison of two ground terms holds in this order.
    pub(super) fn holds_in(&mut self, order: Order, comparison: Comparison, a: Word, b: Word) -> Result<bool, Error> {
        match self.compare(a, b, order) {
            Ok(ordering) => Ok(ordering.is_some_and(|ordering| comparison.accepts(ordering))),
            Err(Incomparable::Unread(error)) => Err(error),
            Err(Incomparable::Types(a, b)) => {
                let (a, b) = (Term::sketch(self, a), Term::sketch(self, b));
                Err(Error::new(
                    ErrorKind::Type,
                    format!("`{}` has no order between `{a}` and `{b}`", comparison.text()),
                ))
            }
        }
    }
}
