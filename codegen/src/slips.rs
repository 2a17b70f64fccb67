//! The known slips of published schemas, from `errata.toml`.

use express_model::Compilation;
use express_model::FileRole::{Library, Main};
use expressc_schemas::slips::edition_of;
use toml::de::{DeTable, DeValue};

/// What a builder does about them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Slips {
    /// The user has not said, and is warned.
    #[default]
    Undecided,
    Corrected,
    Kept,
}

/// The catalogue's names for those files of `compilation` that have known slips.
pub(crate) fn editions_in(compilation: &Compilation) -> Vec<&'static str> {
    let files = compilation.sources.iter().zip(&compilation.roles);
    let schemas = files.filter(|(_, role)| matches!(role, Main | Library));
    schemas.filter_map(|((_, file), _)| edition_of(file.text())).collect()
}

/// The corrections of the schema with this `text`, in EXPRESS, if it is one that has any.
pub(crate) fn errata_for(text: &str) -> Option<String> {
    errata_of(edition_of(text)?)
}

/// The file is read without serde, which every build script would otherwise have to compile.
fn errata_of(edition: &str) -> Option<String> {
    let file = DeTable::parse(expressc_schemas::ERRATA).ok()?.into_inner();
    let all = file.get("erratum")?.get_ref().as_array()?.iter().map(|it| it.get_ref());
    let applies = |erratum: &&DeValue| {
        let editions = erratum.get("editions").and_then(|it| it.get_ref().as_array());
        editions.is_some_and(|all| all.iter().any(|it| it.get_ref().as_str() == Some(edition)))
    };
    let texts = all.filter(applies).map(|erratum| erratum.get("express")?.get_ref().as_str());
    Some(texts.collect::<Option<Vec<_>>>()?.join("\n"))
}

pub(crate) fn warning(edition: &str) -> String {
    format!(
        "{edition} has known slips, so sound files will break some of its rules: call \
         `Builder::correct_slips` to correct them as `expressc validate` does, or \
         `Builder::as_written` to keep them"
    )
}

#[cfg(test)]
mod tests {
    use expressc_schemas::slips::FINGERPRINTS;

    #[test]
    fn each_edition_with_a_fingerprint_has_errata() {
        for (edition, _) in FINGERPRINTS {
            assert!(super::errata_of(edition).unwrap().contains("END_"), "{edition}");
        }
    }
}
