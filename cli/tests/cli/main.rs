//! Runs the real binary.

mod check;
mod corpus;
mod diff;
mod fetch;
mod generate;
mod keep_going;
mod pmi;
mod migrate;
mod proxy;
mod reading;
mod readme;
mod reports;
mod sandbox;
mod server;
mod show;
mod usage;
mod validate;
