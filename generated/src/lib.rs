//! Typed draughting entities and their rules, for STEP and IFC.
