//! The numbers that are worth trying for a shape.

use super::shape::Shape;
use crate::document::Json;
use crate::kernel::keywords::Op;

/// The last is too large for any integer format.
const PLAIN: [&str; 7] = ["1", "0", "2", "-1", "1.5", "0.5", "100000000000000000000"];

/// Those at and beside the limits come first, since they make the sharpest tests.
pub(super) fn candidates(shape: &Shape<'_>) -> Vec<Json> {
    let (mut found, mut limits, mut divisors) = (Vec::new(), Vec::new(), Vec::new());
    for (keyword, _) in &shape.assertions {
        let Some(number) = keyword.value().as_number() else {
            continue;
        };
        match keyword.op() {
            Op::Bound(_) => limits.push(number.to_f64()),
            Op::MultipleOf(_) => divisors.push(number.to_f64()),
            _ => continue,
        }
        // As written and as integers, since a float may not hold them.
        found.push(keyword.value().into());
        let beside = number
            .to_i64()
            .map(i128::from)
            .into_iter()
            .flat_map(|it| [it - 1, it + 1]);
        found.extend(beside.map(|it| Json::Number(it.to_string())));
    }
    let rivals = shape.rivals() as f64;
    let mut near: Vec<f64> = limits
        .windows(2)
        .map(|pair| f64::midpoint(pair[0], pair[1]))
        .collect();
    let product = (divisors.len() > 1).then(|| divisors.iter().product());
    let mut starts = limits.to_vec();
    if !divisors.is_empty() {
        starts.push(0.0);
    }
    for step in divisors.iter().copied().chain(product).chain([1.0, 0.5]) {
        for limit in &starts {
            let offsets = [
                0.0,
                1.0,
                -1.0,
                2.0,
                -2.0,
                rivals,
                rivals + 1.0,
                -rivals,
                -rivals - 1.0,
                0.5,
            ];
            near.extend(offsets.map(|offset| ((limit / step).round() + offset) * step));
        }
    }
    near.extend(limits.iter().flat_map(|limit| [limit * 2.0, limit / 2.0]));
    found.extend(near.into_iter().filter_map(spelled));
    found.extend(PLAIN.map(|text| Json::Number(text.to_owned())));
    found.extend(spelled(rivals + 1.0));
    found
}

/// Rounds to 15 digits, so that three times 0.1 is 0.3.
fn spelled(number: f64) -> Option<Json> {
    let rounded = format!("{number:.14e}")
        .parse::<f64>()
        .ok()
        .filter(|it| it.is_finite())?
        + 0.0;
    let is_plain = rounded == 0.0 || (1e-9..1e21).contains(&rounded.abs());
    Some(Json::Number(if is_plain {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }))
}
