//! Instances of a large file, parsed on other threads while the reader is busy before them.
//!
//! Where a batch starts is a guess: it may be within a string or a comment. So the reader takes a
//! batch only if it arrives at that very byte between two statements. A batch ends at whatever is
//! not a sound instance, which the reader then deals with as usual.

use std::ops::Range;

use expressc_support::threads;

use super::Reader;
use super::data;
use crate::part21::locator::Locator;
use crate::part21::quirk::Quirks;
use crate::part21::record::RecordParser;
use crate::part21::recovery::starts_instance;
use crate::part21::scanner::Scanner;
use crate::store::{Index, Row, Store};
use crate::{Position, Schema};

/// How a file is shared between threads.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sharing {
    pub jobs: usize,
    /// The bytes that a thread parses at a time.
    batch_size: usize,
}

impl Sharing {
    /// Long enough to be worth a store of its own, and short enough to stay in the cache.
    pub const BATCH_SIZE: usize = 128 << 10;

    /// The reader alone stores every batch, so that more would only wait for it.
    const MOST_JOBS: usize = 8;

    pub fn for_bytes(len: usize) -> Self {
        let jobs = match len / Self::BATCH_SIZE {
            0..4 => 1,
            _ => threads::jobs_for(Self::MOST_JOBS),
        };
        Self { jobs, batch_size: Self::BATCH_SIZE }
    }

    /// What follows `start`, cut where instances seem to start.
    fn stretches(self, input: &[u8], start: usize) -> Vec<Range<usize>> {
        let cuts = (start..input.len()).step_by(self.batch_size).skip(1).filter_map(|from| {
            let near = &input[from..input.len().min(from + self.batch_size)];
            Some(from + likely_start(near)?)
        });
        let bounds: Vec<_> = [start].into_iter().chain(cuts).chain([input.len()]).collect();
        bounds.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }
}

pub(super) fn likely_start(text: &[u8]) -> Option<usize> {
    let follows_end = |at: usize| text[..at].trim_ascii_end().ends_with(b";");
    memchr::memchr_iter(b'#', text).find(|&at| follows_end(at) && starts_instance(&text[at..]))
}

/// Instances in a store of their own. Their positions count from the start of the batch.
pub(super) struct Batch {
    pub start: usize,
    store: Store,
    /// Each record that has quirks.
    quirks: Vec<(Index, Quirks)>,
    /// At the start of the last record.
    pub locator: Locator,
    /// Where the last record ends.
    pub end: usize,
}

impl Batch {
    pub fn parse(input: &[u8], Range { start, end }: Range<usize>) -> Self {
        let mut scanner = Scanner::new(&input[..end]);
        scanner.at = start;
        let mut parser = RecordParser::new(Store::new(Schema::empty()));
        parser.store.make_room_for(end - start);
        let (mut quirks, mut locator, mut end) = (Vec::new(), Locator::starting_at(start), start);
        while scanner.next_token() == b'#' {
            let (at, mark) = (scanner.at, parser.store.arena.mark());
            let parsed = data::instance(&mut parser, &mut scanner).ok();
            // What follows a missing semicolon may have been cut short.
            let is_sound = scanner.doubtful_comment.is_none() && input[scanner.at - 1] == b';';
            let Some((id, (shape, first))) = parsed.filter(|_| is_sound) else {
                parser.store.arena.roll_back(mark);
                break;
            };
            if !parser.quirks.0.is_empty() {
                quirks.push((parser.store.next_index(), std::mem::take(&mut parser.quirks)));
            }
            parser.store.rows.push(Row { id, shape, first, position: locator.locate(input, at) });
            end = scanner.at;
        }
        Self { start, store: parser.store, quirks, locator, end }
    }
}

impl Reader<'_> {
    /// Reads statements up to the end of the exchange structure.
    pub(super) fn statements(&mut self, sharing: Sharing) {
        let input = self.scanner.input;
        self.parser.store.make_room_for(input.len());
        let stretches = sharing.stretches(input, self.scanner.at);
        let parse = |at: usize| Batch::parse(input, stretches[at].clone());
        // The last stretch breaks off, at the end of the file if not before.
        let _ = threads::pipeline(sharing.jobs, stretches.len(), parse, |at, batch| {
            batch.into_iter().for_each(|batch| self.take(batch));
            self.statements_before(stretches[at].end)
        });
    }

    /// Stores a batch, if its instances are what the reader would come to next.
    fn take(&mut self, batch: Batch) {
        let Batch { start, locator, end, .. } = batch;
        let is_next = self.scanner.at == start && self.is_in_data && start >= self.overrun;
        if !is_next || batch.store.rows.is_empty() {
            return;
        }
        let origin = self.locate(start);
        if self.store(&batch, origin) {
            (self.locator, self.scanner.at) = (locator.counted_from(origin), end);
        }
    }

    /// Stores a batch that starts at `origin`, and says whether there was room. It leaves the
    /// locator for the caller to set.
    pub(super) fn store(&mut self, batch: &Batch, origin: Position) -> bool {
        let Some(first) = self.parser.store.append(&batch.store, origin) else { return false };
        for (index, quirks) in &batch.quirks {
            let Row { id, position, .. } = self.parser.store.row(Index(first.0 + index.0));
            (self.locator, self.parser.quirks) = (Locator::at(0, position), quirks.clone());
            self.report_quirks(0, Some(id));
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use std::fmt::Debug;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::part21::{Frame, read, write};
    use crate::{Finding, Input};

    const SOUND: [&str; 7] = [
        "#N=A(1,2.5,'text',$,*,.ITEM.,#1);",
        "#N = B((#2,(#3,())),C(D('in')),\"0F\",.T.) /* why */ ;",
        "#N=(A()B(9223372036854775807,#281474976710656));",
        "#N=c(.lower.,1e5,'caf\u{e9}',@7);",
        "#N=E('; #900=F(1); #901=F(2); #902=F(3);');",
        "/* ; #903=F(1); #904=F(2); #905=F(3); */",
        "#7=TWICE();",
    ];
    const ODD: [&str; 12] = [
        "#N=A(1)",
        "#N=A('open);",
        "#N=A(1,,2);",
        "#N=A(1,\n2\n3);",
        "/* open",
        "/* #906=F(1); /* */",
        "#N=A(/* #907=F(1); /* */1);",
        "ENDSEC;",
        "DATA;",
        "#N=&SCOPE",
        "ENDSCOPE A();",
        "END-ISO-10303-21;",
    ];

    /// Reads as if other threads had got to every stretch first, which real ones only may.
    fn read_in_batches(input: &Input, batch_size: usize) -> (Store, Frame, Vec<Finding>) {
        let mut reader = Reader::new(&Schema::empty(), input, input.bytes());
        reader.header();
        let stretches = Sharing { jobs: 2, batch_size }.stretches(input.bytes(), reader.scanner.at);
        let _ = stretches.into_iter().try_for_each(|stretch| {
            reader.take(Batch::parse(input.bytes(), stretch.clone()));
            reader.statements_before(stretch.end)
        });
        reader.finish()
    }

    /// All that reading gives: the text as it is written back, the positions and the findings.
    fn outcome((store, frame, findings): (Store, Frame, Vec<Finding>)) -> impl PartialEq + Debug {
        let mut written = Vec::new();
        write(&store, &frame, &mut written).unwrap();
        let positions: Vec<_> = store.rows.iter().map(|row| row.position).collect();
        (String::from_utf8_lossy(&written).into_owned(), positions, findings, store.largest_name)
    }

    fn read_on(jobs: usize, input: &Input) -> (Store, Frame, Vec<Finding>) {
        read(&Schema::empty(), &input.clone().jobs(jobs.try_into().unwrap()))
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(10303),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn sharing_changes_nothing(
            pieces in prop::collection::vec(
                (
                    prop_oneof![12 => prop::sample::select(&SOUND[..]), 1 => prop::sample::select(&ODD[..])],
                    prop::sample::select(&["\n", "\r\n", "\r", " ", ""][..]),
                ),
                0..60,
            ),
            batch_size in 8..300usize,
        ) {
            let numbered = pieces.iter().zip(1..).map(|((piece, gap), name)| piece.replace("#N", &format!("#{name}")) + gap);
            let text = format!("DATA;\n{}ENDSEC;", numbered.collect::<String>());
            let input = Input::new(text.as_bytes()).unwrap();
            prop_assert_eq!(outcome(read_in_batches(&input, batch_size)), outcome(read_on(1, &input)));
        }
    }

    #[test]
    fn a_batch_takes_in_a_whole_stretch_with_its_long_values() {
        let long = format!("#1=A('{}',({}1));\n", "x".repeat(70_000), "1,".repeat(70_000));
        let text = format!("DATA;\n{}ENDSEC;", long.repeat(8));
        let (input, batch_size) = (Input::new(text.as_bytes()).unwrap(), long.len() * 2);
        let stretch = Sharing { jobs: 2, batch_size }.stretches(input.bytes(), 0).remove(1);
        assert_eq!(Batch::parse(input.bytes(), stretch).store.rows.len(), 2);
        let alone = outcome(read_on(1, &input));
        assert!(outcome(read_in_batches(&input, batch_size)) == alone);
        assert!(outcome(read_on(3, &input)) == alone);
    }
}
