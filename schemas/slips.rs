//! Tells from its text whether a schema is a published one that has known slips.
//!
//! The catalogue's SHA-256 sums would not do. They change when git or an editor changes a file's
//! line endings or its encoding, and they would make every build script compile a crate for them.

/// The catalogue's name and the [`fingerprint`] of each schema that `errata.toml` corrects.
pub static FINGERPRINTS: &[(&str, u64)] = &[
    ("aic-504", 0x624c_1985_92df_f363),
    ("aic-506", 0x316c_9924_f313_3366),
    ("ap203", 0x3c5f_fff1_aca8_57ec),
    ("ap203e2", 0x4c8a_99ac_62b7_9683),
    ("ap209", 0x68fb_e00c_c014_15d3),
    ("ap210", 0x6296_cf2d_fcfc_bb18),
    ("ap214", 0xb876_a00e_c324_c746),
    ("ap214e1", 0x2ac0_4613_a0f1_89ed),
    ("ap214e2", 0x077b_2e70_626e_c6b8),
    ("ap238", 0x55b6_757b_1a57_07d1),
    ("ap242", 0x56d9_924d_552b_82ef),
    ("ap242e2", 0x7051_fdd1_21ce_bda7),
    ("ap242e3", 0x6990_b406_5850_8f28),
    ("ap242e4", 0x3d0e_1679_6716_3d07),
    ("ifc2x3", 0x9916_2455_cac0_6a2b),
    ("ifc4x3_rc4", 0x1729_18d8_8d07_b730),
    ("pdm", 0x32ec_ecf1_d404_4c8b),
];

/// The 64-bit FNV-1a hash of the visible ASCII characters of `text`.
pub fn fingerprint(text: &str) -> u64 {
    let visible = text.bytes().filter(u8::is_ascii_graphic);
    visible.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

/// The catalogue's name for the schema with this `text`, if it has known slips.
pub fn edition_of(text: &str) -> Option<&'static str> {
    let own = fingerprint(text);
    FINGERPRINTS.iter().find(|&&(_, known)| known == own).map(|&(name, _)| name)
}

#[cfg(test)]
mod tests {
    use super::fingerprint;

    #[test]
    fn only_layout_and_encoding_leave_a_fingerprint_the_same() {
        let plain = fingerprint("SCHEMA a;\nEND_SCHEMA; -- \u{a9}\n");
        assert_eq!(plain, fingerprint("\u{feff}SCHEMA  a;\r\n\tEND_SCHEMA; -- \u{fffd}"));
        assert_ne!(plain, fingerprint("SCHEMA b;\nEND_SCHEMA; -- \u{a9}\n"));
    }
}
