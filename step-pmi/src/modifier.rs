//! The modifiers that follow a tolerance's value or a datum's letter.

use std::fmt;

use crate::Quantity;

macro_rules! modifiers {
    ($($(#[$doc:meta])* $variant:ident = $name:literal, $sign:literal;)*) => {
        /// A modifier in a feature control frame, such as Ⓜ.
        #[derive(Debug, Clone, PartialEq)]
        #[non_exhaustive]
        pub enum Modifier {
            $($(#[$doc])* #[doc = concat!("`", $sign, "`")] $variant,)*
            /// Another of the schema's items, in lower case.
            Other(String),
            /// A size after a datum's letter, and the schema's item for what it is the size of.
            Sized(String, Quantity),
        }

        impl Modifier {
            /// Its name in AP242, such as `least_material_requirement`.
            pub fn name(&self) -> &str {
                match self {
                    $(Self::$variant => $name,)*
                    Self::Other(name) | Self::Sized(name, _) => name,
                }
            }

            /// The modifier for an item of an enumeration. Before AP242, a requirement was called a
            /// condition.
            pub(crate) fn named(item: &str) -> Self {
                let name = item.to_ascii_lowercase().replace("_condition", "_requirement");
                match name.as_str() {
                    $($name => Self::$variant,)*
                    _ => Self::Other(name),
                }
            }
        }

        impl fmt::Display for Modifier {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$variant => f.write_str($sign),)*
                    Self::Other(name) => match rarer_sign(name) {
                        Some(sign) => f.write_str(sign),
                        None => write!(f, "[{}]", name.replace('_', " ")),
                    },
                    Self::Sized(name, size) => match name.as_str() {
                        "circular_or_cylindrical" => write!(f, "[⌀{size}]"),
                        "spherical" => write!(f, "[S⌀{size}]"),
                        "projected" => write!(f, "Ⓟ{size}"),
                        _ => write!(f, "[{size}]"),
                    },
                }
            }
        }
    };
}

modifiers! {
    /// At maximum material:
    MaximumMaterial = "maximum_material_requirement", "Ⓜ";
    /// At least material:
    LeastMaterial = "least_material_requirement", "Ⓛ";
    /// Whatever the feature's size:
    RegardlessOfSize = "regardless_of_feature_size", "Ⓢ";
    /// The size may use what the tolerance leaves unused:
    Reciprocity = "reciprocity_requirement", "Ⓡ";
    /// With the part not clamped:
    FreeState = "free_state", "Ⓕ";
    /// On the plane that touches the surface:
    TangentPlane = "tangent_plane", "Ⓣ";
    /// On the feature's axis or middle:
    DerivedFeature = "circle_a", "Ⓐ";
    /// Met by statistical control:
    Statistical = "statistical_tolerance", "⟨ST⟩";
    /// One zone for several features:
    CommonZone = "common_zone", "CZ";
    /// A zone for each:
    SeparateZones = "separate_zones", "SZ";
    /// Several features as one:
    UnitedFeature = "united_feature", "UF";
    /// Not checked together with other patterns:
    SeparateRequirement = "separate_requirement", "SEP REQT";
    /// In any cross-section:
    AnyCrossSection = "any_cross_section", "ACS";
    /// In any lengthwise section:
    AnyLongitudinalSection = "any_longitudinal_section", "ALS";
    /// On each line of the surface:
    LineElement = "line_element", "LE";
    /// The surface does not bulge:
    NotConvex = "not_convex", "NC";
    /// On a thread's outer diameter:
    MajorDiameter = "major_diameter", "MD";
    /// On a thread's inner diameter:
    MinorDiameter = "minor_diameter", "LD";
    /// On a thread's pitch diameter:
    PitchDiameter = "pitch_diameter", "PD";
    /// The datum's simulator may slide:
    Translation = "translation", "▷";
    /// The datum gives only a direction:
    OrientationOnly = "orientation", "><";
    /// The datum's simulator has the basic size:
    Basic = "basic", "[BSC]";
    /// The datum is taken from a feature that touches the part:
    ContactingFeature = "contacting_feature", "[CF]";
    /// The distance between the members of a common datum may vary:
    DistanceVariable = "distance_variable", "[DV]";
    /// The datum is used as a point:
    Point = "point", "[PT]";
    /// The datum is used as a line:
    Line = "line", "[SL]";
    /// The datum is used as a plane:
    Plane = "plane", "[PL]";
    /// Round the whole outline:
    AllAround = "all_around", "ALL AROUND";
    /// On every surface of the part:
    AllOver = "all_over", "ALL OVER";
    /// On a stretch between two marks:
    Between = "between", "↔";
    /// Wherever no other tolerance applies:
    UnlessOtherwiseSpecified = "unless_otherwise_specified", "UOS";
}

/// The sign of an item that has no variant of its own.
fn rarer_sign(name: &str) -> Option<&'static str> {
    Some(match name {
        "derived_feature" => "Ⓐ",
        "associated_minmax_feature" => "Ⓒ",
        "associated_least_square_feature" => "Ⓖ",
        "associated_minimum_inscribed_feature" => "Ⓝ",
        "associated_tangent_feature" => "Ⓣ",
        "associated_maximum_inscribed_feature" => "Ⓧ",
        "reference_minimax_feature_without_constraint" => "C",
        "reference_minimax_feature_with_external_material_constraint" => "CE",
        "reference_minimax_feature_with_internal_material_constraint" => "CI",
        "reference_least_square_feature_without_constraint" => "G",
        "reference_least_square_feature_with_external_material_constraint" => "GE",
        "reference_least_square_feature_with_internal_material_constraint" => "GI",
        "reference_minimum_circumscribed_feature" => "N",
        "reference_maximum_inscribed_feature" => "X",
        "peak_height" => "P",
        "standard_deviation" => "Q",
        "total_range_deviations" => "T",
        "valley_depth" => "V",
        "offset_zone" | "unspecified_linear_tolerance_zone_offset" => "OZ",
        "variable_angle" | "unspecified_angular_tolerance_zone_offset" => "VA",
        "continuous_features" => "⟨CF⟩",
        "each_element" => "EACH ELEMENT",
        "each_radial_element" => "EACH RADIAL ELEMENT",
        "individually" => "INDIVIDUALLY",
        "stock" => "STOCK",
        "degree_of_freedom_constraint_u" => "[u]",
        "degree_of_freedom_constraint_v" => "[v]",
        "degree_of_freedom_constraint_w" => "[w]",
        "degree_of_freedom_constraint_x" => "[x]",
        "degree_of_freedom_constraint_y" => "[y]",
        "degree_of_freedom_constraint_z" => "[z]",
        _ => return None,
    })
}

impl Modifier {
    /// Whether a drawing has it beside the frame, and not within it.
    pub(crate) fn stands_outside(&self) -> bool {
        use Modifier::*;
        match self {
            Other(name) => name.starts_with("each_") || name == "individually" || name == "stock",
            AllAround | AllOver | Between | UnlessOtherwiseSpecified | SeparateRequirement => true,
            _ => false,
        }
    }
}
