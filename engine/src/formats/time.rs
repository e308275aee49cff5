//! Dates, times and durations, as RFC 3339 defines them.

/// The numbers in a text of the given shape, in which `0` stands for any digit.
fn fields<const N: usize>(text: &str, shape: &str) -> Option<[u32; N]> {
    let fits = |(byte, wanted): (u8, u8)| {
        if wanted == b'0' {
            byte.is_ascii_digit()
        } else {
            byte == wanted
        }
    };
    if text.len() != shape.len() || !text.bytes().zip(shape.bytes()).all(fits) {
        return None;
    }
    let mut numbers = text
        .split(['-', ':'])
        .map(|digits| digits.parse().unwrap_or(0));
    Some(std::array::from_fn(|_| numbers.next().unwrap_or(0)))
}

pub(super) fn is_date(text: &str) -> bool {
    fields(text, "0000-00-00").is_some_and(|[year, month, day]| {
        let last_day = match month {
            2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            1..=12 => 31,
            _ => 0,
        };
        (1..=last_day).contains(&day)
    })
}

pub(super) fn is_time(text: &str) -> bool {
    const DAY: u32 = 24 * 60;
    let check = || {
        let (clock, rest) = text.split_at_checked(8)?;
        let [hour, minute, second] = fields(clock, "00:00:00")?;
        let fraction = rest
            .strip_prefix('.')
            .filter(|digits| digits.starts_with(|first: char| first.is_ascii_digit()));
        let zone = fraction.map_or(rest, |digits| {
            digits.trim_start_matches(|it: char| it.is_ascii_digit())
        });
        let [zone_hour, zone_minute] = if matches!(zone, "Z" | "z") {
            [0, 0]
        } else {
            fields(zone.strip_prefix(['+', '-'])?, "00:00")?
        };
        (hour < 24 && minute < 60 && zone_hour < 24 && zone_minute < 60).then_some(())?;
        let offset = zone_hour * 60 + zone_minute;
        let utc = (hour * 60
            + minute
            + if zone.starts_with('-') {
                offset
            } else {
                DAY - offset
            })
            % DAY;
        // A leap second comes only at the end of a day in UTC.
        Some(second < 60 || second == 60 && utc == DAY - 1)
    };
    check().unwrap_or(false)
}

pub(super) fn is_date_time(text: &str) -> bool {
    text.split_once(['T', 't'])
        .is_some_and(|(date, time)| is_date(date) && is_time(time))
}

pub(super) fn is_duration(text: &str) -> bool {
    // The units that are present must be neighbours in their order: years and days need months
    // between them.
    let has_units_from = |part: &str, order: &str| {
        let units = part
            .split_inclusive(|it: char| !it.is_ascii_digit())
            .map(|field| {
                if field.len() > 1 {
                    field.chars().last()
                } else {
                    None
                }
            });
        units
            .collect::<Option<String>>()
            .is_some_and(|units| !units.is_empty() && order.contains(&units))
    };
    text.strip_prefix('P')
        .is_some_and(|body| match body.split_once('T') {
            Some((date, time)) => {
                (date.is_empty() || has_units_from(date, "YMD")) && has_units_from(time, "HMS")
            }
            None => has_units_from(body, "YMD") || has_units_from(body, "W"),
        })
}
