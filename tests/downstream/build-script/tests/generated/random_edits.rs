//! Random edits of every kind. After each, the model must answer as one does that is read afresh from
//! its bytes, and so has built its indexes from nothing.

use std::collections::BTreeSet;

use my_schemas::parts::{self, Joint, Kit, Pair, Part, Spare};
use step_runtime::{Code, DeleteOptions, EditError, Id, Model, Options, Parameter, Ref};

use crate::numbers;

const SEEDS: u64 = 12;
const EDITS: usize = 40;

/// Only edition 3 allows a constant such as `#STOCK`.
const HEADER: &str = "HEADER; FILE_DESCRIPTION((''),'4;1'); ENDSEC;";

/// It has a cycle, a constant, a reference to nothing, and a record with too few values.
const START: &str = "#1=PART($); #2=PART(#1); #3=SPARE(#4); #4=PART(#3); #5=PART(#STOCK);
    #6=KIT((#1,#2,#1),(#3),(#4,$),((#1),(#2,#5)),BUNDLE((#2,#4))); #7=JOINT((#1,#5));
    #8=PAIR((#2,#3),$,$,$,#1); #9=PART(#0); #10=KIT((#9));";

/// Users whose attributes are not known.
const OPAQUE: &str = "#11=MYSTERY((#2,#9)); #12=PART(#4,;";

/// A linear congruential generator, with Knuth's constants.
#[derive(Clone)]
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }

    /// An instance of the model, or now and then of none.
    fn id(&mut self, model: &Model) -> Id {
        let at = self.below(model.len() + 1);
        model.records().nth(at).map_or(Id(9999), |record| record.id())
    }

    /// Mostly a part.
    fn part(&mut self, model: &Model) -> Ref<Part> {
        let tries = [(); 4].map(|()| self.id(model));
        tries.iter().find_map(|&id| model.cast(id)).unwrap_or(Ref::new(tries[0]))
    }

    fn parts(&mut self, model: &Model) -> Vec<Ref<Part>> {
        (0..=self.below(3)).map(|_| self.part(model)).collect()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edit {
    Insert,
    InsertUnknown,
    Duplicate,
    Copy,
    Update,
    Set,
    Remove,
    RemoveDeep,
    Detach,
    Delete,
}

impl Edit {
    const ADDING: [Self; 4] = [Self::Insert, Self::InsertUnknown, Self::Duplicate, Self::Copy];
    const CHANGING: [Self; 2] = [Self::Update, Self::Set];
    const TAKING: [Self; 4] = [Self::Remove, Self::RemoveDeep, Self::Detach, Self::Delete];

    fn apply(self, model: &mut Model, source: &Model, dice: &mut Dice) -> Result<(), EditError> {
        let (id, part, parts) = (dice.id(model), dice.part(model), dice.parts(model));
        match self {
            Self::Insert => {
                let gifts = Some(dice.parts(model));
                let kit = Kit { contents: parts, gifts, slots: None, layers: None, bonus: None };
                model.insert(kit).map(drop)
            }
            Self::InsertUnknown => {
                model.insert_record("MYSTERY", &[Parameter::Reference(id)]).map(drop)
            }
            Self::Duplicate => model.duplicate_record(id).map(drop),
            Self::Copy => model.copy_from(source, [dice.id(source), dice.id(source)]).map(drop),
            Self::Update => model.update(Ref::<Kit>::new(id), |kit| {
                kit.layers = Some(vec![std::mem::replace(&mut kit.contents, parts), vec![part]]);
            }),
            Self::Set => {
                let values = [Parameter::Reference(id), Parameter::Foreign("#STOCK".into())];
                model.set(part, "fits", values[dice.below(2)].clone())
            }
            Self::Remove => model.remove(id),
            Self::RemoveDeep => model.remove_deep(id).map(drop),
            Self::Detach => model.detach(id).map(drop),
            Self::Delete => {
                let options = DeleteOptions::new().weak("kit", "gifts").keep("spare");
                model.delete_with([id], &options).map(drop)
            }
        }
    }
}

fn text(model: &Model) -> String {
    String::from_utf8(model.to_bytes().unwrap()).unwrap()
}

fn read_afresh(model: &Model) -> Model {
    parts::parse(text(model)).unwrap()
}

/// The faults of single instances.
fn faults(model: &Model) -> BTreeSet<(Id, String)> {
    let findings = model.validate().findings.into_iter().filter(|it| it.code != Code::Global);
    findings.filter_map(|it| Some((it.instance?, it.code.to_string()))).collect()
}

/// All that the indexes answer.
fn answers(model: &Model) -> Vec<String> {
    let mut all = Vec::new();
    for record in model.records() {
        let uses: Vec<_> = record.uses().map(|it| (it.user.id(), it.attribute)).collect();
        let givers = model.users_through::<Kit>(record.id(), "gifts");
        all.push(format!("{}: {uses:?} {givers:?} {:?}", record.id(), record.get("kits")));
    }
    let populations = [
        numbers(model.refs::<Part>()),
        numbers(model.refs::<Spare>()),
        numbers(model.refs::<Joint>()),
        numbers(model.refs::<Kit>()),
        numbers(model.refs::<Pair>()),
    ];
    let report = model.validate_with(&Options::new().partial(true)).unwrap();
    let broken: BTreeSet<_> = report.errors().map(|it| (it.instance, &it.rule)).collect();
    all.push(format!("{populations:?} {broken:?} {} {}", report.checked, report.unchecked));
    all
}

#[test]
fn an_edited_model_answers_as_one_that_is_read_afresh() {
    let read = |records: &str| parts::parse(format!("{HEADER} DATA; {records} ENDSEC;")).unwrap();
    let source = read(&format!("{START} {OPAQUE}"));
    let edits = [&Edit::ADDING[..], &Edit::CHANGING, &Edit::CHANGING, &Edit::TAKING].concat();
    let mut outcomes = BTreeSet::new();
    for seed in 0..SEEDS {
        let mut model = read_afresh(&if seed % 2 == 0 { read(START) } else { source.clone() });
        let mut dice = Dice(seed);
        for step in 0..EDITS {
            let (edit, before) = (edits[dice.below(edits.len())], read_afresh(&model));
            let place = format!("seed {seed}, step {step}, {edit:?} on\n{}", text(&before));
            let mut twin = before.clone();
            let expected = edit.apply(&mut twin, &source, &mut dice.clone());
            let outcome = edit.apply(&mut model, &source, &mut dice);
            outcomes.insert((edit, outcome.is_ok()));

            // New ids differ, since the twin does not know which have been used and removed.
            if Edit::ADDING.contains(&edit) {
                assert_eq!(
                    (outcome.is_ok(), model.len()),
                    (expected.is_ok(), twin.len()),
                    "{place}"
                );
            } else {
                assert_eq!((&outcome, text(&model)), (&expected, text(&twin)), "{place}");
            }
            if outcome.is_err() {
                assert_eq!(text(&model), text(&before), "{place}");
            } else if Edit::TAKING.contains(&edit) {
                assert!(faults(&read_afresh(&model)).is_subset(&faults(&before)), "{place}");
            }
            // Some runs make several edits between look-ups, and start with no indexes.
            if seed % 3 > 0 || step % 8 == 7 {
                assert_eq!(answers(&model), answers(&read_afresh(&model)), "{place}");
            }
        }
    }
    let kinds = edits.iter().collect::<BTreeSet<_>>().len();
    assert_eq!(outcomes.len(), 2 * kinds, "each edit must be both made and refused: {outcomes:?}");
}
