//! Fields of Rust's number types other than `i64` and `f64`, which are those that a file holds.

use crate::{Codec, Mismatch, Model, Parameter};

macro_rules! integers {
    ($($rust:ty: $what:literal,)*) => {$(
        impl Codec for $rust {
            fn decode(value: Parameter, _: &Model) -> Result<Self, Mismatch> {
                let value = value.untyped();
                let fitting = match value {
                    Parameter::Integer(integer) => integer.try_into().ok(),
                    _ => None,
                };
                fitting.ok_or_else(|| Mismatch::new($what, &value))
            }

            fn encode(&self) -> Parameter {
                integer(*self)
            }
        }
    )*};
}

integers! {
    i8: "an integer of 8 bits",
    i16: "an integer of 16 bits",
    i32: "an integer of 32 bits",
    i128: "an integer",
    isize: "an integer that fits an isize",
    u8: "an unsigned integer of 8 bits",
    u16: "an unsigned integer of 16 bits",
    u32: "an unsigned integer of 32 bits",
    u64: "an unsigned integer",
    u128: "an unsigned integer",
    usize: "an unsigned integer that fits a usize",
}

/// Encoding cannot fail. So an integer beyond 64 bits with a sign becomes a value that a model
/// refuses, with its digits in the message.
fn integer(value: impl TryInto<i64> + ToString + Copy) -> Parameter {
    value.try_into().map_or_else(|_| Parameter::Foreign(value.to_string()), Parameter::Integer)
}

impl Codec for f32 {
    /// The value is rounded to the nearest `f32`, unless it is beyond their range.
    fn decode(value: Parameter, model: &Model) -> Result<Self, Mismatch> {
        let real = f64::decode(value, model)?;
        match real as Self {
            narrow if narrow.is_infinite() => {
                Err(Mismatch::new("a real that fits an f32", &Parameter::Real(real)))
            }
            narrow => Ok(narrow),
        }
    }

    /// By way of its shortest digits, so that a file has `0.1` and not `0.10000000149011612`.
    fn encode(&self) -> Parameter {
        Parameter::Real(self.to_string().parse().unwrap_or(f64::from(*self)))
    }
}
