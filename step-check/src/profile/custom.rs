//! A team's own profile, read from a file.

use std::path::{Path, PathBuf};
use std::{fs, io};

use expressc_support::spelling::nearest_of_few;
use serde::Deserialize;
use step_explain::Rulebook;
use step_runtime::{Finding, Model, Position, Schema, Severity};
use toml::Spanned;

use super::choices::{Choice, Choices, Stance};
use super::names::Miss;
use super::{Profile, Tolerated};
use crate::source::bare_name;

/// A built-in [`Profile`] to start from, and what a team tolerates or insists on besides.
///
/// ```
/// use step_check::{Checker, CustomProfile};
///
/// let text = r#"
///     extends = "exchange"
///
///     [[tolerate]]
///     rules = ["IfcStructuredDimensionCallout.WR31"]
///     reason = "our viewer draws any callout"
/// "#;
/// let checker = Checker::new().custom_profile(CustomProfile::parse("team.toml", text)?);
/// assert!(checker.check("../schemas/samples/callouts.ifc")?.report.is_valid());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct CustomProfile {
    extends: Profile,
    choices: Choices,
    /// `None` for a built-in profile.
    file: Option<ProfileFile>,
}

#[derive(Debug, Clone)]
struct ProfileFile {
    path: PathBuf,
    text: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Keys {
    extends: Option<Spanned<String>>,
    #[serde(default)]
    tolerate: Vec<Spanned<Choice>>,
    #[serde(default)]
    insist: Vec<Spanned<Choice>>,
}

/// What is wrong with a profile.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProfileError {
    /// It is neither the name of a built-in profile nor that of a file.
    #[error("{}, and no such file", no_profile(.0))]
    Unknown(String),
    /// Its file cannot be read.
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        /// The file.
        path: PathBuf,
        /// Why not.
        cause: io::Error,
    },
    /// Its text has a fault.
    #[error("{}:{}:{}: {message}", path.display(), position.line, position.column)]
    Faulty {
        /// The file.
        path: PathBuf,
        /// Where in the file.
        position: Position,
        /// What is wrong there.
        message: String,
    },
}

fn no_profile(name: &str) -> String {
    let names = Profile::NAMED.map(|(name, _)| name);
    match nearest_of_few(name, names) {
        Some(likely) => format!("there is no profile `{name}` (did you mean `{likely}`?)"),
        None => format!("there is no profile `{name}` among {}", names.join(", ")),
    }
}

impl From<Profile> for CustomProfile {
    fn from(extends: Profile) -> Self {
        Self { extends, choices: Choices::default(), file: None }
    }
}

impl CustomProfile {
    /// What `--profile` takes `argument` for: the name of a built-in profile, or else a file.
    ///
    /// # Errors
    ///
    /// If it is neither, or the file cannot be read or has a fault.
    pub fn find(argument: impl AsRef<Path>) -> Result<Self, ProfileError> {
        let path = argument.as_ref();
        let name = bare_name(path);
        if let Some(profile) = name.and_then(Profile::named) {
            return Ok(profile.into());
        }
        match (fs::read_to_string(path), name) {
            (Ok(text), _) => Self::parse(path, text),
            (Err(cause), Some(name)) if cause.kind() == io::ErrorKind::NotFound => {
                Err(ProfileError::Unknown(name.to_owned()))
            }
            (Err(cause), _) => Err(ProfileError::Read { path: path.to_owned(), cause }),
        }
    }

    /// Reads a profile from TOML. Errors say that it is in the file at `path`.
    ///
    /// # Errors
    ///
    /// [`ProfileError::Faulty`] for text that is no profile. The names of rules, entities and
    /// attributes are left to [`Checker::unknown_in_profile`](crate::Checker::unknown_in_profile).
    pub fn parse(path: impl Into<PathBuf>, text: impl Into<String>) -> Result<Self, ProfileError> {
        let file = ProfileFile { path: path.into(), text: text.into() };
        let Keys { extends, tolerate, insist } = toml::from_str(&file.text).map_err(|error| {
            file.fault(error.span().map_or(0, |span| span.start), error.message().to_owned())
        })?;
        let extends = extends.map_or(Ok(Profile::Full), |name| {
            Profile::named(name.get_ref())
                .ok_or_else(|| file.fault(name.span().start, no_profile(name.get_ref())))
        })?;
        let choices = Choices::new(tolerate, insist);
        if let Some(blank) = choices.iter().find(|choice| choice.get_ref().is_blank()) {
            let message = "the table needs `rules`, `codes`, `faults`, `entities` or `attributes`";
            return Err(file.fault(blank.span().start, message.to_owned()));
        }
        Ok(Self { extends, choices, file: Some(file) })
    }

    /// The built-in profile that it starts from.
    pub fn extends(&self) -> Profile {
        self.extends
    }

    /// The file that it was read from. A built-in profile has none.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|file| file.path.as_path())
    }

    pub(crate) fn apply(
        &self,
        findings: &mut [Finding],
        model: &Model,
        rulebook: &Rulebook,
        paperwork: &'static [Tolerated],
    ) {
        self.extends.apply(findings, model, rulebook, paperwork);
        for finding in findings {
            match self.choices.decide(finding, model) {
                Some((Stance::Tolerate, reason)) if finding.code.severity() == Severity::Error => {
                    (finding.tolerated, finding.is_waived) = (Some(reason), true);
                }
                Some((Stance::Insist, reason)) => {
                    finding.insisted = (finding.severity() == Severity::Warning).then_some(reason);
                    (finding.tolerated, finding.is_waived) = (None, false);
                }
                _ => {}
            }
        }
    }

    /// The rules, entities and attributes that it names, and that none of `schemas` has.
    pub(crate) fn unknown_in(&self, schemas: &[&Schema]) -> Vec<ProfileError> {
        let Some(file) = &self.file else { return Vec::new() };
        let mut unknown = Vec::new();
        let mut look_for = |start, miss: &dyn Fn(&Schema) -> Option<Miss>| {
            let misses: Option<Vec<_>> = schemas.iter().map(|schema| miss(schema)).collect();
            let most_helpful = misses.into_iter().flatten().min_by_key(|it| it.likely.is_none());
            unknown.extend(most_helpful.map(|miss| (start, miss.message())));
        };
        for choice in self.choices.iter().map(Spanned::get_ref) {
            for name in choice.rules.iter().flatten() {
                look_for(name.span().start, &|schema| Miss::of_rule(name.get_ref(), schema));
            }
            for name in choice.entities.iter().flatten() {
                look_for(name.span().start, &|schema| Miss::of_entity(name.get_ref(), schema));
            }
            for name in choice.attributes.iter().flatten() {
                look_for(name.span().start, &|schema| Miss::of_attribute(name.get_ref(), schema));
            }
        }
        unknown.sort();
        unknown.into_iter().map(|(start, message)| file.fault(start, message)).collect()
    }
}

impl ProfileFile {
    fn fault(&self, offset: usize, message: String) -> ProfileError {
        let before = self.text.get(..offset).unwrap_or(&self.text);
        let from_one = |count: usize| u32::try_from(count + 1).unwrap_or(u32::MAX);
        let position = Position {
            line: from_one(before.matches('\n').count()),
            column: from_one(before.chars().rev().take_while(|&c| c != '\n').count()),
        };
        ProfileError::Faulty { path: self.path.clone(), position, message }
    }
}
