//! The formatter, on random schemas with remarks between random tokens.

use express_parser::{FileId, Formatter, parse};
use expressc_tests::{first_seed, random};
use fastrand::Rng;

const REMARKS: &[&str] = &[
    " (* # *) ",
    "(*#*)",
    " -- #\n",
    "\n-- #\n",
    "\n\n(* # *)\n\n",
    "\n(* #\n   more *) ",
    " (* # *)\n",
    " (* # *) (* a (* b *) *) ",
    " --\"tag\" #  \n  -- é\n",
];

/// `text` with a remark at about one in `rarity` of the places between two tokens.
fn with_remarks(text: &str, rarity: usize, rng: &mut Rng) -> String {
    let (mut result, mut is_in_string) = (String::new(), false);
    for line in text.lines().filter(|line| !line.contains("--") && !line.contains("(*")) {
        let mut previous = ' ';
        for next in line.chars().chain(['\n']) {
            let is_between = [previous, next].iter().any(|it| " ()[],;\\".contains(*it));
            if is_between && !is_in_string && rng.usize(..rarity) == 0 {
                let remark = REMARKS[rng.usize(..REMARKS.len())];
                result += &remark.replace('#', &result.len().to_string());
            }
            is_in_string ^= next == '\'';
            result.push(next);
            previous = next;
        }
    }
    result
}

/// The remarks, and the trees without their spans.
fn content(text: &str) -> (Vec<&str>, String) {
    let parsed = parse(FileId(0), text);
    assert_eq!(parsed.errors, []);
    let remarks = parsed.remarks.iter().map(|remark| text[remark.span.range()].trim_end());
    (remarks.collect(), parsed.schemas[0].to_string().to_uppercase())
}

#[test]
fn remarks_anywhere_survive_and_formatting_again_changes_nothing() {
    for seed in first_seed()..first_seed() + 12 {
        let rng = &mut Rng::with_seed(seed);
        let text = with_remarks(&random::schema(seed), [2, 10, 60][seed as usize % 3], rng);
        let formatter = Formatter::new().width(rng.usize(20..120));
        let once = formatter.format(FileId(0), &text).unwrap();
        assert!(content(&once) == content(&text), "seed {seed}");
        assert_eq!(once.lines().find(|line| line.ends_with(' ')), None, "seed {seed}");
        let twice = formatter.format(FileId(0), &once).unwrap();
        let lines = |text: &str| text.lines().map(str::to_owned).collect::<Vec<_>>();
        let (once, twice) = (lines(&once), lines(&twice));
        let changed = once.windows(4).zip(twice.windows(4)).find(|(old, new)| old[1] != new[1]);
        assert!(once == twice, "seed {seed}: {changed:#?}");
    }
}
