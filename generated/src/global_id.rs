//! IFC's `GlobalId`: a UUID written as 22 characters. These are plain strings, so they suit the code
//! of any edition of IFC.
//!
//! ```
//! use step_draughting::global_id::{self, Uuid};
//!
//! let uuid = Uuid::from_u128(64 + 10);
//! assert_eq!(global_id::from_uuid(uuid), "000000000000000000001A");
//! assert_eq!(global_id::to_uuid("000000000000000000001A"), Some(uuid));
//! assert_ne!(global_id::new(), global_id::new());
//! ```

pub use uuid::Uuid;

/// The digits of base 64, in an order of IFC's own.
const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

const LENGTH: usize = 22;

/// A new id, from a random UUID. For output that is the same on every run, use [`from_uuid`].
pub fn new() -> String {
    from_uuid(Uuid::new_v4())
}

/// The id that stands for `uuid`.
pub fn from_uuid(uuid: Uuid) -> String {
    let digit = |place: usize| char::from(DIGITS[(uuid.as_u128() >> (6 * place)) as usize % 64]);
    (0..LENGTH).rev().map(digit).collect()
}

/// The UUID that `id` stands for. `None` unless it is 22 of IFC's digits, the first from `0` to `3`.
pub fn to_uuid(id: &str) -> Option<Uuid> {
    let append = |number: u128, character| {
        let digit = DIGITS.iter().position(|&digit| digit == character)?;
        Some(number.checked_mul(64)? + digit as u128)
    };
    id.bytes().try_fold(0, append).filter(|_| id.len() == LENGTH).map(Uuid::from_u128)
}
