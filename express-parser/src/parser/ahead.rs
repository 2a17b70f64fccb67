//! The items of a large file, read on every core before the parser comes to them.
//!
//! An item depends on nothing but its tokens. So its bounds are only guessed here, and the parser
//! takes one that starts just where it stands. It reads the others, and all faulty ones, itself.

use std::iter::Peekable;
use std::vec;

use expressc_support::threads;

use super::build::Item;
use super::recover::Nesting;
use crate::lexer::Tokens;

/// Fewer take less time to parse than a thread takes to start.
const TOKENS_PER_THREAD: usize = 16_000;
const ITEMS_PER_TASK: usize = 32;

struct Read {
    start: usize,
    end: usize,
    item: Item,
}

pub(super) struct Ahead(Peekable<std::iter::Flatten<vec::IntoIter<Vec<Read>>>>);

impl Ahead {
    pub fn new(tokens: &Tokens<'_>) -> Self {
        Self::on(threads::jobs_for(tokens.list.len() / TOKENS_PER_THREAD), tokens)
    }

    pub fn on(jobs: usize, tokens: &Tokens<'_>) -> Self {
        let starts = if jobs > 1 { item_starts(tokens) } else { Vec::new() };
        let read = |&start: &usize| {
            let (item, end) = super::item_at(tokens, start);
            Some(Read { start, end, item: item.ok()? })
        };
        let tasks: Vec<_> = starts.chunks(ITEMS_PER_TASK).collect();
        let items = threads::map(jobs, &tasks, |starts| starts.iter().map_while(read).collect());
        Self(items.into_iter().flatten().peekable())
    }

    /// The item at token `start` and the token after it, if it has been read. Starts only grow.
    pub fn take(&mut self, start: usize) -> Option<(Item, usize)> {
        while self.0.next_if(|read| read.start < start).is_some() {}
        self.0.next_if(|read| read.start == start).map(|read| (read.item, read.end))
    }
}

/// The first token of each item, if the text has no syntax error. The last is the end of the file.
pub(crate) fn item_starts(tokens: &Tokens<'_>) -> Vec<usize> {
    let (mut starts, mut nesting) = (vec![0], Nesting::default());
    for (at, token) in tokens.list.iter().enumerate() {
        if !nesting.take(token.kind) {
            starts.push(at);
            nesting = Nesting::default();
            nesting.take(token.kind);
        }
    }
    starts
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::super::Parser;
    use super::*;
    use crate::FileId;
    use crate::lexer::tokenize;

    const PIECES: [&str; 12] = [
        "ENTITY a; x : REAL; WHERE w : x > 0; END_ENTITY;",
        "TYPE t = REAL; END_TYPE;",
        "FUNCTION f : REAL; FUNCTION g : REAL; RETURN (1); END_FUNCTION; RETURN (g); END_FUNCTION;",
        "CONSTANT c : REAL := 1; END_CONSTANT;",
        "USE FROM other (a);",
        "END_SCHEMA; SCHEMA next;",
        "ENTITY broken; x : ; END_ENTITY;",
        "ENTITY open;",
        "END_FUNCTION;",
        "TYPE t = REAL END_TYPE",
        "<* 1",
        ";",
    ];

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(10303),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn reading_ahead_changes_nothing(pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..80)) {
            let text = format!("SCHEMA s;\n{}\nEND_SCHEMA;", pieces.join("\n"));
            let (tokens, _) = tokenize(FileId(0), &text);
            let parse = |jobs| {
                let mut parser = Parser::new(&tokens, Ahead::on(jobs, &tokens));
                (parser.schemas(), parser.errors)
            };
            prop_assert_eq!(parse(3), parse(1));
        }
    }

    #[test]
    fn every_item_of_a_sound_file_is_read_ahead() {
        let text = format!("SCHEMA s; {} END_SCHEMA;", PIECES[..6].concat().repeat(20));
        let (tokens, _) = tokenize(FileId(0), &text);
        let mut ahead = Ahead::on(2, &tokens);
        let ends = std::iter::successors(Some(0), |&start| Some(ahead.take(start)?.1));
        assert_eq!(ends.last(), Some(tokens.list.len() - 1));
    }
}
