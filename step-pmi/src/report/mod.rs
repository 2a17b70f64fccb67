//! The PMI as a table, as CSV, as JSON and as a web page.

mod json;
mod page;
mod rows;
mod table;
