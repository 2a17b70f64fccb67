//! Parses and prints EXPRESS (ISO 10303-11).
