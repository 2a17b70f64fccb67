//! Items to text, on every core.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use proc_macro2::TokenStream;

use crate::Error;
use crate::emit::{Emitter, Module};

/// `syn` and `prettyplease` recurse, and expressions nest as deeply as the parser allows.
const STACK: usize = 256 << 20;

/// The text of each module, the root first.
pub(crate) fn modules(emitter: &Emitter) -> Result<Vec<(Module, String)>, Error> {
    let pieces = emitter.pieces();
    let next = AtomicUsize::new(0);
    let work = || {
        let positions = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        let mine = positions.map_while(|position| Some((position, pieces.get(position)?.1)));
        mine.map(|(position, piece)| Ok((position, items(emitter.emit(piece))?))).collect()
    };
    let jobs = thread::available_parallelism().map_or(1, usize::from).min(1 + pieces.len() / 100);
    let mut texts: Vec<(usize, String)> = Vec::with_capacity(pieces.len());
    thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work);
        let threads: Result<Vec<_>, _> = (0..jobs).map(spawn).collect();
        for thread in threads.map_err(|error| Error::Internal(error.to_string()))? {
            let done: Result<Vec<_>, Error> =
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            texts.extend(done?);
        }
        Ok::<(), Error>(())
    })?;
    texts.sort_unstable_by_key(|(position, _)| *position);

    let mut modules: Vec<(Module, String)> = Vec::new();
    for ((module, _), (_, text)) in pieces.iter().zip(texts) {
        match modules.last_mut() {
            Some((last, _)) if last == module && text.is_empty() => {}
            Some((last, so_far)) if last == module => so_far.extend(["\n", &text]),
            _ => modules.push((*module, text)),
        }
    }
    Ok(modules)
}

fn items(tokens: TokenStream) -> Result<String, Error> {
    let file = syn::parse2(tokens).map_err(|error| Error::Internal(error.to_string()))?;
    Ok(with_blank_lines(&prettyplease::unparse(&file)))
}

/// `prettyplease` leaves no line between items, nor between the functions of an impl.
fn with_blank_lines(text: &str) -> String {
    let mut spaced = String::with_capacity(text.len() + text.len() / 32);
    let mut previous = "";
    for line in text.lines() {
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| line.starts_with(prefix));
        let follows_item = !previous.starts_with([' ', '/']) && previous.ends_with(['}', ';']);
        let follows_member =
            previous == "    }" || (previous.ends_with(';') && previous.starts_with("    const"));
        if (follows_item
            && (previous.ends_with('}') || starts(&["///", "#[", "impl", "static", "pub static"])))
            || (follows_member && starts(&["    ///", "    #[", "    fn", "    pub fn"]))
        {
            spaced.push('\n');
        }
        spaced.extend([line, "\n"]);
        previous = line;
    }
    spaced
}
