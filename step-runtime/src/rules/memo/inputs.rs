//! Turns the inputs of a computation into the words of a key.

use std::collections::HashMap;
use std::rc::{Rc, Weak};

use foldhash::fast::RandomState;

use super::Key;
use crate::rules::value::{Data, Heap};
use crate::rules::{Context, Value, Witnesses};
use crate::schema::{AggregateKind, CacheId, Resolved};

/// One word for each input, and [`NO_ARGUMENT`] for the rest.
pub(in crate::rules) type Words = [u64; 3];

pub(super) const NO_ARGUMENT: u64 = u64::MAX;

/// What a word stands for. From the top, a word holds 28 bits for the defined type, 4 for this, and
/// 32 for the value itself.
#[derive(Clone, Copy)]
enum Sort {
    Instance,
    Stored,
    Indeterminate,
    Logical,
    Integer,
    Item,
    Population,
    Empty,
    Text,
    /// All the inputs that a piece of code had for a while: see [`Latest`].
    Latest,
    /// A computed set of one instance, as in `f([x])`.
    Single,
}

const fn word(sort: Sort, payload: u32) -> u64 {
    (sort as u64) << 32 | payload as u64
}

/// The word for `?`.
pub(super) const INDETERMINATE: u64 = word(Sort::Indeterminate, 0);

/// Numbers for the inputs that do not fit in a word.
#[derive(Default)]
pub(super) struct Numbering<'m> {
    texts: HashMap<&'m str, u32, RandomState>,
    latest: HashMap<CacheId, Latest<'m>, RandomState>,
}

impl Numbering<'_> {
    pub fn bytes(&self) -> usize {
        self.texts.len() * size_of::<(&str, u32)>()
    }
}

/// The inputs with which a piece of code last ran, and how many others came before them.
#[derive(Default)]
struct Latest<'m> {
    inputs: Vec<Input<'m>>,
    number: u32,
}

enum Input<'m> {
    /// A computed value, by its address. A weak reference keeps the address from being used again,
    /// and lets `s := s + x` change the value without copying its members: it gets a new address.
    Computed(Weak<Heap<'m>>, Option<&'m Resolved>),
    Other(Value<'m>),
}

impl<'m> Input<'m> {
    /// `None` for a variable that nested functions change, whose address says nothing of its value.
    fn of(value: &Value<'m>) -> Option<Self> {
        match &value.data {
            Data::Shared(heap) if matches!(**heap, Heap::Cell(_)) => None,
            Data::Shared(heap) => Some(Self::Computed(Rc::downgrade(heap), value.defined)),
            _ => Some(Self::Other(value.clone())),
        }
    }

    fn is(&self, value: &Value<'m>) -> bool {
        match (self, &value.data) {
            (Self::Computed(address, defined), Data::Shared(heap)) => {
                address.as_ptr() == Rc::as_ptr(heap)
                    && defined.map(std::ptr::from_ref) == value.defined.map(std::ptr::from_ref)
            }
            (Self::Computed(..), _) => false,
            (Self::Other(other), _) => other.is_copy_of(value),
        }
    }
}

impl<'m> Context<'m> {
    /// Words that only these inputs have, if they are few and simple.
    #[inline]
    pub(in crate::rules) fn words_of<'a>(
        &self,
        mut inputs: impl Iterator<Item = &'a Value<'m>>,
    ) -> Option<Words>
    where
        'm: 'a,
    {
        let mut words = [NO_ARGUMENT; 3];
        for (word, input) in words.iter_mut().zip(&mut inputs) {
            *word = self.word_of(input)?;
        }
        inputs.next().is_none().then_some(words)
    }

    /// A word that only this value has, for those that have one.
    #[inline]
    pub(in crate::rules) fn word_of(&self, value: &Value<'m>) -> Option<u64> {
        let empty =
            |kind: Option<AggregateKind>| word(Sort::Empty, kind.map_or(0, |it| it as u32 + 1));
        let untyped = match value.data {
            Data::Instance(_, index) => word(Sort::Instance, index.0),
            Data::Stored(_, run, _) if run.len > 0 => word(Sort::Stored, run.start),
            Data::Indeterminate => INDETERMINATE,
            Data::Logical(logical) => word(Sort::Logical, logical as u32),
            Data::Integer(integer) => word(Sort::Integer, i32::try_from(integer).ok()? as u32),
            Data::Item(item) => word(Sort::Item, item.0),
            Data::Population(_, entity) => word(Sort::Population, entity.0),
            Data::Text(text) => word(Sort::Text, self.number_of(text)?),
            Data::Empty(kind) => empty(kind),
            _ => match value.built()? {
                built if built.is_bare() => empty(built.kind),
                built => word(Sort::Single, built.only_instance()?.0),
            },
        };
        let defined = match value.defined {
            Some(it) => (u64::from(it.defined?.0) + 1) << 1 | u64::from(it.is_selected),
            None => 0,
        };
        (defined < 1 << 27).then_some(defined << 36 | untyped)
    }

    #[inline(never)]
    fn number_of(&self, text: &'m str) -> Option<u32> {
        let texts = &mut self.memo.borrow_mut().numbering.texts;
        let next = texts.len().try_into().ok()?;
        Some(*texts.entry(text).or_insert(next))
    }

    /// Words that stand for `inputs` until `cache` is asked for other inputs. The result for those
    /// before them is dropped.
    pub(super) fn latest_words(&self, cache: CacheId, inputs: &[&Value<'m>]) -> Option<Words> {
        let words = |number| [word(Sort::Latest, number), NO_ARGUMENT, NO_ARGUMENT];
        let mut memo = self.memo.borrow_mut();
        let latest = memo.numbering.latest.entry(cache).or_default();
        let (before, mut pairs) = (latest.number, latest.inputs.iter().zip(inputs));
        if latest.inputs.len() == inputs.len() && pairs.all(|(old, new)| old.is(new)) {
            return Some(words(before));
        }
        let number = before.checked_add(1)?;
        let inputs = inputs.iter().map(|input| Input::of(input)).collect::<Option<_>>()?;
        *latest = Latest { inputs, number };
        memo.forget(&Key::Piece(cache, words(before), Witnesses::are_wanted()));
        Some(words(number))
    }
}
