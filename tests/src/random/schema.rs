//! Seeded random schemas: `template.txt`, filled in from `grammar.txt`. The build script uses this too.

use std::collections::HashMap;

const TEMPLATE: &str = include_str!("template.txt");
const GRAMMAR: &str = include_str!("grammar.txt");

/// How many alternatives that recur may lie one within another.
const DEPTH: usize = 3;

#[derive(Default)]
struct Sort {
    leaves: Vec<&'static str>,
    branches: Vec<&'static str>,
}

struct Writer {
    sorts: HashMap<&'static str, Sort>,
    rng: fastrand::Rng,
    /// Which copy of a repeated paragraph is being written, from 1.
    copy: usize,
    variables: usize,
}

fn paragraphs(text: &'static str) -> impl Iterator<Item = &'static str> {
    text.split("\n\n").filter(|paragraph| !paragraph.starts_with("--"))
}

fn sort(paragraph: &'static str) -> (&'static str, Sort) {
    let (name, lines) = paragraph.split_once('\n').expect("a name, then alternatives");
    let mut sort = Sort::default();
    for line in lines.lines() {
        match line.strip_prefix("> ") {
            Some(line) => sort.branches.extend(line.split('¦').map(str::trim)),
            None => sort.leaves.extend(line.split('¦').map(str::trim)),
        }
    }
    (name, sort)
}

impl Writer {
    /// `text`, with each `$name` in it replaced.
    fn filled(&mut self, text: &str, depth: usize) -> String {
        self.variables += 1;
        let (variable, mut pieces) = (self.variables, text.split('$'));
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let end = piece.find(|it: char| !it.is_ascii_lowercase() && it != '_');
            let (name, rest) = piece.split_at(end.unwrap_or(piece.len()));
            filled += &match name {
                "v" => format!("v{variable}"),
                "i" => self.copy.to_string(),
                "earlier" => self.rng.usize(..self.copy).to_string(),
                _ => self.phrase(name, depth),
            };
            filled += rest;
        }
        filled
    }

    fn phrase(&mut self, name: &str, depth: usize) -> String {
        let Sort { leaves, branches } = &self.sorts[name];
        let recurs = depth > 0 && !branches.is_empty() && self.rng.u8(..5) > 0;
        let choices = if recurs { branches } else { leaves };
        let choice = choices[self.rng.usize(..choices.len())];
        self.filled(choice, depth - usize::from(recurs))
    }
}

/// The text of the schema `random`, and of one that it interfaces.
pub fn schema(seed: u64) -> String {
    let sorts = paragraphs(GRAMMAR).map(sort).collect();
    let mut writer = Writer { sorts, rng: fastrand::Rng::with_seed(seed), copy: 0, variables: 0 };
    let mut text = String::new();
    for paragraph in paragraphs(TEMPLATE) {
        let (copies, paragraph) = match paragraph.split_once(" times\n") {
            Some((copies, rest)) => (copies.parse().expect("a number of copies"), rest),
            None => (1, paragraph),
        };
        for copy in 1..=copies {
            writer.copy = copy;
            text = text + &writer.filled(paragraph, DEPTH) + "\n";
        }
    }
    text
}
