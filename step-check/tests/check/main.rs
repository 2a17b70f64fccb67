//! The checker, as a program uses it.

mod corpus;
mod editions;
mod fallback;
mod published;
mod shop;
mod slips;
mod snapshots;
