//! The checker, as a program uses it.

mod editions;
mod published;
mod shop;
mod slips;
