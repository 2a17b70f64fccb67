//! Runs the real binary.

mod check;
mod corpus;
mod diff;
mod doc;
mod fetch;
mod fmt;
mod generate;
#[cfg(target_os = "linux")]
mod jobs;
mod keep_going;
mod longform;
mod manual;
mod migrate;
mod outputs;
mod packages;
mod pmi;
mod profiles;
mod proxy;
mod reading;
mod reports;
mod sandbox;
mod server;
mod show;
mod usage;
mod validate;
