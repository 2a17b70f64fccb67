//! The representation of a value.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use super::aggregate::Aggregate;
use super::entity::{BuiltEntity, Entity};
use super::{Built, Cx, NotEvaluated, meter};
use crate::schema::{AggregateKind, DomainId, ItemId, Named, Resolved, Tables, TypeId};
use crate::store::{Index, Run};
use crate::{Id, Logical, limits};

/// Any value that a rule works with: a number, a string, a logical, an enumeration item, an aggregate,
/// an entity, or `?`, which stands for no value.
///
/// It borrows from the model, so reading one allocates nothing, and a clone is cheap. `+`, `-`, `*`
/// and `/` are EXPRESS's, so they also join strings and combine aggregates.
///
/// ```
/// use step_runtime::Logical;
/// use step_runtime::rules::Value;
///
/// let area = Value::from(3) * 1.5;
/// assert_eq!(area.as_real(), Some(4.5));
/// assert_eq!(area.at_most(5), Logical::True);
/// assert_eq!((area + Value::INDETERMINATE).at_most(5), Logical::Unknown);
/// ```
#[derive(Clone, Default)]
pub struct Value<'m> {
    pub(super) data: Data<'m>,
    /// Its defined type, if it has one.
    pub(super) defined: Option<&'m Resolved>,
}

#[derive(Clone, Default)]
pub(super) enum Data<'m> {
    #[default]
    Indeterminate,
    Logical(Logical),
    Integer(i64),
    Real(f64),
    Text(&'m str),
    /// A string from `TYPEOF` or `ROLESOF`, which equals every string that means the same.
    Name(Cx<'m>, Named),
    Item(ItemId),
    Instance(Cx<'m>, Index),
    /// An aggregate in the store, with its aggregation type.
    Stored(Cx<'m>, Run, DomainId),
    /// An inverse attribute that is a run of the reverse index, with its aggregation type.
    Inverse(Cx<'m>, Run, DomainId),
    /// A bag or a set of users, such as `USEDIN` gives, that is a run of the reverse index.
    Users(Cx<'m>, Run, AggregateKind),
    /// An aggregate with no members and no bounds. An initialiser has no kind.
    Empty(Option<AggregateKind>),
    Population(Cx<'m>, TypeId),
    /// All that owns memory is one variant, to keep the drop code in generated rules small.
    Shared(Rc<Heap<'m>>),
}

#[derive(Clone)]
pub(super) enum Heap<'m> {
    Text(String),
    /// The characters `0` and `1`.
    Binary(String),
    Entity(BuiltEntity<'m>),
    Aggregate(Built<'m>),
    /// A variable that nested functions change. It is never an operand: its content is.
    Cell(RefCell<Value<'m>>),
}

/// A value by its kind, wherever it is kept.
#[derive(Clone, Copy)]
pub(super) enum View<'a, 'm> {
    Indeterminate,
    Logical(Logical),
    Integer(i64),
    Real(f64),
    Text(&'a str),
    Binary(&'a str),
    Item(ItemId),
    Entity(Entity<'a, 'm>),
    Aggregate(Aggregate<'a, 'm>),
}

impl<'m> Value<'m> {
    /// No value, which EXPRESS writes as `?`: an unset attribute, or the result of an undefined
    /// operation.
    pub const INDETERMINATE: Self = Self::of(Data::Indeterminate);

    #[inline]
    pub(super) const fn of(data: Data<'m>) -> Self {
        Self { data, defined: None }
    }

    pub(super) fn shared(heap: Heap<'m>) -> Self {
        let is_too_large = match &heap {
            Heap::Text(text) | Heap::Binary(text) => {
                !meter::charge(text.len() / 16) || text.len() > limits::STRING_SIZE
            }
            Heap::Entity(entity) => entity.nesting > limits::NESTING,
            Heap::Aggregate(built) => built.nesting() > limits::NESTING,
            Heap::Cell(_) => false,
        };
        if is_too_large {
            meter::halt(NotEvaluated::Size);
            return Self::INDETERMINATE;
        }
        Self::of(Data::Shared(Rc::new(heap)))
    }

    /// A string of bits, EXPRESS's `BINARY`, from the characters `0` and `1`.
    pub fn binary(bits: &str) -> Self {
        Self::shared(Heap::Binary(bits.to_owned()))
    }

    #[inline(always)]
    pub(super) fn view(&self) -> View<'_, 'm> {
        match &self.data {
            Data::Indeterminate => View::Indeterminate,
            Data::Logical(logical) => View::Logical(*logical),
            Data::Integer(integer) => View::Integer(*integer),
            Data::Real(real) => View::Real(*real),
            Data::Text(text) => View::Text(text),
            Data::Item(item) => View::Item(*item),
            Data::Instance(cx, index) => View::Entity(Entity::Stored(cx, *index)),
            Data::Shared(heap) => match &**heap {
                Heap::Text(text) => View::Text(text),
                Heap::Binary(bits) => View::Binary(bits),
                Heap::Entity(entity) => View::Entity(Entity::Built(entity)),
                Heap::Aggregate(built) => View::Aggregate(Aggregate::Built(built)),
                Heap::Cell(_) => View::Indeterminate,
            },
            Data::Name(cx, named) => View::Text(cx.schema().spelling(*named)),
            _ => self.aggregate().map_or(View::Indeterminate, View::Aggregate),
        }
    }

    /// How many built values lie one within another here.
    #[inline]
    pub(super) fn nesting(&self) -> u16 {
        match &self.data {
            Data::Shared(heap) => match &**heap {
                Heap::Entity(entity) => entity.nesting,
                Heap::Aggregate(built) => built.nesting(),
                Heap::Text(_) | Heap::Binary(_) | Heap::Cell(_) => 0,
            },
            _ => 0,
        }
    }

    /// Whether this is or may hold an entity value that is no instance of the model.
    #[inline]
    pub(super) fn holds_constructed(&self) -> bool {
        let Data::Shared(heap) = &self.data else { return false };
        match &**heap {
            Heap::Entity(_) => true,
            Heap::Aggregate(built) => built.may_hold_constructed,
            _ => false,
        }
    }

    /// Whether no code could tell the two apart. It may miss that this is so.
    #[inline]
    pub(super) fn is_copy_of(&self, other: &Self) -> bool {
        let is_same_run = |a: &Run, b: &Run| (a.start, a.len) == (b.start, b.len);
        let is_same_data = match (&self.data, &other.data) {
            (Data::Indeterminate, Data::Indeterminate) => true,
            (Data::Integer(mine), Data::Integer(theirs)) => mine == theirs,
            (Data::Logical(mine), Data::Logical(theirs)) => mine == theirs,
            (Data::Empty(mine), Data::Empty(theirs)) => mine == theirs,
            (Data::Shared(mine), Data::Shared(theirs)) => Rc::ptr_eq(mine, theirs),
            (Data::Real(mine), Data::Real(theirs)) => mine.to_bits() == theirs.to_bits(),
            (Data::Text(mine), Data::Text(theirs)) => mine == theirs,
            (Data::Name(_, mine), Data::Name(_, theirs)) => mine == theirs,
            (Data::Item(mine), Data::Item(theirs)) => mine == theirs,
            (Data::Instance(_, mine), Data::Instance(_, theirs)) => mine == theirs,
            (Data::Population(_, mine), Data::Population(_, theirs)) => mine == theirs,
            (Data::Stored(_, a, mine), Data::Stored(_, b, theirs))
            | (Data::Inverse(_, a, mine), Data::Inverse(_, b, theirs)) => {
                is_same_run(a, b) && mine == theirs
            }
            (Data::Users(_, a, mine), Data::Users(_, b, theirs)) => {
                is_same_run(a, b) && mine == theirs
            }
            _ => false,
        };
        is_same_data
            && self.defined.map(std::ptr::from_ref) == other.defined.map(std::ptr::from_ref)
    }

    /// Whether keeping this value holds on to no memory that would otherwise be freed.
    #[inline]
    pub(super) fn is_cheap_to_keep(&self) -> bool {
        !matches!(&self.data, Data::Shared(heap) if Rc::strong_count(heap) == 1)
    }

    /// Whether there is a value at all, so `false` only for `?`. It is `EXISTS(self)`.
    #[inline]
    pub fn exists(&self) -> bool {
        !matches!(self.data, Data::Indeterminate)
    }

    /// This value, or `substitute` if it is `?`. It is `NVL(self, substitute)`.
    #[inline]
    pub fn or_else(&self, substitute: impl FnOnce() -> Self) -> Self {
        if self.exists() { self.clone() } else { substitute() }
    }

    /// This value as a condition. Whatever is not a logical is UNKNOWN.
    #[inline]
    pub fn logical(&self) -> Logical {
        match self.data {
            Data::Logical(logical) => logical,
            _ => Logical::Unknown,
        }
    }

    /// Whether this is the logical TRUE. UNKNOWN, `?` and all other values give `false`.
    #[inline]
    pub fn is_true(&self) -> bool {
        self.logical().is_true()
    }

    /// Whether this is the logical FALSE. UNKNOWN, `?` and all other values give `false`.
    #[inline]
    pub fn is_false(&self) -> bool {
        self.logical().is_false()
    }

    /// The number, if this is an integer or a real with no fraction.
    #[inline]
    pub fn as_integer(&self) -> Option<i64> {
        match self.data {
            Data::Integer(integer) => Some(integer),
            Data::Real(real) => crate::schema::whole(real),
            _ => None,
        }
    }

    /// The number, if this is a real or an integer.
    #[inline]
    pub fn as_real(&self) -> Option<f64> {
        match self.data {
            Data::Integer(integer) => Some(integer as f64),
            Data::Real(real) => Some(real),
            _ => None,
        }
    }

    /// The text, if this is a string.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        match self.view() {
            View::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The id in the file, such as `#42`, if this is an instance of the model. An entity value that
    /// a rule built has none.
    pub fn id(&self) -> Option<Id> {
        match self.data {
            Data::Instance(cx, index) => {
                cx.reads.look_beyond();
                Some(cx.store.id(index))
            }
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn index(&self) -> Option<Index> {
        match self.data {
            Data::Instance(_, index) => Some(index),
            _ => None,
        }
    }
}

impl From<i64> for Value<'_> {
    #[inline]
    fn from(integer: i64) -> Self {
        Self::of(Data::Integer(integer))
    }
}

/// So that an integer literal needs no suffix.
impl From<i32> for Value<'_> {
    #[inline]
    fn from(integer: i32) -> Self {
        Self::of(Data::Integer(integer.into()))
    }
}

/// NaN is `?`, as the result of an operation outside its domain. An infinity halts the rule.
impl From<f64> for Value<'_> {
    #[inline]
    fn from(real: f64) -> Self {
        if real.is_infinite() {
            meter::halt(NotEvaluated::Overflow);
        }
        Self::of(if real.is_finite() { Data::Real(real) } else { Data::Indeterminate })
    }
}

impl From<bool> for Value<'_> {
    #[inline]
    fn from(boolean: bool) -> Self {
        Self::of(Data::Logical(boolean.into()))
    }
}

impl From<Logical> for Value<'_> {
    #[inline]
    fn from(logical: Logical) -> Self {
        Self::of(Data::Logical(logical))
    }
}

impl<'m> From<&'m str> for Value<'m> {
    #[inline]
    fn from(text: &'m str) -> Self {
        Self::of(Data::Text(text))
    }
}

impl From<String> for Value<'_> {
    fn from(text: String) -> Self {
        Self::shared(Heap::Text(text))
    }
}

impl From<ItemId> for Value<'_> {
    #[inline]
    fn from(item: ItemId) -> Self {
        Self::of(Data::Item(item))
    }
}

impl<'m> From<&Value<'m>> for Value<'m> {
    #[inline]
    fn from(value: &Value<'m>) -> Self {
        value.clone()
    }
}

/// `None` is `?`.
impl<T: Into<Self>> From<Option<T>> for Value<'_> {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::INDETERMINATE, Into::into)
    }
}

impl<'m> Value<'m> {
    /// Shows the value to people: `'pears'`, `[1.0, 0.0]`, `.MATT.`. A value holds only the number of
    /// an enumeration item, so this takes the `tables` of its schema, which `Debug` does not have.
    pub fn display<'a>(&'a self, tables: &'a Tables) -> impl fmt::Display + use<'a, 'm> {
        Shown(self, Some(tables))
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Shown(self, None), f)
    }
}

struct Shown<'a, 'm>(&'a Value<'m>, Option<&'a Tables>);

impl fmt::Display for Shown<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(value, tables) = *self;
        match value.view() {
            View::Indeterminate => f.write_str("?"),
            View::Logical(logical) => write!(f, "{logical}"),
            View::Integer(integer) => write!(f, "{integer}"),
            // Unlike `Display`, this keeps the decimal point.
            View::Real(real) => write!(f, "{real:?}"),
            View::Text(text) => write!(f, "'{text}'"),
            View::Binary(bits) => write!(f, "%{bits}"),
            View::Item(item) => match tables.and_then(|tables| tables.items.get(item.index())) {
                Some(name) => write!(f, ".{name}."),
                None => write!(f, "{item:?}"),
            },
            View::Entity(entity) => write!(f, "{}", entity.to_parameter()),
            View::Aggregate(aggregate) => {
                f.write_str("[")?;
                for (position, member) in aggregate.iter().enumerate() {
                    write!(
                        f,
                        "{}{}",
                        if position > 0 { ", " } else { "" },
                        Shown(&member, tables)
                    )?;
                }
                f.write_str("]")
            }
        }
    }
}
