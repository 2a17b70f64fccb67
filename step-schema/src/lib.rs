//! The schema tables that expressc writes and step-runtime walks.
