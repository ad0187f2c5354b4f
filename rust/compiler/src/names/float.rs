//! Floats in GDScript source.
//!
//! Godot does not round a decimal correctly: it reads at most 18 digits into a double, then multiplies or divides by
//! a power of ten that is itself rounded. So each spelling is tried on a model of that reader before it is used.

/// A constant expression that Godot evaluates to exactly `value`; any NaN gives `NAN`.
///
/// It is a literal, a name or something in brackets, after a `-` if `value` is negative. Inside a function, prefer
/// [`float_expression`].
pub fn float_literal(value: f64) -> String {
    if value.is_nan() {
        return "NAN".to_owned();
    }
    let sign = if value.is_sign_negative() { "-" } else { "" };
    let size = value.abs();
    if size.is_infinite() {
        return format!("{sign}INF");
    }
    if size == 0.0 {
        // An export keeps one copy of equal literals for the whole file, and takes `-0.0` and `0.0` to be equal.
        return format!("{sign}{}", if sign.is_empty() { "0.0" } else { "(0.0)" });
    }
    format!("{sign}{}", decimal(size).unwrap_or_else(|| binary(size)))
}

/// As [`float_literal`], but not always constant.
///
/// A function keeps one copy of equal constants, so a constant `-0.0` and a `0.0` in it would both get the sign of
/// the first. This spelling of negative zero is computed when it runs.
pub fn float_expression(value: f64) -> String {
    if value == 0.0 && value.is_sign_negative() { "\"-0\".to_float()".to_owned() } else { float_literal(value) }
}

/// The plainest decimal that Godot reads as `size`, which is positive.
fn decimal(size: f64) -> Option<String> {
    let is_exact = |text: &String| read_as_godot(text) == Some(size);
    let shortest = || [format!("{size:?}"), format!("{size:e}")].into_iter().find(is_exact);
    // These are still right for a correct reader, should the engine get one.
    let longer =
        || (1..=17).map(|places| format!("{size:.places$e}")).find(|text| text.parse() == Ok(size) && is_exact(text));
    shortest().or_else(longer)
}

/// An integer times a power of two. Both are doubles, and so is their product, so nothing is rounded.
fn binary(size: f64) -> String {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    let biased = size.to_bits() >> FRACTION_BITS;
    let fraction = size.to_bits() & ((1 << FRACTION_BITS) - 1);
    let integer = if biased == 0 { fraction } else { fraction | (1 << FRACTION_BITS) };
    let zeros = integer.trailing_zeros();
    let exponent = biased.max(1).cast_signed() - 1075 + i64::from(zeros);
    format!("({} * 2.0 ** {exponent})", integer >> zeros)
}

/// What `String::to_float` makes of an unsigned decimal.
fn read_as_godot(text: &str) -> Option<f64> {
    const MAX_DIGITS: usize = 18;
    const SQUARES: [f64; 9] = [1e1, 1e2, 1e4, 1e8, 1e16, 1e32, 1e64, 1e128, 1e256];

    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let digits: Vec<u8> = mantissa.bytes().filter(u8::is_ascii_digit).take(MAX_DIGITS).collect();
    let point = mantissa.find('.').unwrap_or(mantissa.len());
    let exponent = exponent.parse::<isize>().ok()? + point.cast_signed() - digits.len().cast_signed();

    let integer = digits.iter().fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0')) as f64;
    let factors = SQUARES.iter().enumerate().filter(|(bit, _)| (exponent.unsigned_abs() >> bit) & 1 == 1);
    let scale: f64 = factors.map(|(_, factor)| factor).product();
    Some(if exponent < 0 { integer / scale } else { integer * scale })
}
