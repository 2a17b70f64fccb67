//! The limits of the common classes of fit, such as `H7` and `g6`, by ISO 286-1.
//!
//! The tables are in micrometres, for shafts. Those of holes follow from them.

/// The largest size of each range, in millimetres. Most tables use the coarser ranges.
const COARSE: [u16; 13] = [3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500];
const FINE: [u16; 23] = [
    3, 6, 10, 18, 30, 40, 50, 65, 80, 100, 120, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400,
    450, 500,
];

/// The widths of the grades 3 to 11. From 12 on, each is ten times that of five grades before.
const WIDTHS: [[f32; 13]; 9] = [
    [2., 2.5, 2.5, 3., 4., 4., 5., 6., 8., 10., 12., 13., 15.],
    [3., 4., 4., 5., 6., 7., 8., 10., 12., 14., 16., 18., 20.],
    [4., 5., 6., 8., 9., 11., 13., 15., 18., 20., 23., 25., 27.],
    [6., 8., 9., 11., 13., 16., 19., 22., 25., 29., 32., 36., 40.],
    [10., 12., 15., 18., 21., 25., 30., 35., 40., 46., 52., 57., 63.],
    [14., 18., 22., 27., 33., 39., 46., 54., 63., 72., 81., 89., 97.],
    [25., 30., 36., 43., 52., 62., 74., 87., 100., 115., 130., 140., 155.],
    [40., 48., 58., 70., 84., 100., 120., 140., 160., 185., 210., 230., 250.],
    [60., 75., 90., 110., 130., 160., 190., 220., 250., 290., 320., 360., 400.],
];

/// How far below the nominal size the tolerance of a shaft with clearance starts.
const BELOW: [(&str, &[u16]); 6] = [
    (
        "c",
        &[
            60, 70, 80, 95, 110, 120, 130, 140, 150, 170, 180, 200, 210, 230, 240, 260, 280, 300,
            330, 360, 400, 440, 480,
        ],
    ),
    ("d", &[20, 30, 40, 50, 65, 80, 100, 120, 145, 170, 190, 210, 230]),
    ("e", &[14, 20, 25, 32, 40, 50, 60, 72, 85, 100, 110, 125, 135]),
    ("f", &[6, 10, 13, 16, 20, 25, 30, 36, 43, 50, 56, 62, 68]),
    ("g", &[2, 4, 5, 6, 7, 9, 10, 12, 14, 15, 17, 18, 20]),
    ("h", &[0; 13]),
];

/// How far above the nominal size that of a tighter shaft starts.
const ABOVE: [(&str, &[u16]); 6] = [
    ("k", &[0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5]),
    ("m", &[2, 4, 6, 7, 8, 9, 11, 13, 15, 17, 20, 21, 23]),
    ("n", &[4, 8, 10, 12, 15, 17, 20, 23, 27, 31, 34, 37, 40]),
    ("p", &[6, 12, 15, 18, 22, 26, 32, 37, 43, 50, 56, 62, 68]),
    (
        "r",
        &[
            10, 15, 19, 23, 28, 34, 34, 41, 43, 51, 54, 63, 65, 68, 77, 80, 84, 94, 98, 108, 114,
            126, 132,
        ],
    ),
    (
        "s",
        &[
            14, 19, 23, 28, 35, 43, 43, 53, 59, 71, 79, 92, 100, 108, 122, 130, 140, 158, 170, 190,
            208, 232, 252,
        ],
    ),
];

/// The lower and the upper deviation of `class` for a nominal `size`, all in millimetres. `None` for a
/// class or a size that the tables lack.
pub fn deviations(class: &str, size: f64) -> Option<[f64; 2]> {
    let (letters, grade) = class.split_at(class.find(|it: char| it.is_ascii_digit())?);
    let grade: usize = grade.parse().ok().filter(|grade| (4..=16).contains(grade))?;
    let is_hole = letters.starts_with(|it: char| it.is_ascii_uppercase());
    let letters = letters.trim().to_ascii_lowercase();
    let start = |table: &[(&str, &[u16])]| {
        let (_, row) = table.iter().find(|(name, _)| *name == letters)?;
        Some(f64::from(row[range_of(size, if row.len() == FINE.len() { &FINE } else { &COARSE })?]))
    };
    // The standard does not define the coarsest grades for the smallest sizes.
    let width = width(grade, size).filter(|_| grade < 14 || size > 1.0)?;
    let lower = match (start(&BELOW), start(&ABOVE), is_hole) {
        _ if letters == "js" => -width / 2.0,
        (Some(clearance), _, true) => clearance,
        (Some(clearance), _, false) => -clearance - width,
        (_, Some(_), false) if letters == "k" && grade > 7 => 0.0,
        (_, Some(excess), false) => excess,
        (_, Some(excess), true) => upper_of_tight_hole(&letters, grade, size, excess)? - width,
        (None, None, _) => return None,
    };
    Some([lower, lower + width].map(|micrometres| micrometres / 1000.0))
}

fn range_of(size: f64, ranges: &[u16]) -> Option<usize> {
    ranges.iter().position(|&largest| size > 0.0 && size <= f64::from(largest))
}

fn width(grade: usize, size: f64) -> Option<f64> {
    match WIDTHS.get(grade - 3) {
        Some(row) => Some(row[range_of(size, &COARSE)?].into()),
        None => Some(10.0 * width(grade - 5, size)?),
    }
}

/// The mirror image of the shaft's `excess`. In the fine grades it is shifted, so that a hole fits a
/// shaft that is one grade finer as it would with the letters swapped.
fn upper_of_tight_hole(letters: &str, grade: usize, size: f64, excess: f64) -> Option<f64> {
    let last_shifted = if matches!(letters, "k" | "m" | "n") { 8 } else { 7 };
    Some(match (letters, grade) {
        ("n", 9..) if size <= 1.0 => return None,
        _ if size <= 3.0 => -excess,
        ("m", 6) if size > 250.0 && size <= 315.0 => -9.0,
        _ if grade <= last_shifted => width(grade, size)? - width(grade - 1, size)? - excess,
        ("k", _) => return None,
        ("n", _) => 0.0,
        _ => -excess,
    })
}
