//! Says why a rule is broken, from a trace of its reference evaluation.
