//! Spares a rule the instances that it cannot tell from one that has passed.
//!
//! A rule is a function of what it reads. Suppose that it passed one instance, and read only the
//! values `axis` and `ref_direction` of it, and what those refer to. It then passes every instance
//! of the same shape whose two values have the same *content*: equal numbers and strings, and
//! references to instances that are alike in turn, shared in the same pattern. If it read no value
//! at all, as a test of types doesn't, it passes the whole shape.
//!
//! Only passes are remembered, so every finding comes from running the rule on its own instance.

use foldhash::HashSet;

use crate::rules::Positions;
use crate::store::{Cell, Index, Raw, Store};

/// Comparing larger contents takes longer than most rules do.
const MOST_WORDS: usize = 48;

/// The most contents that are kept for one rule and shape.
const MOST_KEPT: usize = 2048;

/// A rule that takes fewer steps is quicker to run than to look up.
const STEPS_WORTH_SPARING: u64 = 8;

/// What a look-up costs, in steps.
const LOOK_UP: u64 = 2;

/// Once look-ups have cost this many more steps than they have saved, they stop for some instances.
const PATIENCE: u64 = 256;
const PAUSE: u32 = 1024;

/// What is known of one rule on the instances of one shape.
#[derive(Default)]
pub(super) struct Passes {
    passes_all: bool,
    /// Every value that the remembered runs read.
    positions: Positions,
    contents: HashSet<Box<[u64]>>,
    /// Those of the last run that was remembered.
    steps: u64,
    /// The steps that look-ups have cost, less what they have saved since.
    wasted: u64,
    pause: u32,
}

/// What to do with a rule on an instance.
pub(super) enum Advice {
    Pass,
    Run,
    /// Run it, and tell [`Passes::learn`] if it passes.
    Watch,
}

impl Passes {
    #[inline]
    pub fn advise(&mut self, store: &Store, index: Index, content: &mut Content) -> Advice {
        if self.passes_all {
            return Advice::Pass;
        }
        if self.pause > 0 {
            self.pause -= 1;
            return Advice::Run;
        }
        if self.contents.is_empty() { Advice::Watch } else { self.look_up(store, index, content) }
    }

    fn look_up(&mut self, store: &Store, index: Index, content: &mut Content) -> Advice {
        if content.of(store, index, self.positions).is_some_and(|it| self.contents.contains(it)) {
            self.wasted = self.wasted.saturating_sub(self.steps);
            return Advice::Pass;
        }
        self.waste();
        Advice::Watch
    }

    fn waste(&mut self) {
        self.wasted += LOOK_UP;
        if self.wasted > PATIENCE {
            (self.wasted, self.pause) = (0, PAUSE);
        }
    }

    /// Remembers that the rule passed `index` in `steps`, having `read` those of its values.
    #[inline]
    pub fn learn(
        &mut self,
        store: &Store,
        index: Index,
        (read, steps): (Positions, u64),
        content: &mut Content,
    ) {
        self.passes_all = read.is_empty();
        if steps >= STEPS_WORTH_SPARING {
            self.steps = steps;
            self.remember(store, index, self.positions.union(read), content);
        }
    }

    fn remember(
        &mut self,
        store: &Store,
        index: Index,
        positions: Positions,
        content: &mut Content,
    ) {
        if positions != self.positions || self.contents.len() >= MOST_KEPT {
            self.positions = positions;
            self.contents.clear();
        }
        match content.of(store, index, positions) {
            Some(content) => drop(self.contents.insert(content.into())),
            None => self.waste(),
        }
    }
}

/// Some values of an instance and all that they refer to, spelt out without instance names.
#[derive(Default)]
pub(super) struct Content {
    words: Vec<u64>,
    /// The instance itself, then those that have been spelt out.
    met: Vec<Index>,
}

/// What the first word of a value says that it is. The rest of that word, and the words that follow,
/// then have one meaning, so that different contents never give the same words.
#[derive(Clone, Copy)]
enum Kind {
    Unset,
    Derived,
    Integer,
    Real,
    Text,
    Symbol,
    List,
    Typed,
    Instance,
    MetBefore,
}

impl Content {
    /// `None` if it is large, unusual, or leads back to the instance.
    fn of(&mut self, store: &Store, index: Index, positions: Positions) -> Option<&[u64]> {
        self.words.clear();
        self.met.clear();
        self.met.push(index);
        let cells = store.cells(index);
        positions.iter().try_for_each(|position| self.add(store, cells[position]))?;
        Some(&self.words)
    }

    fn begin(&mut self, kind: Kind, detail: u32) {
        self.words.push((kind as u64) << 32 | u64::from(detail));
    }

    fn add(&mut self, store: &Store, cell: Cell) -> Option<()> {
        (self.words.len() < MOST_WORDS).then_some(())?;
        let inner: &[Cell] = match store.arena.unpack(cell) {
            Raw::Unset => return self.add_word(Kind::Unset, 0),
            Raw::Derived => return self.add_word(Kind::Derived, 0),
            Raw::Integer(integer) => return self.add_word(Kind::Integer, integer as u64),
            Raw::Real(real) => return self.add_word(Kind::Real, real.to_bits()),
            Raw::Symbol(symbol) => return self.add_word(Kind::Symbol, symbol.0.into()),
            Raw::Text(text) if text.len() <= MOST_WORDS => {
                self.begin(Kind::Text, text.len() as u32);
                let word = |bytes: &[u8]| bytes.iter().fold(0, |it, &b| it << 8 | u64::from(b));
                self.words.extend(text.as_bytes().chunks(8).map(word));
                &[]
            }
            Raw::Typed(name, inner) => {
                self.begin(Kind::Typed, name.0);
                return self.add(store, inner);
            }
            Raw::List(run) => {
                self.begin(Kind::List, run.len);
                store.arena.slice(run)
            }
            Raw::Reference(target) => match self.met.iter().position(|&it| it == target) {
                Some(0) => return None,
                Some(earlier) => return self.add_word(Kind::MetBefore, earlier as u64),
                None => {
                    self.met.push(target);
                    self.begin(Kind::Instance, store.place(target).shape.0);
                    store.cells(target)
                }
            },
            Raw::Text(_) | Raw::Binary(_) | Raw::Name(_) | Raw::Foreign(_) => return None,
        };
        inner.iter().try_for_each(|&cell| self.add(store, cell))
    }

    fn add_word(&mut self, kind: Kind, word: u64) -> Option<()> {
        self.begin(kind, 0);
        self.words.push(word);
        Some(())
    }
}
