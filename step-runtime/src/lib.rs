//! Reads, checks and writes STEP and IFC files (ISO 10303-21).
