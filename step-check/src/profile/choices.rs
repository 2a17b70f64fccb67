//! The `[[tolerate]]` and `[[insist]]` tables of a profile, and the findings that each fits.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use expressc_support::spelling::nearest_of_few;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use step_runtime::{Code, Fault, Finding, Model, Severity};
use toml::Spanned;

use super::names::AttributeName;
use crate::owners::subjects;

/// One table. A finding must fit each key that is given, by any of the key's values.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Choice {
    pub rules: Option<Vec<Spanned<String>>>,
    codes: Option<Vec<Named<Code>>>,
    faults: Option<Vec<Named<Fault>>>,
    pub entities: Option<Vec<Spanned<String>>>,
    pub attributes: Option<Vec<Spanned<AttributeName>>>,
    reason: Option<Reason>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stance {
    Tolerate,
    Insist,
}

/// The tables of one profile, in the order of its text.
#[derive(Debug, Clone, Default)]
pub struct Choices(Vec<(Stance, Spanned<Choice>)>);

impl Choices {
    pub fn new(tolerate: Vec<Spanned<Choice>>, insist: Vec<Spanned<Choice>>) -> Self {
        let tolerate = tolerate.into_iter().map(|choice| (Stance::Tolerate, choice));
        let mut all: Vec<_> =
            tolerate.chain(insist.into_iter().map(|choice| (Stance::Insist, choice))).collect();
        all.sort_by_key(|(_, choice)| choice.span().start);
        Self(all)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Spanned<Choice>> {
        self.0.iter().map(|(_, choice)| choice)
    }

    /// What the last table that fits `finding` says, and why.
    pub fn decide(&self, finding: &Finding, model: &Model) -> Option<(Stance, &'static str)> {
        let mut tables = self.0.iter().rev().map(|(stance, choice)| (*stance, choice.get_ref()));
        let (stance, choice) = tables.find(|(stance, it)| it.fits(finding, model, *stance))?;
        let unexplained = match stance {
            Stance::Tolerate => "the profile tolerates it",
            Stance::Insist => "the profile insists on it",
        };
        Some((stance, choice.reason.map_or(unexplained, |reason| reason.0)))
    }
}

impl Choice {
    /// Whether it has no key that selects findings, and so would fit them all.
    pub fn is_blank(&self) -> bool {
        let Self { rules, entities, attributes, .. } = self;
        rules.is_none() && entities.is_none() && attributes.is_none() && !self.names_a_kind()
    }

    fn names_a_kind(&self) -> bool {
        self.codes.is_some() || self.faults.is_some()
    }

    fn fits(&self, finding: &Finding, model: &Model, stance: Stance) -> bool {
        fn any<T>(key: &Option<Vec<T>>, fits: impl Fn(&T) -> bool) -> bool {
            key.as_ref().is_none_or(|values| values.iter().any(fits))
        }
        let rule = finding.constraint.map(|it| model.schema().tables().constraint_name(it));
        let is_in = |name: &AttributeName| {
            let record = finding.instance.and_then(|id| model.record(id));
            record.zip(finding.attribute.as_ref()).is_some_and(|(it, at)| name.is_of(it, at))
        };
        // Insisting on a rule or an entity must not make errors of the slips of the schema.
        (finding.code.severity() == Severity::Error || self.names_a_kind())
            && any(&self.codes, |code| code.0 == finding.code)
            && any(&self.faults, |fault| fault.0 == finding.fault)
            && any(&self.rules, |name| rule.is_some_and(|rule| rule.answers_to(name.get_ref())))
            && any(&self.attributes, |name| is_in(name.get_ref()))
            && self.fits_entities(finding, model, stance)
    }

    /// A global rule is tolerated only if all its witnesses fit, and insisted on if any does.
    fn fits_entities(&self, finding: &Finding, model: &Model, stance: Stance) -> bool {
        let Some(entities) = &self.entities else { return true };
        let mut fits = subjects(finding).iter().map(|&id| {
            model.record(id).is_some_and(|it| entities.iter().any(|name| it.is(name.get_ref())))
        });
        match stance {
            Stance::Tolerate => fits.len() > 0 && fits.all(|fits| fits),
            Stance::Insist => fits.any(|fits| fits),
        }
    }
}

/// A code or a fault, read from the name that reports give it.
#[derive(Debug, Clone, Copy)]
struct Named<T>(T);

impl<T: Copy> Named<T> {
    fn find(
        name: &str,
        noun: &str,
        all: &[T],
        spell: fn(T) -> &'static str,
    ) -> Result<Self, String> {
        all.iter().copied().find(|&it| spell(it) == name).map(Self).ok_or_else(|| {
            let likely = nearest_of_few(name, all.iter().copied().map(spell));
            let hint = likely.map(|likely| format!("; did you mean `{likely}`?"));
            format!("there is no {noun} `{name}`{}", hint.unwrap_or_default())
        })
    }
}

impl<'de> Deserialize<'de> for Named<Code> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let name = String::deserialize(from)?;
        Self::find(&name, "code", Code::ALL, Code::as_str).map_err(D::Error::custom)
    }
}

impl<'de> Deserialize<'de> for Named<Fault> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let name = String::deserialize(from)?;
        Self::find(&name, "fault", Fault::ALL, Fault::as_str).map_err(D::Error::custom)
    }
}

/// A finding holds its reason as a `&'static str`, so each distinct reason is kept until the program
/// ends. Reading a profile again keeps nothing more.
#[derive(Debug, Clone, Copy)]
struct Reason(&'static str);

impl<'de> Deserialize<'de> for Reason {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        static KEPT: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
        let text = String::deserialize(from)?;
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        let reason = kept.get(text.as_str()).copied().unwrap_or_else(|| text.leak());
        kept.insert(reason);
        Ok(Self(reason))
    }
}
