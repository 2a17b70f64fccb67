//! The limits past which a file is refused, or a rule is reported as not evaluated.

/// The size of a file in bytes. Positions in the store are 32-bit.
pub const FILE_SIZE: u64 = u32::MAX as u64;

/// The size in bytes to which any compressed file may unpack.
pub const UNZIPPED_SIZE: u64 = 64 << 20;

/// Past [`UNZIPPED_SIZE`], how many times its own size a compressed file may unpack to. Real
/// exchange files shrink to between a fifth and a twentieth.
pub const UNZIP_RATIO: u64 = 100;

/// How many faults in text that belongs to no instance are listed for one file.
pub const STRAY_FINDINGS: usize = 10_000;

/// How deeply lists may nest in a record, and aggregates and entities in a value that a rule builds.
pub const NESTING: u16 = 100;

/// How many calls of functions and derived attributes may be open at once.
///
/// It is far lower on WebAssembly, where the engine's stack is small and a module cannot grow it.
pub const CALL_DEPTH: u32 = if cfg!(target_family = "wasm") { 200 } else { 100_000 };

/// The steps that one rule may take on one instance, besides [`STEPS_PER_INSTANCE`]. A step is a
/// call, a round of a loop, or an element that is tested or copied.
pub const STEPS: u64 = 20_000_000;

/// The further steps that a rule may take for each instance in the file.
pub const STEPS_PER_INSTANCE: u64 = 2_000;

/// The further steps that a rule may take for each value in the file, since one instance
/// may hold a whole mesh.
pub const STEPS_PER_VALUE: u64 = 50;

/// The members of an aggregate that a rule builds.
pub const AGGREGATE_SIZE: usize = 4_000_000;

/// The bytes of a string that a rule builds.
pub const STRING_SIZE: usize = 16 << 20;
