//! The checker, as a program uses it.

mod corpus;
mod editions;
mod fallback;
mod import;
mod import_corpus;
mod own_profile;
mod published;
mod shop;
mod slips;
mod snapshots;
