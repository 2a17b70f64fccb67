//! Runs the example as a user would, and checks what it writes.

mod combinations;
mod commands;
mod published;
mod sample;
mod short_examples;
mod support;
mod typed_api;
mod writing;
