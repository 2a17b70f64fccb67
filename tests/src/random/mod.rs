//! Seeded random schemas and their populations, and mutations of any file.

mod mutation;
mod population;
mod schema;

pub use mutation::mutated;
pub use population::{population, population_of};
pub use schema::schema;
