//! Sets of numbers.

/// The numbers from `low` to `high`, with both. An open end is the next number after it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
    pub const NOT_NEGATIVE: Self = Self::at_least(0.0);

    /// Beyond this, not every integer is an `f64`.
    const EXACT: f64 = (1u64 << 52) as f64;

    pub const fn only(number: f64) -> Self {
        Self { low: number, high: number }
    }

    pub const fn at_least(low: f64) -> Self {
        Self { low, ..Self::ALL }
    }

    pub const fn at_most(high: f64) -> Self {
        Self { high, ..Self::ALL }
    }

    /// Just `number`, if an `f64` holds it exactly, and else every number.
    pub fn of_integer(number: i64) -> Self {
        Self::only(number as f64).where_exact()
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn single(self) -> Option<f64> {
        (self.low == self.high && self.low.is_finite()).then_some(self.low)
    }

    /// The one number in it, if that is an integer.
    pub fn single_integer(self) -> Option<i64> {
        self.single().filter(|it| it.fract() == 0.0 && it.abs() < Self::EXACT).map(|it| it as i64)
    }

    pub fn contains(self, number: f64) -> bool {
        self.low <= number && number <= self.high
    }

    pub fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    pub fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The smallest range with the same integers.
    pub fn integers(self) -> Self {
        Self { low: self.low.ceil(), high: self.high.floor() }
    }

    pub fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }

    pub fn absolute(self) -> Self {
        self.join(self.negated()).meet(Self::at_least(self.low.max(-self.high).max(0.0)))
    }

    pub fn plus(self, other: Self) -> Self {
        Self { low: self.low + other.low, high: self.high + other.high }.where_exact()
    }

    pub fn times(self, other: Self) -> Self {
        // An infinite end stands for large numbers, and each of those times zero is zero.
        let product = |a: f64, b: f64| Self::only(if a == 0.0 || b == 0.0 { 0.0 } else { a * b });
        let with = |a| product(a, other.low).join(product(a, other.high));
        with(self.low).join(with(self.high)).where_exact()
    }

    /// This range, without an end that rounding may have moved.
    fn where_exact(self) -> Self {
        let keep = |end: f64, open: f64| if end.abs() < Self::EXACT { end } else { open };
        Self { low: keep(self.low, Self::ALL.low), high: keep(self.high, Self::ALL.high) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_covers_every_result() {
        let ends = [f64::NEG_INFINITY, -3.0, -0.5, 0.0, 2.0, f64::INFINITY];
        let pairs = ends.iter().flat_map(|&low| ends.map(|high| Range { low, high }));
        let ranges: Vec<_> = pairs.collect();
        let numbers = [-1e9, -3.0, -1.0, -0.5, 0.0, 1.0, 2.0, 1e9];
        let members = |range: Range| numbers.into_iter().filter(move |&it| range.contains(it));
        for (a, b) in ranges.iter().flat_map(|&a| ranges.iter().map(move |&b| (a, b))) {
            for (x, y) in members(a).flat_map(|x| members(b).map(move |y| (x, y))) {
                assert!(a.plus(b).contains(x + y), "{a:?} + {b:?}");
                assert!(a.times(b).contains(x * y), "{a:?} * {b:?}");
                assert!(a.absolute().contains(x.abs()), "{a:?}");
            }
        }
    }

    #[test]
    fn an_integer_that_would_be_rounded_is_not_known() {
        assert_eq!(Range::of_integer(7).single_integer(), Some(7));
        assert_eq!(Range::of_integer(i64::MAX - 1), Range::ALL);
    }
}
