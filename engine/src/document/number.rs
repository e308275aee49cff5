//! Exact numbers of any size.

use std::cmp::Ordering;
use std::fmt;
use std::hash::BuildHasher;

use num_bigint::{BigInt, BigUint};

/// A JSON number. Comparison and divisibility are exact, whatever its size or spelling.
#[derive(Clone, Copy, Debug)]
pub struct Number<'d>(Form<'d>);

#[derive(Clone, Copy, Debug)]
enum Form<'d> {
    Integer(i64),
    /// Text that follows JSON's grammar for a number.
    Spelled(&'d str),
}

impl From<i64> for Number<'_> {
    #[inline]
    fn from(integer: i64) -> Self {
        Self(Form::Integer(integer))
    }
}

impl<'d> Number<'d> {
    #[inline]
    pub(crate) fn spelled(text: &'d str) -> Self {
        Self(Form::Spelled(text))
    }

    /// The nearest `f64`, which is infinite or zero beyond that type's range.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.0 {
            Form::Integer(integer) => integer as f64,
            Form::Spelled(text) => text.parse().unwrap_or(f64::NAN),
        }
    }

    /// The value, if it is whole and fits.
    pub fn to_i64(self) -> Option<i64> {
        match self.0 {
            Form::Integer(integer) => Some(integer),
            Form::Spelled(text) => text.parse().ok().or_else(|| self.decimal().to_i64()),
        }
    }

    /// Whether the value is whole, as `1.0` and `1e3` are.
    #[inline]
    pub fn is_integer(self) -> bool {
        let Form::Spelled(text) = self.0 else {
            return true;
        };
        if text.contains(['e', 'E']) {
            return self.decimal().exponent >= BigInt::ZERO;
        }
        text.split_once('.')
            .is_none_or(|(_, fraction)| fraction.bytes().all(|digit| digit == b'0'))
    }

    /// Whether it is written with neither a fraction nor an exponent.
    #[inline]
    pub(crate) fn is_written_as_integer(self) -> bool {
        !matches!(self.0, Form::Spelled(text) if text.contains(['.', 'e', 'E']))
    }

    /// Whether dividing by `divisor` gives a whole number. Nothing is a multiple of zero.
    pub fn is_multiple_of(self, divisor: Number<'_>) -> bool {
        match (self.0, divisor.0) {
            (Form::Integer(dividend), Form::Integer(divisor)) => {
                divisor != 0 && dividend.wrapping_rem(divisor) == 0
            }
            _ => self.decimal().is_multiple_of(&divisor.decimal()),
        }
    }

    pub(super) fn hash_with(self, state: &impl BuildHasher) -> u64 {
        match self.to_i64() {
            Some(integer) => state.hash_one(integer),
            None => state.hash_one(self.decimal()),
        }
    }

    /// One spelling for each value, however large: its significant digits and an exponent.
    pub(crate) fn normal_form(self) -> String {
        let decimal = self.decimal();
        if decimal.digits.is_empty() {
            return "0".to_owned();
        }
        let sign = if decimal.negative { "-" } else { "" };
        let digits = String::from_iter(decimal.digits.iter().map(|it| char::from(b'0' + it)));
        format!("{sign}{digits}e{}", decimal.exponent)
    }

    fn decimal(self) -> Decimal {
        match self.0 {
            Form::Integer(integer) => Decimal::parse(&integer.to_string()),
            Form::Spelled(text) => Decimal::parse(text),
        }
    }

    /// Rounding keeps order, so unequal approximations settle it and only a tie needs the digits.
    fn compare_approximated(self, other: Number<'_>, other_approximation: f64) -> Ordering {
        match self.to_f64().partial_cmp(&other_approximation) {
            Some(Ordering::Equal) | None => self.decimal().compare(&other.decimal()),
            Some(order) => order,
        }
    }
}

impl Ord for Number<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.0, other.0) {
            (Form::Integer(left), Form::Integer(right)) => left.cmp(&right),
            (Form::Spelled(left), Form::Spelled(right)) if left == right => Ordering::Equal,
            _ => self.compare_approximated(*other, other.to_f64()),
        }
    }
}

impl PartialOrd for Number<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number<'_> {}

impl fmt::Display for Number<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Form::Integer(integer) => integer.fmt(formatter),
            Form::Spelled(text) => formatter.write_str(text),
        }
    }
}

/// A number from a schema, prepared for many comparisons.
#[derive(Clone, Debug)]
pub(crate) struct OwnedNumber {
    integer: Option<i64>,
    approximation: f64,
    text: Box<str>,
}

impl OwnedNumber {
    pub(crate) fn new(number: Number<'_>) -> Self {
        Self {
            integer: number.to_i64(),
            approximation: number.to_f64(),
            text: number.to_string().into(),
        }
    }

    #[inline]
    pub(crate) fn get(&self) -> Number<'_> {
        self.integer
            .map_or(Number::spelled(&self.text), Number::from)
    }

    /// How `number` compares with this one.
    #[inline]
    pub(crate) fn order_of(&self, number: Number<'_>) -> Ordering {
        match (number.0, self.integer) {
            (Form::Integer(left), Some(right)) => left.cmp(&right),
            _ => number.compare_approximated(self.get(), self.approximation),
        }
    }
}

impl fmt::Display for OwnedNumber {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

/// `digits` × 10^`exponent`, with no zero at either end of the digits. Zero has no digits.
#[derive(Hash)]
struct Decimal {
    negative: bool,
    digits: Vec<u8>,
    exponent: BigInt,
}

impl Decimal {
    fn parse(text: &str) -> Self {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, ""));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all = whole
            .bytes()
            .chain(fraction.bytes())
            .filter(u8::is_ascii_digit)
            .map(|digit| digit - b'0');
        let mut digits: Vec<u8> = all.skip_while(|&digit| digit == 0).collect();
        let zeros = digits.iter().rev().take_while(|&&digit| digit == 0).count();
        digits.truncate(digits.len() - zeros);
        if digits.is_empty() {
            return Self {
                negative: false,
                digits,
                exponent: BigInt::ZERO,
            };
        }
        let written = BigInt::from(read_digits(
            exponent.trim_start_matches(['+', '-']).as_bytes(),
            b'0',
        ));
        let written = if exponent.starts_with('-') {
            -written
        } else {
            written
        };
        Self {
            negative: text.starts_with('-'),
            digits,
            exponent: written + zeros - fraction.len(),
        }
    }

    fn to_i64(&self) -> Option<i64> {
        let scale = 10_i128.checked_pow(u32::try_from(&self.exponent).ok()?)?;
        let digits = self.digits.iter().try_fold(0_i128, |sum, &digit| {
            sum.checked_mul(10)?.checked_add(digit.into())
        })?;
        let magnitude = digits.checked_mul(scale)?;
        i64::try_from(if self.negative { -magnitude } else { magnitude }).ok()
    }

    fn sign(&self) -> i8 {
        if self.negative {
            -1
        } else {
            i8::from(!self.digits.is_empty())
        }
    }

    fn compare(&self, other: &Self) -> Ordering {
        self.sign().cmp(&other.sign()).then_with(|| {
            let magnitude = |decimal: &Self| &decimal.exponent + decimal.digits.len();
            let order = magnitude(self)
                .cmp(&magnitude(other))
                .then_with(|| self.digits.cmp(&other.digits));
            if self.negative {
                order.reverse()
            } else {
                order
            }
        })
    }

    fn is_multiple_of(&self, divisor: &Self) -> bool {
        if divisor.digits.is_empty() || self.digits.is_empty() {
            return !divisor.digits.is_empty();
        }
        // The digits do not end in zero, so a divisor with a larger exponent leaves a fraction.
        let Some(shift) = (&self.exponent - &divisor.exponent).to_biguint() else {
            return false;
        };
        let modulus = read_digits(&divisor.digits, 0);
        // Past one ten for each bit of the divisor, more tens supply no factor that it lacks.
        let shift = u64::try_from(shift).unwrap_or(u64::MAX).min(modulus.bits());
        let remainder = self.digits.chunks(18).fold(BigUint::ZERO, |sum, chunk| {
            (sum * 10_u64.pow(chunk.len() as u32) + read_digits(chunk, 0)) % &modulus
        });
        remainder * BigUint::from(10_u8).pow(shift as u32) % modulus == BigUint::ZERO
    }
}

/// Reads by halves, since reading digit by digit takes quadratic time.
fn read_digits(digits: &[u8], zero: u8) -> BigUint {
    if digits.len() <= 18 {
        return digits
            .iter()
            .fold(0_u64, |sum, digit| sum * 10 + u64::from(digit - zero))
            .into();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    read_digits(high, zero) * BigUint::from(10_u8).pow(low.len() as u32) + read_digits(low, zero)
}
