//! Numbers as whole counts of a power of ten.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;

use crate::document::Number;

/// A number whose digits would be more is not calculated with.
const MOST_DIGITS: i64 = 2_000;

/// `units` divided by ten to the power of `scale`, with the least scale.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Decimal {
    units: BigInt,
    pub(super) scale: u32,
}

pub(super) fn power_of_ten(exponent: u32) -> BigInt {
    BigInt::from(10).pow(exponent)
}

impl Decimal {
    pub(super) fn new(mut units: BigInt, mut scale: u32) -> Self {
        let ten = BigInt::from(10);
        while scale > 0 && units.is_multiple_of(&ten) {
            units /= &ten;
            scale -= 1;
        }
        Self { units, scale }
    }

    pub(super) fn of(number: Number<'_>) -> Option<Self> {
        let text = number.to_string();
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = exponent
            .parse::<i64>()
            .ok()?
            .checked_sub(fraction.len() as i64)?;
        if exponent
            .saturating_abs()
            .saturating_add(mantissa.len() as i64)
            > MOST_DIGITS
        {
            return None;
        }
        let units: BigInt = format!("{whole}{fraction}").parse().ok()?;
        Some(Self::new(
            units * power_of_ten(exponent.max(0) as u32),
            (-exponent).max(0) as u32,
        ))
    }

    /// How many units of a scale that is no less than its own it is.
    pub(super) fn in_units(&self, scale: u32) -> BigInt {
        &self.units * power_of_ten(scale - self.scale)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.scale == 0 {
            return self.units.fmt(formatter);
        }
        let scale = self.scale as usize;
        let digits = format!(
            "{:0>width$}",
            self.units.magnitude().to_string(),
            width = scale + 1
        );
        let (whole, fraction) = digits.split_at(digits.len() - scale);
        let sign = if self.units < BigInt::ZERO { "-" } else { "" };
        write!(formatter, "{sign}{whole}.{fraction}")
    }
}

/// The number one more, or one less, as JSON.
pub(crate) fn plus_one(number: Number<'_>, towards: std::cmp::Ordering) -> Option<String> {
    let Decimal { units, scale } = Decimal::of(number)?;
    Some(Decimal::new(units + power_of_ten(scale) * towards as i8, scale).to_string())
}
