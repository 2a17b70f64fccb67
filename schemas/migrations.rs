//! The bundled maps from one edition of a schema to another.

/// A map, and the schemas that it leads from and to. These are named as their files declare them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Migration {
    /// The file's name.
    pub name: &'static str,
    /// The schemas that it starts from.
    pub from: &'static [&'static str],
    /// The schemas that it leads to.
    pub to: &'static [&'static str],
    /// The catalogue name of the first of those.
    pub edition: &'static str,
    /// The further schemas that are best reached through that edition.
    pub on_the_way_to: &'static [&'static str],
    /// Whether a file may go to those in one step, with no bundled map, if an edition between is not
    /// fetched or the user's map is for none of the steps. Otherwise that is an error.
    pub allows_shortcut: bool,
    /// The text of the map, in the syntax of `docs/migrate.md`.
    pub text: &'static str,
}

/// Every bundled map: those up, from the oldest edition to the newest, and then those down again.
pub static MIGRATIONS: &[Migration] = &[
    Migration {
        name: "ifc2x3_to_ifc4.map",
        from: &["IFC2X3"],
        to: &["IFC4"],
        edition: "ifc4",
        on_the_way_to: &[
            "IFC4X1",
            "IFC4X2",
            "IFC4X3_RC1",
            "IFC4X3_RC2",
            "IFC4X3_RC4",
            "IFC4X3_ADD1",
            "IFC4X3_ADD2",
        ],
        allows_shortcut: false,
        text: include_str!("migrations/ifc2x3_to_ifc4.map"),
    },
    Migration {
        name: "ifc4_to_ifc4x3.map",
        from: &["IFC4", "IFC4X1", "IFC4X2"],
        to: &["IFC4X3_ADD2", "IFC4X3_ADD1"],
        edition: "ifc4x3",
        on_the_way_to: &[],
        allows_shortcut: true,
        text: include_str!("migrations/ifc4_to_ifc4x3.map"),
    },
    Migration {
        name: "ifc4x3_rc1_to_rc2.map",
        from: &["IFC4X3_RC1"],
        to: &["IFC4X3_RC2"],
        edition: "ifc4x3_rc2",
        on_the_way_to: &["IFC4X3_RC4", "IFC4X3_ADD1", "IFC4X3_ADD2", "IFC4", "IFC2X3"],
        allows_shortcut: true,
        text: include_str!("migrations/ifc4x3_rc1_to_rc2.map"),
    },
    Migration {
        name: "ifc4x3_rc2_to_rc4.map",
        from: &["IFC4X3_RC2"],
        to: &["IFC4X3_RC4"],
        edition: "ifc4x3_rc4",
        on_the_way_to: &["IFC4X3_ADD1", "IFC4X3_ADD2", "IFC4", "IFC2X3"],
        allows_shortcut: true,
        text: include_str!("migrations/ifc4x3_rc2_to_rc4.map"),
    },
    Migration {
        name: "ifc4x3_rc4_to_add1.map",
        from: &["IFC4X3_RC4"],
        to: &["IFC4X3_ADD1"],
        edition: "ifc4x3_add1",
        on_the_way_to: &["IFC4X3_ADD2", "IFC4", "IFC2X3"],
        allows_shortcut: true,
        text: include_str!("migrations/ifc4x3_rc4_to_add1.map"),
    },
    Migration {
        name: "ifc4x3_add1_to_add2.map",
        from: &["IFC4X3_ADD1"],
        to: &["IFC4X3_ADD2"],
        edition: "ifc4x3",
        on_the_way_to: &["IFC4", "IFC2X3"],
        allows_shortcut: true,
        text: include_str!("migrations/ifc4x3_add1_to_add2.map"),
    },
    Migration {
        name: "ifc4x3_to_ifc4.map",
        from: &["IFC4X3_ADD2"],
        to: &["IFC4"],
        edition: "ifc4",
        on_the_way_to: &["IFC2X3"],
        allows_shortcut: true,
        text: include_str!("migrations/ifc4x3_to_ifc4.map"),
    },
    Migration {
        name: "ifc4_to_ifc2x3.map",
        from: &["IFC4"],
        to: &["IFC2X3"],
        edition: "ifc2x3",
        on_the_way_to: &[],
        allows_shortcut: true,
        text: include_str!("migrations/ifc4_to_ifc2x3.map"),
    },
];
