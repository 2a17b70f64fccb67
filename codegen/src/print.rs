//! Items to text, on every core.

use expressc_support::threads;

use crate::Error;
use crate::emit::{Emitter, Piece, without_docs};
use crate::layout::{Item, ModuleText};

/// `syn` and `prettyplease` recurse, and expressions nest as deeply as the parser allows.
const STACK: usize = 256 << 20;

/// The text of each module, the root first.
pub(crate) fn modules(emitter: &Emitter) -> Result<Vec<ModuleText>, Error> {
    let pieces = emitter.pieces();
    let jobs = threads::jobs_for(1 + pieces.len() / 100);
    let texts = threads::share(jobs, pieces.len(), |queue| {
        let print = |at: usize| (at, items(emitter, pieces[at].1));
        // The tables come last and are the largest pieces. Started last, they would leave cores idle.
        stacker::grow(STACK, || queue.map(|at| print(pieces.len() - 1 - at)).collect())
    });
    let mut modules: Vec<ModuleText> = Vec::new();
    for (&(module, piece), text) in pieces.iter().zip(threads::in_order(texts)) {
        let text = text?;
        match modules.last_mut().filter(|last| last.module == module) {
            Some(_) if text.is_empty() => {}
            Some(last) => last.items.push(Item { name: emitter.name_of(piece).to_owned(), text }),
            None => modules.push(ModuleText { module, head: text, items: Vec::new() }),
        }
    }
    Ok(modules)
}

fn items(emitter: &Emitter, piece: Piece) -> Result<String, Error> {
    let (tokens, docs) = without_docs(|| emitter.emit(piece));
    let file = syn::parse2(tokens).map_err(|error| Error::Internal(error.to_string()))?;
    Ok(with_docs(&with_blank_lines(&prettyplease::unparse(&file)), &docs))
}

/// `prettyplease` leaves no line between items, nor between the functions of an impl.
fn with_blank_lines(text: &str) -> String {
    let mut spaced = String::with_capacity(text.len() + text.len() / 32);
    let mut previous = "";
    for line in text.split_inclusive('\n') {
        let starts = |line: &str, prefixes: &[&str]| prefixes.iter().any(|it| line.starts_with(it));
        let starts_member = || starts(line, &["    ///", "    #[", "    fn", "    pub fn"]);
        let needs_gap = match previous.as_bytes() {
            b"    }\n" => starts_member(),
            [b' ', .., b';', b'\n'] => {
                starts(previous, &["    const", "    pub const", "    type", "    );"])
                    && starts_member()
            }
            [b' ' | b'/', ..] => false,
            [.., b'}', b'\n'] => true,
            [.., b';', b'\n'] => starts(line, &["///", "#[", "impl", "static", "pub static"]),
            _ => false,
        };
        if needs_gap {
            spaced.push('\n');
        }
        spaced.push_str(line);
        previous = line;
    }
    spaced
}

/// `text` with the doc comments that [`without_docs`] took out.
fn with_docs(text: &str, docs: &[Vec<String>]) -> String {
    let mut whole = String::with_capacity(2 * text.len());
    for line in text.split_inclusive('\n') {
        let code = line.trim_ascii();
        let number = code.strip_prefix("#[docs(").and_then(|rest| rest.strip_suffix(")]"));
        let Some(lines) = number.and_then(|it| docs.get(it.parse::<usize>().ok()?)) else {
            whole.push_str(line);
            continue;
        };
        let indentation = &line[..line.len() - line.trim_ascii_start().len()];
        for line in lines {
            let slashes = if line.is_empty() { "///" } else { "/// " };
            whole.extend([indentation, slashes, line.trim_ascii_end(), "\n"]);
        }
    }
    whole
}
