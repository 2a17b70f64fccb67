//! The modules that `build.rs` generates.
#![deny(warnings)]

/// The whole shop, with serde and the full API.
pub mod shop {
    step_runtime::include_schema!("shop");
}

/// Only its customers.
pub mod customers {
    step_runtime::include_schema!("customers");
}

/// Only one subtype of its orders, with the full API but no rules.
pub mod rush_orders {
    step_runtime::include_schema!("rush");
}

/// The shop without rules, and with a further derive.
pub mod shop_without_rules {
    step_runtime::include_schema!("unruly");
}

/// The shop with a further global rule, and explanations.
pub mod shop_with_house_rules {
    step_runtime::include_schema!("house");
}

/// Another edition of the shop.
pub mod old_shop {
    step_runtime::include_schema!("old_shop");
}

/// A schema that interfaces another.
pub mod drawing {
    step_runtime::include_schema!("drawing");
}

/// Each way in which an attribute can hold an instance.
pub mod parts {
    step_runtime::include_schema!("parts");
}

/// Functions and rules of each kind, with the full API and explanations.
pub mod vectors {
    step_runtime::include_schema!("vectors");
}

/// Each kind of attribute that arguments are converted for.
pub mod kitchen {
    step_runtime::include_schema!("kitchen");
}

/// The text that `schema!` gives in the tests of the derive.
pub mod workshop {
    step_runtime::include_schema!("workshop");
}

/// Names that clash with Rust's.
pub mod awkward {
    step_runtime::include_schema!("awkward");
}

/// A module that was written as a folder, with its long modules divided.
pub mod divided {
    include!(concat!(env!("OUT_DIR"), "/divided/mod.rs"));
}

/// Private and never used, which must give no warning.
mod unused {
    step_runtime::include_schema!("drawing");
}
