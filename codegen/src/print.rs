//! Items to text, on every core.

use expressc_support::threads;
use proc_macro2::TokenStream;

use crate::Error;
use crate::emit::Emitter;
use crate::layout::{Item, ModuleText};

/// `syn` and `prettyplease` recurse, and expressions nest as deeply as the parser allows.
const STACK: usize = 256 << 20;

/// The text of each module, the root first.
pub(crate) fn modules(emitter: &Emitter) -> Result<Vec<ModuleText>, Error> {
    let pieces = emitter.pieces();
    let jobs = threads::jobs_for(1 + pieces.len() / 100);
    let texts = threads::share(jobs, pieces.len(), |queue| {
        stacker::grow(STACK, || queue.map(|at| (at, items(emitter.emit(pieces[at].1)))).collect())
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
        let member_starts = ["    const", "    pub const", "    type", "    );"];
        let follows_member = previous == "    }"
            || (previous.ends_with(';') && member_starts.iter().any(|it| previous.starts_with(it)));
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
