//! The bundled maps from one edition of a schema to another.
