//! The printed modules, and how a long one is divided into files.
//!
//! The parts of a module are private submodules whose items it re-exports, so no path changes. An
//! item goes in the part that is named after its first words, such as `draughting`, or else in the
//! part for a range of initials, such as `a_to_c`. An initial with too many items is divided into
//! ranges of words, such as `camera_to_circle`.

use std::collections::BTreeMap;
use std::fmt::Write as _;

use heck::ToSnakeCase;

use crate::emit::Module;
use crate::plan::names::{Case, Name, Scope};

/// A module with more lines than this is divided.
const LONGEST: usize = 2000;

/// Items whose names start alike get a part of their own from this many lines.
const SHORTEST_FAMILY: usize = 600;

/// Initials or words share a part for as long as it stays within this many lines.
const LONGEST_RANGE: usize = 1600;

/// The name of a part has no more than this many words from its items' names.
const MOST_WORDS: usize = 6;

/// Longer words are cut, since file systems limit the length of a name.
const LONGEST_WORD: usize = 24;

/// No part has one of these names. The first would hide what the code uses, and the rest mean
/// something else as a file: to rustc, or to Windows.
const UNFIT_NAMES: &[&str] = &["attr", "item", "ty", "mod", "aux", "con", "nul", "prn"];

/// The text of one module.
#[derive(Debug, Clone)]
pub(crate) struct ModuleText {
    pub module: Module,
    /// What comes before the items: mostly imports.
    pub head: String,
    pub items: Vec<Item>,
}

/// A declaration with its impls, or a group of tables.
#[derive(Debug, Clone)]
pub(crate) struct Item {
    pub name: String,
    pub text: String,
}

/// An item, as it is sorted into a part.
struct Entry {
    position: usize,
    words: Vec<String>,
    lines: usize,
}

impl ModuleText {
    /// All of it as one text.
    pub fn whole(&self) -> String {
        let mut text = self.head.clone();
        self.items.iter().for_each(|item| text.extend(["\n", &item.text]));
        text
    }

    /// The files of the module, by their paths from the folder of its parent, with its own last.
    pub fn files(&self) -> Vec<(String, String)> {
        let (folder, parts) = (self.module.name(), self.parts());
        let own_path = format!("{folder}.rs");
        if parts.len() < 2 {
            return vec![(own_path, self.whole())];
        }
        let (mut own, imports, export) = match self.module {
            Module::Tables => (format!("{}\n", self.head), "use super::*;\n".to_owned(), "use"),
            // Functions, and the structs of rules, refer to each other by their bare names.
            Module::Functions | Module::TypedRules => {
                (String::new(), "use super::*;\n".to_owned() + &nested(&self.head), "pub use")
            }
            _ => (String::new(), nested(&self.head), "pub use"),
        };
        for (name, _) in &parts {
            let _ = writeln!(own, "mod {name};");
        }
        // `conveniences` and `writing` hold only impls, so they have nothing to export.
        if !matches!(self.module, Module::Conveniences | Module::Writing) {
            own.push('\n');
            for (name, _) in &parts {
                let _ = writeln!(own, "{export} self::{name}::*;");
            }
        }
        let parts = parts.iter().map(|(name, positions)| {
            let mut text = imports.clone();
            positions.iter().for_each(|&at| text.extend(["\n", &nested(&self.items[at].text)]));
            (format!("{folder}/{}.rs", name.as_str()), text)
        });
        parts.chain([(own_path, own)]).collect()
    }

    /// The name of each part, with the positions of its items. There are none for a short module.
    fn parts(&self) -> Vec<(Name, Vec<usize>)> {
        let entries = self.items.iter().enumerate().map(|(position, item)| {
            let name = item.name.to_snake_case();
            let words = name.split('_').map(|word| word.chars().take(LONGEST_WORD).collect());
            Entry { position, words: words.collect(), lines: 1 + item.text.lines().count() }
        });
        let entries: Vec<_> = entries.collect();
        let mut parts: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        match self.module {
            _ if lines(&entries) <= LONGEST => {}
            Module::Tables => {
                parts.extend(entries.iter().map(|it| (it.words.join("_"), vec![it.position])));
            }
            _ => divide(entries, &[], &mut parts),
        }
        let mut scope = Scope::reserving(Case::Snake, UNFIT_NAMES);
        let named = parts.into_iter().map(|(name, mut positions)| {
            positions.sort_unstable();
            (scope.claim_unless(&name, is_windows_port), positions)
        });
        named.collect()
    }
}

fn is_windows_port(name: &str) -> bool {
    matches!(name.as_bytes(), [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9'])
}

fn lines(entries: &[Entry]) -> usize {
    entries.iter().map(|entry| entry.lines).sum()
}

/// Sorts `entries`, whose names all start with the words of `prefix`, into `parts`.
fn divide(entries: Vec<Entry>, prefix: &[&str], parts: &mut BTreeMap<String, Vec<usize>>) {
    let mut by_initial: BTreeMap<String, Vec<Entry>> = BTreeMap::new();
    for (word, family) in by_word(entries, prefix.len()) {
        let longer = [prefix, &[&word]].concat();
        match lines(&family) {
            size if size < SHORTEST_FAMILY || word.is_empty() => {
                by_initial.entry(word.chars().take(1).collect()).or_default().extend(family);
            }
            size if size > LONGEST && longer.len() < MOST_WORDS => divide(family, &longer, parts),
            _ => add(parts, &longer, family),
        }
    }

    if !prefix.is_empty() && by_initial.values().map(|it| lines(it)).sum::<usize>() <= LONGEST {
        return add(parts, prefix, by_initial.into_values().flatten().collect());
    }
    add(parts, prefix, by_initial.remove("").unwrap_or_default());
    for (name, range) in ranges(by_initial) {
        let is_too_long = lines(&range) > LONGEST;
        let ranges =
            if is_too_long { ranges(by_word(range, prefix.len())) } else { vec![(name, range)] };
        for (name, range) in ranges {
            add(parts, &[prefix, &[&name]].concat(), range);
        }
    }
}

/// `entries` by the word of their names at `position`, which is empty for a name that lacks one.
fn by_word(entries: Vec<Entry>, position: usize) -> BTreeMap<String, Vec<Entry>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for entry in entries {
        groups
            .entry(entry.words.get(position).cloned().unwrap_or_default())
            .or_default()
            .push(entry);
    }
    groups
}

/// Joins short neighbours among `groups`, under names such as `a_to_c`.
fn ranges(groups: BTreeMap<String, Vec<Entry>>) -> Vec<(String, Vec<Entry>)> {
    let (mut groups, mut ranges) = (groups.into_iter().peekable(), Vec::new());
    while let Some((first, mut range)) = groups.next() {
        let mut name = first.clone();
        while let Some((last, more)) =
            groups.next_if(|(_, more)| lines(&range) + lines(more) <= LONGEST_RANGE)
        {
            name = format!("{first}_to_{last}");
            range.extend(more);
        }
        ranges.push((name, range));
    }
    ranges
}

fn add(parts: &mut BTreeMap<String, Vec<usize>>, words: &[&str], entries: Vec<Entry>) {
    for entry in entries {
        parts.entry(words.join("_")).or_default().push(entry.position);
    }
}

/// `text` for a submodule of the module that it was printed for: it imports the same names, and its
/// items are visible in the same places.
fn nested(text: &str) -> String {
    const CHANGES: [(&str, &str); 3] = [
        ("use super::", "use super::super::"),
        ("pub(super) ", "pub(in super::super) "),
        ("static ", "pub(super) static "),
    ];
    let mut nested = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let changed = CHANGES.iter().find_map(|(old, new)| Some([*new, line.strip_prefix(old)?]));
        nested.extend(changed.unwrap_or(["", line]));
    }
    nested
}
