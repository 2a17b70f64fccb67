//! Small random damage to the records of a file.

use std::ops::Range;

/// The references and the numbers of `text`, within the parentheses of its records.
fn values(text: &[u8]) -> Vec<Range<usize>> {
    let data = text.windows(5).position(|it| it == b"DATA;").unwrap_or(text.len());
    let starts = (data..text.len())
        .filter(|&at| b"(,".contains(&text[at - 1]) && b"#-0123456789".contains(&text[at]));
    let is_part = |byte: &&u8| b"0123456789.E+-".contains(byte);
    starts
        .map(|start| start..start + 1 + text[start + 1..].iter().take_while(is_part).count())
        .collect()
}

/// `text`, with `count` values unset, zeroed, negated, or pointed at other instances.
pub fn mutated(text: &[u8], seed: u64, count: usize) -> Vec<u8> {
    let (mut rng, all) = (fastrand::Rng::with_seed(seed), values(text));
    let mut chosen = rng.choose_multiple(0..all.len(), count);
    chosen.sort_unstable();
    let mut mutated = text.to_vec();
    for position in chosen.into_iter().rev() {
        let old = &text[all[position].clone()];
        // A reference close by is the likeliest to be of the right type.
        let near = all[position.saturating_sub(20)..all.len().min(position + 20)].iter();
        let references: Vec<_> =
            near.map(|it| &text[it.clone()]).filter(|it| it[0] == b'#').collect();
        let new = match (old[0], rng.u8(..6)) {
            (_, 0) => b"$".to_vec(),
            (b'#', 1) => b"#999999999".to_vec(),
            (b'#', _) => references[rng.usize(..references.len())].to_vec(),
            (_, 1 | 2) => {
                if old.contains(&b'.') {
                    b"0.".to_vec()
                } else {
                    b"0".to_vec()
                }
            }
            (b'-', _) => old[1..].to_vec(),
            _ => [b"-", old].concat(),
        };
        mutated.splice(all[position].clone(), new);
    }
    mutated
}
