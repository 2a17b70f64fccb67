//! The dimensions, tolerances, datums and annotations of a STEP file.
