//! What is said about the name under the pointer.

use express_doc::{Attribute, Declaration, Declarations, Kind};
use express_model::index::{SymbolId, SymbolKind};
use express_parser::{Excerpt, Formatter, Span};
use expressc_support::text::first_few;
use lsp_types::Hover;

use super::SchemaView;
use crate::markdown::Markdown;

const WIDTH: usize = 80;
const NAMES_SHOWN: usize = 30;
const MEANINGS_SHOWN: usize = 5;
/// Further rules are only named.
const RULES_SHOWN: usize = 8;

fn laid_out(excerpt: Excerpt, text: &str) -> String {
    Formatter::new().width(WIDTH).excerpt(excerpt, text)
}

/// Adds an entity, a type or a global rule to `card`.
pub fn describe(card: &mut Markdown, shown: &Declaration) {
    let (name, supertypes) = (&shown.name, shown.subtype_of.join(", "));
    let subtype_of =
        if supertypes.is_empty() { supertypes } else { format!(" SUBTYPE OF ({supertypes})") };
    let listed = |names: &[String]| first_few(names.iter(), NAMES_SHOWN, ", ");
    let heading = match (shown.kind, shown.underlying.first()) {
        (Kind::Entity, _) => format!("ENTITY {name}{subtype_of}"),
        (Kind::AbstractEntity, _) => format!("ENTITY {name} ABSTRACT SUPERTYPE{subtype_of}"),
        (Kind::Type, Some(underlying)) => format!("TYPE {name} = {underlying}"),
        (Kind::Type, None) if shown.items.is_empty() => format!("TYPE {name} = SELECT"),
        (Kind::Type, None) => format!("TYPE {name} = ENUMERATION"),
        _ => format!("RULE {name}"),
    };
    card.code("express", &heading);
    shown.remark.iter().for_each(|remark| card.text(remark));
    card.section("Slots", &shown.slot_lines());
    let derived = shown.derived.iter().map(|it| format!("{} : {}", it.name, it.domain));
    card.section("Derived", &derived.collect::<Vec<_>>());
    card.section("Inverses", &shown.inverse_lines());
    for (title, names) in
        [("Items", &shown.items), ("Any of", &shown.members), ("Subtypes", &shown.subtypes)]
    {
        if !names.is_empty() {
            card.text(&format!("{title}: {}", listed(names)));
        }
    }
    // Its own rules come last in the list, and matter most.
    let is_own = |rule: &&express_doc::Rule| rule.name.rsplit('.').nth(1) == Some(name);
    let (own, inherited): (Vec<_>, Vec<_>) = shown.rules.iter().partition(is_own);
    let rules = [own, inherited].concat();
    for (position, rule) in rules.iter().take(RULES_SHOWN).enumerate() {
        let remark = rule.remark.iter().flat_map(|it| it.lines()).map(|line| format!("-- {line}"));
        let text = laid_out(Excerpt::Expression, &rule.text).replace('\n', "\n  ");
        let lines: Vec<_> = remark.chain([format!("{} :\n  {text}", rule.name)]).collect();
        if position == 0 {
            card.section("Rules", &lines)
        } else {
            card.code("express", &lines.join("\n"))
        }
    }
    let others: Vec<_> = rules.iter().skip(RULES_SHOWN).map(|rule| rule.name.clone()).collect();
    if !others.is_empty() {
        card.text(&format!("Also {}", listed(&others)));
    }
}

impl SchemaView<'_> {
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let (all, mut card) = (Declarations::of(self.compilation)?, Markdown::default());
        let meanings = self.at(offset);
        for occurrence in meanings.iter().rev().take(MEANINGS_SHOWN) {
            card.rule();
            self.add_symbol(&mut card, &all, occurrence.symbol);
        }
        if meanings.len() > MEANINGS_SHOWN {
            card.text(&format!(
                "It may also be any of {} others.",
                meanings.len() - MEANINGS_SHOWN
            ));
        }
        card.into_hover(self.range(meanings.first()?.span))
    }

    fn add_symbol(&self, card: &mut Markdown, all: &Declarations<'_>, id: SymbolId) {
        let (index, symbol) = (self.index, &self.index[id]);
        let (name, parent) = (&symbol.name, symbol.parent.map_or("", |it| &index[it].name));
        if (symbol.type_id().is_some() || symbol.kind == SymbolKind::GlobalRule)
            && let Some(mut shown) = all.describe(id)
        {
            shown.remark.clone_from(&symbol.doc);
            return describe(card, &shown);
        }
        let typed = |id: SymbolId| {
            index[id]
                .ty
                .iter()
                .fold(index[id].name.to_string(), |name, ty| format!("{name} : {ty}"))
        };
        let code = match (symbol.kind, symbol.attribute_id()) {
            (_, Some(attribute)) => attribute_line(&all.attribute(attribute)),
            (SymbolKind::Schema, _) => format!("SCHEMA {name}"),
            (SymbolKind::Item, _) => format!("{parent}.{name}"),
            (SymbolKind::Parameter | SymbolKind::Variable | SymbolKind::TypeLabel, _) => {
                format!("{} -- {} in {parent}", typed(id), symbol.kind.noun())
            }
            (SymbolKind::Clause, _) => laid_out(Excerpt::Rule, self.short_snippet(symbol.span)),
            (SymbolKind::Function | SymbolKind::Procedure, _) => {
                let parameters = index
                    .children(id)
                    .iter()
                    .filter(|&&it| index[it].kind == SymbolKind::Parameter);
                let parameters: Vec<_> = parameters.map(|&it| typed(it)).collect();
                let list = if parameters.is_empty() {
                    String::new()
                } else {
                    format!("({})", parameters.join("; "))
                };
                let result = symbol.ty.as_ref().map(|ty| format!(" : {ty}")).unwrap_or_default();
                format!("{} {name}{list}{result}", symbol.kind.noun().to_ascii_uppercase())
            }
            _ => laid_out(Excerpt::Declarations, self.short_snippet(symbol.span)),
        };
        card.code("express", &code);
        symbol.doc.iter().for_each(|remark| card.text(remark));
    }

    /// The text at `span`, or only its first line if it is long.
    fn short_snippet(&self, span: Span) -> &str {
        const LONGEST: usize = 10_000;
        let text = self.snippet(span);
        if text.len() > LONGEST { text.lines().next().unwrap_or(text) } else { text }
    }
}

fn attribute_line(attribute: &Attribute) -> String {
    let Attribute { name, domain, from, formula, through, .. } = attribute;
    let optional = if attribute.is_optional { "OPTIONAL " } else { "" };
    let formula = formula
        .as_ref()
        .map(|it| format!(" :=\n  {}", laid_out(Excerpt::Expression, it).replace('\n', "\n  ")));
    let rest =
        formula.or_else(|| through.as_ref().map(|it| format!(" FOR {it}"))).unwrap_or_default();
    format!("{from}.{name} : {optional}{domain}{rest}")
}
