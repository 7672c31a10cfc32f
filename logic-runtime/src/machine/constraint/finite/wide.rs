//! Bounds that cannot overflow: the values of all integer types, and an infinity at each end.

use std::cmp::Reverse;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use crate::heap::{Heap, Integer, Word};

/// A result that is too large becomes infinite. That is sound for one operation on a domain's bounds, since its least
/// is never `Above`, nor its greatest `Below`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Wide {
    Below,
    Negative(Reverse<u128>),
    Natural(u128),
    Above,
}

/// It has both its ends, and is empty if they are in the wrong order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Interval {
    pub(super) low: Wide,
    pub(super) high: Wide,
}

impl Wide {
    pub(super) const ZERO: Self = Self::Natural(0);
    pub(super) const ONE: Self = Self::Natural(1);
    /// The ends of what a term can hold.
    pub(super) const LEAST: Self = Self::Negative(Reverse(i128::MIN.unsigned_abs()));
    pub(super) const GREATEST: Self = Self::Natural(u128::MAX);

    #[inline]
    fn new(is_negative: bool, magnitude: Option<u128>) -> Self {
        match (is_negative, magnitude) {
            (true, None) => Self::Below,
            (false, None) => Self::Above,
            (true, Some(magnitude @ 1..)) => Self::Negative(Reverse(magnitude)),
            (_, Some(magnitude)) => Self::Natural(magnitude),
        }
    }

    #[inline]
    pub(super) fn is_negative(self) -> bool {
        matches!(self, Self::Below | Self::Negative(_))
    }

    /// `None` for an infinity.
    #[inline]
    pub(super) fn magnitude(self) -> Option<u128> {
        if let Self::Negative(Reverse(magnitude)) | Self::Natural(magnitude) = self { Some(magnitude) } else { None }
    }

    /// For one that is known to fit.
    #[inline]
    pub(super) fn as_i64(self) -> i64 {
        let magnitude = self.magnitude().unwrap_or(0) as i64;
        if self.is_negative() { -magnitude } else { magnitude }
    }

    /// The quotient, rounded down and rounded up. The divisor is not zero.
    pub(super) fn quotients(self, divisor: Self) -> [Self; 2] {
        let quotient = self / divisor;
        match self.magnitude().zip(divisor.magnitude()) {
            Some((a, b)) if a % b == 0 => [quotient; 2],
            None => [quotient; 2],
            _ if self.is_negative() != divisor.is_negative() => [quotient - Self::ONE, quotient],
            _ => [quotient, quotient + Self::ONE],
        }
    }

    /// The square root of the magnitude, rounded down.
    pub(super) fn root(self) -> Self {
        Self::new(false, self.magnitude().map(u128::isqrt))
    }

    /// Reads an integer, or an infinity that `store` wrote.
    #[inline]
    pub(super) fn load(heap: &Heap, word: Word) -> Self {
        match heap.as_integer(word) {
            Some(integer) => integer.into(),
            None => Self::new(word == Word::bool(false), None),
        }
    }

    /// What is less than any term becomes infinite.
    pub(super) fn store(self, heap: &mut Heap) -> Word {
        match self {
            Self::Natural(magnitude) => heap.integer(magnitude.into()),
            Self::Negative(Reverse(magnitude)) if self >= Self::LEAST => {
                heap.integer(Integer::Signed(magnitude.wrapping_neg().cast_signed()))
            }
            _ => Word::bool(self == Self::Above),
        }
    }
}

impl From<Integer> for Wide {
    #[inline]
    fn from(integer: Integer) -> Self {
        match integer {
            Integer::Signed(value) => Self::new(value < 0, Some(value.unsigned_abs())),
            Integer::High(value) => Self::Natural(value),
        }
    }
}

impl From<i64> for Wide {
    #[inline]
    fn from(value: i64) -> Self {
        Self::new(value < 0, Some(value.unsigned_abs().into()))
    }
}

impl Neg for Wide {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(!self.is_negative(), self.magnitude())
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        match (self.magnitude(), other.magnitude()) {
            (None, _) => self,
            (_, None) => other,
            (Some(a), Some(b)) if self.is_negative() == other.is_negative() => {
                Self::new(self.is_negative(), a.checked_add(b))
            }
            (Some(a), Some(b)) => Self::new(if a > b { self } else { other }.is_negative(), Some(a.abs_diff(b))),
        }
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        if self == Self::ZERO || other == Self::ZERO {
            return Self::ZERO;
        }
        let magnitude = self.magnitude().zip(other.magnitude()).and_then(|(a, b)| a.checked_mul(b));
        Self::new(self.is_negative() != other.is_negative(), magnitude)
    }
}

/// As Rust's. Anything over an infinity is zero.
impl Div for Wide {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        let magnitude = divisor.magnitude().map_or(Some(0), |divisor| self.magnitude()?.checked_div(divisor));
        Self::new(self.is_negative() != divisor.is_negative(), magnitude)
    }
}

/// As Rust's, for two that are finite.
impl Rem for Wide {
    type Output = Self;

    fn rem(self, divisor: Self) -> Self {
        Self::new(self.is_negative(), self.magnitude().zip(divisor.magnitude()).and_then(|(a, b)| a.checked_rem(b)))
    }
}

impl Interval {
    pub(super) const ALL: Self = Self::new(Wide::Below, Wide::Above);
    pub(super) const EMPTY: Self = Self::new(Wide::Above, Wide::Below);

    pub(super) const fn new(low: Wide, high: Wide) -> Self {
        Self { low, high }
    }

    pub(super) fn point(value: Wide) -> Self {
        Self::new(value, value)
    }

    /// From `-limit` to `limit`.
    pub(super) fn around_zero(limit: Wide) -> Self {
        Self::new(-limit, limit)
    }

    pub(super) fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub(super) fn is_point(self) -> bool {
        self.low == self.high
    }

    pub(super) fn has(self, value: Wide) -> bool {
        self.low <= value && value <= self.high
    }

    pub(super) fn covers(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub(super) fn meet(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    pub(super) fn overlaps(self, other: Self) -> bool {
        !self.meet(other).is_empty()
    }

    /// The least interval that covers all of `parts`.
    pub(super) fn hull(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::EMPTY, |hull, part| Self::new(hull.low.min(part.low), hull.high.max(part.high)))
    }

    /// Its negative and its positive values, if it has any.
    pub(super) fn signed_parts(self) -> impl Iterator<Item = Self> {
        let signs = [Self::new(Wide::Below, -Wide::ONE), Self::new(Wide::ONE, Wide::Above)];
        signs.into_iter().map(move |sign| self.meet(sign)).filter(|part| !part.is_empty())
    }

    pub(super) fn abs(self) -> Self {
        Self::new(self.low.max(-self.high).max(Wide::ZERO), self.high.max(-self.low))
    }

    /// The hull of what `at` gives for each end of this with each end of `other`.
    pub(super) fn corners(self, other: Self, at: impl Fn(Wide, Wide) -> Self) -> Self {
        Self::hull([
            at(self.low, other.low),
            at(self.low, other.high),
            at(self.high, other.low),
            at(self.high, other.high),
        ])
    }

    /// How many values it has, or `u128::MAX` if that is less.
    pub(super) fn count(self) -> u128 {
        (self.high - self.low + Wide::ONE).magnitude().unwrap_or(u128::MAX)
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.high, -self.low)
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.low + other.low, self.high + other.high)
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}
