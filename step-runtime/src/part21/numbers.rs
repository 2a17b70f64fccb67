//! Integers and reals.

use std::fmt;

use super::quirk::Quirks;
use super::scanner::{Scanned, Scanner};
use crate::Fault;
use crate::store::{Arena, Cell};

/// The powers of ten that a double holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// Adds the digits at the cursor to `value`, which wraps, and counts them.
#[inline(always)]
fn digits(scanner: &mut Scanner, value: &mut u64) -> usize {
    let start = scanner.at;
    while let digit @ 0..=9 = scanner.peek().wrapping_sub(b'0') {
        *value = value.wrapping_mul(10).wrapping_add(digit.into());
        scanner.at += 1;
    }
    scanner.at - start
}

#[inline]
pub(super) fn read(scanner: &mut Scanner, arena: &mut Arena, quirks: &mut Quirks) -> Scanned<Cell> {
    let start = scanner.at;
    let is_negative = scanner.peek() == b'-';
    if matches!(scanner.peek(), b'+' | b'-') {
        scanner.at += 1;
    }
    let mut mantissa = 0;
    let whole = digits(scanner, &mut mantissa);
    let has_point = scanner.peek() == b'.';
    if has_point {
        scanner.at += 1;
    }
    let fraction = digits(scanner, &mut mantissa);
    if whole + fraction == 0 {
        return Err(scanner.expected("a digit"));
    }
    let exponent_mark = scanner.peek();
    let has_exponent = exponent_mark | 0x20 == b'e';
    if has_exponent {
        scanner.at += 1;
        scanner.at += usize::from(matches!(scanner.peek(), b'+' | b'-'));
        if digits(scanner, &mut 0) == 0 {
            return Err(scanner.expected("the digits of an exponent"));
        }
    }

    let is_integer = !has_point && !has_exponent;
    let is_exact = whole + fraction <= 18 && !has_exponent;
    if is_integer && is_exact {
        return Ok(arena.integer(if is_negative { -(mantissa as i64) } else { mantissa as i64 }));
    }
    let value = if is_exact && mantissa < 1 << 53 {
        // Both operands are exact, so the quotient is rounded once, and rightly.
        let magnitude = mantissa as f64 / POWERS[fraction];
        if is_negative { -magnitude } else { magnitude }
    } else {
        let text = std::str::from_utf8(&scanner.input[start..scanner.at]).unwrap_or_default();
        if is_integer {
            match text.parse() {
                Ok(value) => return Ok(arena.integer(value)),
                Err(_) => quirks.note(Fault::HugeInteger),
            }
        }
        let value = text.parse().unwrap_or(f64::NAN);
        let mut significant = text.bytes().take_while(|byte| byte | 0x20 != b'e');
        if value == 0.0 && significant.any(|byte| matches!(byte, b'1'..=b'9')) {
            quirks.note(Fault::TinyReal);
        }
        value
    };
    if !is_integer && (!has_point || whole == 0 || exponent_mark == b'e') {
        quirks.note(Fault::OddReal);
    }
    Cell::real(value).ok_or_else(|| scanner.fault(start, Fault::HugeReal))
}

/// Writes the fewest digits that read back as exactly `value`.
pub(super) fn write_real(out: &mut impl fmt::Write, value: f64) -> fmt::Result {
    if !value.is_finite() || value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        return write!(out, "{value}{}", if value.fract() == 0.0 { "." } else { "" });
    }
    let text = format!("{value:E}");
    out.write_str(&if text.contains('.') { text } else { text.replace('E', ".E") })
}
