//! Rewrites one file from the old schema of a step to its new one.
//!
//! 1. `class` decides what each instance becomes, since references depend on that. `prune` adds those
//!    that go with a lost part.
//! 2. `layout` works out, once for each class, where each value of the new record comes from.
//! 3. `record` fills those places from the `old` record, through `values` and `references`, and through
//!    a map's `assignments`, whose `terms` may add `instances`. `losses` notes what is left.
//! 4. `header` revises the file's description.
//! 5. `derived` looks in the result for the values that the new schema computes instead.

mod assignments;
mod class;
mod derived;
mod header;
mod instances;
mod layout;
mod limits;
mod losses;
mod old;
mod prune;
mod record;
mod references;
mod terms;
mod unchanged;
mod values;

use foldhash::{HashMap, HashSet};
use step_runtime::{Id, Model, Parameter, Record, Revision};

use crate::map::rules::Formula;
use crate::migration::Step;
use crate::{Error, Migrated, Note};
use class::Classes;
use layout::Layout;
use limits::Limits;

/// Why a value was not written.
enum Failure {
    /// The new type cannot hold the value. The text says why, as in `5 is no IfcLabel`.
    Misfit(String),
    /// The migration must stop.
    Fatal(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

type Converted = Result<Parameter, Failure>;

/// The state of one rewrite.
struct Rewrite<'a> {
    step: &'a Step,
    model: &'a Model,
    classes: &'a Classes<'a>,
    /// The replaced instances whose values end up in an instance that stays. Any other replaced
    /// instance is lost.
    used_replacements: HashSet<Id>,
    revision: Revision,
    /// The position among the added records of each that is shared, by its text without its id.
    shared: HashMap<String, usize>,
    leftovers: assignments::Leftovers,
    notes: Vec<Note>,
    /// The largest id in use. New instances get the ids after it.
    largest: Id,
    /// The instance that is being rewritten, and the entity or attribute that notes should name.
    subject: (Id, &'a str),
    /// Whether a map computed the current value. Its type may then change without a note, and even
    /// to an unrelated type, since the map's author asked for that.
    is_mapped: bool,
    /// The instances whose replacement is being worked out, outermost first.
    replacing: Vec<Id>,
    limits: Limits,
    now_derived: Vec<derived::Pending>,
}

/// Rewrites `model`, which was read from `size` bytes under the old schema of `step`. `largest` is
/// the largest id that any step has used, and is updated.
pub(crate) fn run(
    step: &Step,
    model: &Model,
    size: usize,
    largest: &mut Id,
) -> Result<Migrated, Error> {
    let new = &step.schemas.new;
    let classes = Classes::new(step, model)?;
    let mut unchanged = unchanged::Unchanged::new(&step.schemas, &classes);
    let layouts: Vec<_> =
        classes.all.iter().map(|it| Layout::new(step, it, &mut unchanged)).collect();
    let mut rewrite = Rewrite {
        step,
        model,
        classes: &classes,
        used_replacements: references::used_replacements(model, &classes),
        revision: Revision::default(),
        shared: HashMap::default(),
        leftovers: assignments::Leftovers::default(),
        notes: Vec::new(),
        largest: model.largest_id().max(*largest),
        subject: (Id(0), ""),
        is_mapped: false,
        replacing: Vec::new(),
        limits: Limits::for_file(size),
        now_derived: Vec::new(),
    };
    for (record, &class) in model.records().zip(&classes.in_order) {
        rewrite.record(record, &classes.all[class], &layouts[class])?;
    }
    let Rewrite { mut revision, mut notes, now_derived, .. } = rewrite;
    revision.description = header::description(step, model.header(), &mut notes);
    *largest = Id(rewrite.largest.0 + revision.added.len() as u64);

    // The object identifier in `FILE_SCHEMA` names one edition, so the header is kept only if the
    // schema is unchanged.
    let is_declared = model.header().schemas().iter().any(|it| it.eq_ignore_ascii_case(new.name()));
    let name = new.name().to_ascii_uppercase();
    let declared = (!is_declared || !step.schemas.are_the_same).then_some(&*name);
    let bytes = model.to_revised_bytes(declared, &revision)?;
    drop(revision);
    notes.extend(derived::differences(step, &bytes, now_derived)?);
    Ok(Migrated { bytes, notes })
}

/// The value of a map's expression on `record`.
fn evaluate(step: &Step, record: Record<'_>, formula: Formula) -> Result<Parameter, Error> {
    record.typed_formula(formula.id).map_err(|cause| Error::NotEvaluated {
        place: step.maps[formula.origin.map].place(formula.origin.piece),
        cause,
    })
}

/// Whether a `WHEN` condition is TRUE, or there is none.
fn holds(step: &Step, record: Record<'_>, guard: Option<Formula>) -> Result<bool, Error> {
    let Some(guard) = guard else { return Ok(true) };
    Ok(matches!(evaluate(step, record, guard)?.bare(), Parameter::Enumeration(it) if it == "T"))
}
