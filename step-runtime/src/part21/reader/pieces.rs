//! Reads a large file from disk in pieces, each of which is dropped once it is parsed.
//!
//! Only runs of sound instances are read so. At the first piece that holds anything else, which in a
//! sound file is the last, the rest of the file is loaded, and read as any other text is.

use std::fmt::Display;
use std::io;
use std::ops::ControlFlow;

use expressc_support::threads;

use super::batch::{Batch, Sharing, likely_start};
use super::{Read, Reader};
use crate::part21::locator::Locator;
use crate::part21::on_disk::OnDisk;
use crate::part21::scanner::Scanner;
use crate::{Code, Fault, Finding, Input, Position, Schema};

/// The file is cut in each block of this size, where an instance first seems to start.
const BLOCK: usize = Sharing::BATCH_SIZE;

/// How much of its start is kept in memory. The header must lie in the first block.
pub(in crate::part21) const HEAD: usize = 4 * BLOCK;

/// Where the first piece starts, if `head` is the start of a file that can be read in pieces.
pub(in crate::part21) fn first_cut(head: &[u8]) -> Option<usize> {
    Some(BLOCK + likely_start(head.get(BLOCK..2 * BLOCK)?)?)
}

/// All the instances from one cut to the next.
struct Piece {
    batch: Batch,
    len: usize,
    /// The position of the next cut, counted from this one.
    end: Position,
}

enum Block {
    /// It lies within the piece of an earlier block.
    Uncut,
    Sound(Box<Piece>),
    /// Its piece holds more than sound instances, or could not be read.
    Unusual,
}

fn read_block(file: &OnDisk, number: usize) -> io::Result<Block> {
    let offset = number * BLOCK;
    let mut text = Vec::with_capacity(2 * BLOCK);
    file.read_into(offset..offset + BLOCK, &mut text)?;
    let Some(start) = likely_start(&text) else { return Ok(Block::Uncut) };
    let end = loop {
        let len = text.len();
        // The next cut is mostly within the first few lines of a block.
        let step = if len == BLOCK { BLOCK / 32 } else { BLOCK - len % BLOCK };
        file.read_into(offset + len..offset + len + step, &mut text)?;
        let block = len - len % BLOCK;
        match likely_start(&text[block..]) {
            Some(cut) => break block + cut,
            None if text.len() == len => return Ok(Block::Unusual),
            None => {}
        }
    };
    let mut batch = Batch::parse(&text, start..end);
    if !text[batch.end..end].trim_ascii().is_empty() {
        return Ok(Block::Unusual);
    }
    let position = batch.locator.locate(&text, end);
    Ok(Block::Sound(Box::new(Piece { batch, len: end - start, end: position })))
}

/// `None` if the start of the file is too unusual to be read without the rest.
pub(super) fn read(schema: &Schema, input: &Input, head: &[u8], file: &OnDisk) -> Option<Read> {
    let mut offset = first_cut(head)?;
    let mut reader = Reader::new(schema, input, head);
    reader.header();
    reader.parser.store.make_room_for(file.len);
    // Recovery from a fault looks ahead, perhaps to the end of `head`.
    let is_regular = reader.statements_before(offset).is_continue()
        && (reader.scanner.at, reader.overrun, reader.is_in_data) == (offset, 0, true)
        && reader.findings.iter().all(|finding| finding.code != Code::Syntax);
    is_regular.then_some(())?;

    let mut origin = reader.locate(offset);
    let (sharing, blocks) = (Sharing::for_bytes(file.len), file.len.div_ceil(BLOCK) - 1);
    // An error is met again, and reported, when the rest is loaded.
    let prepare = |task: usize| read_block(file, task + 1).unwrap_or(Block::Unusual);
    let _ = threads::pipeline(sharing.jobs, blocks, prepare, |task, block| {
        match block.unwrap_or_else(|| prepare(task)) {
            Block::Uncut => {}
            Block::Sound(piece)
                if (task + 1) * BLOCK + piece.batch.start == offset
                    && reader.store(&piece.batch, origin) =>
            {
                file.add_landmark(origin, offset);
                (origin, offset) = (piece.end.counted_from(origin), offset + piece.len);
            }
            Block::Sound(_) | Block::Unusual => return ControlFlow::Break(()),
        }
        ControlFlow::Continue(())
    });

    file.add_landmark(origin, offset);
    let rest = file.read(offset..file.len).unwrap_or_else(|cause| {
        reader.findings.push(unreadable(cause).at(origin));
        Vec::new()
    });
    let (scanner, locator) = (Scanner::new(&rest), Locator::at(0, origin));
    let mut reader = Reader { scanner, locator, ..reader };
    reader.statements(Sharing::for_bytes(rest.len()));
    Some(reader.finish())
}

pub(super) fn unreadable(cause: impl Display) -> Finding {
    Finding::of(Fault::UnreadableRest).since(cause)
}

#[cfg(test)]
mod tests {
    use std::fmt::Debug;
    use std::io::Write;

    use super::*;
    use crate::part21::{read, write};

    fn instances(names: std::ops::Range<usize>, line_end: &str) -> String {
        names.map(|n| format!("#{n}=A('; #9=B();',(#{},2.5),c(.T.));{line_end}", n / 2)).collect()
    }

    fn outcome(input: &Input) -> impl PartialEq + Debug + use<> {
        let (store, frame, findings) = read(&Schema::empty(), input);
        let mut written = Vec::new();
        write(&store, &frame, &mut written).unwrap();
        (written, store.rows.iter().map(|row| row.position).collect::<Vec<_>>(), findings)
    }

    fn saved(text: &str) -> tempfile::NamedTempFile {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(text.as_bytes()).unwrap();
        file
    }

    fn sound(names: std::ops::Range<usize>, line_end: &str) -> String {
        let record = |n| format!("#{n}=A('{}',(#{},2.5));{line_end}", "é".repeat(n % 90), n / 2);
        names.map(record).collect()
    }

    #[test]
    fn pieces_read_as_the_whole_text_does() {
        let long = format!("#90000=LONG(({}1));\n", "1,".repeat(2 * BLOCK));
        let misleading = instances(100_000..104_000, "\n");
        let middles =
            [("", "\n"), ("", ""), (&*long, "\r\n"), (&*misleading, "\r"), ("#90000=A('", "\n")];
        for (middle, line_end) in middles {
            let (before, after) = (sound(0..6000, line_end), sound(6000..10_000, line_end));
            let text = format!("\u{FEFF}DATA;\n{before}{middle}{after}ENDSEC;");
            let file = saved(&text);
            let in_pieces = Input::open_in_pieces(file.path()).unwrap();
            assert!(outcome(&in_pieces) == outcome(&Input::new(text.as_bytes()).unwrap()));
            assert!(in_pieces.on_disk().is_some(), "it was loaded whole");
        }
    }

    #[test]
    fn a_fault_near_the_start_has_the_file_read_whole() {
        let text = format!("DATA;\n/* {} */ENDSEC;", sound(0..10_000, "\n"));
        let file = saved(&text);
        let in_pieces = Input::open_in_pieces(file.path()).unwrap();
        assert!(outcome(&in_pieces) == outcome(&Input::new(text.as_bytes()).unwrap()));
    }

    #[test]
    fn a_file_that_shrinks_while_it_is_open_is_reported() {
        for start in ["DATA;\n", "DATA;\n#90000=A(;\n"] {
            let file = saved(&format!("{start}{}ENDSEC;", sound(0..10_000, "\n")));
            let input = Input::open_in_pieces(file.path()).unwrap();
            file.as_file().set_len(5 * BLOCK as u64).unwrap();
            let (_, _, findings) = read(&Schema::empty(), &input);
            assert!(findings.iter().any(|it| it.message.contains("has become shorter")));
        }
    }
}
