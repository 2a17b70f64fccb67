//! Whether a file says that it follows ASME's or ISO's standards for dimensions and tolerances.

use step_runtime::{Id, Model, Parameter};

use crate::Standard;
use crate::entities::*;

/// The standards that decide what the symbols mean come first. Those on modelling follow either.
const NAMES: [(&str, Standard); 7] = [
    ("Y14.5", Standard::Asme),
    ("ISO1101", Standard::Iso),
    ("ISO8015", Standard::Iso),
    ("ISO1660", Standard::Iso),
    ("ISO14405", Standard::Iso),
    ("Y14.41", Standard::Asme),
    ("ISO16792", Standard::Iso),
];

/// These count only in a document that has the role of the dimensioning standard.
const PUBLISHERS: [(&str, Standard); 3] =
    [("ASME", Standard::Asme), ("ANSI", Standard::Asme), ("ISO", Standard::Iso)];

/// A file declares one standard or two. The limit keeps many documents from each reading a long title.
const MOST_DOCUMENTS: usize = 32;

pub fn declared(model: &Model) -> Option<Standard> {
    let documents = model.refs::<Document>().map(Id::from);
    let (chosen, others): (Vec<_>, Vec<_>) = documents.partition(|&it| has_role(model, it));
    let [chosen, others] = [chosen, others].map(|all| {
        all.into_iter().take(MOST_DOCUMENTS).map(|it| title(model, it)).collect::<String>()
    });
    let find = |titles: &str, names: &[(&str, Standard)]| {
        names.iter().find(|(name, _)| titles.contains(name)).map(|&(_, standard)| standard)
    };
    find(&chosen, &NAMES).or_else(|| find(&chosen, &PUBLISHERS)).or_else(|| find(&others, &NAMES))
}

/// Writers put the words in the role's name, or in its description.
fn has_role(model: &Model, document: Id) -> bool {
    let references = model.users::<DocumentReference>(document);
    let links = references.flat_map(|it| model.users::<RoleAssociation>(it.id()));
    let roles = links.flat_map(|link| model.find::<ObjectRole>(model.get(link)?.role));
    let mut words = roles.flat_map(|role| [role.name.clone(), role.description.clone()]).flatten();
    words.any(|it| it.to_lowercase().contains("dimensioning"))
}

/// The texts of the document, in capitals and without spaces. The recommended practice leaves those
/// empty, and names the standard in a product, or in the product of a version.
fn title(model: &Model, document: Id) -> String {
    let values = |id| model.record(id).into_iter().flat_map(|it| it.parts().flat_map(|it| it.1));
    let link =
        model.users::<DocumentProductAssociation>(document).flat_map(|it| model.get(it)).next();
    let version = link.map(|link| link.related_product);
    let products = version.into_iter().flat_map(values).filter_map(|it| it.as_id()).take(1);
    let all = [document].into_iter().chain(version).chain(products).flat_map(values);
    let texts = all.filter_map(|value| match value {
        Parameter::String(text) => Some(text.to_uppercase().replace([' ', '_'], "") + "\n"),
        _ => None,
    });
    texts.collect()
}
