//! What explaining needs of a compiled schema, beyond its tables.

use std::fmt;
use std::sync::Arc;

use express_model::Origins;
use express_model::ir::Program;
use express_parser::ast::DeclKind;
use express_parser::{Docs, Sources};
use step_runtime::schema::RuleId;

pub(crate) struct Rulebook {
    /// The code that validation runs.
    pub program: Arc<Program>,
    sources: Sources,
    origins: Origins,
}

impl Rulebook {
    pub fn new(program: Arc<Program>, sources: Sources, origins: Origins) -> Self {
        Self { program, sources, origins }
    }

    /// What the schema's author wrote beside `rule`, or else beside the global rule that holds it.
    ///
    /// Attaching remarks to a whole schema would slow every run, so one declaration is parsed again.
    pub fn remark(&self, rule: RuleId) -> Option<String> {
        let (clause, around) =
            (self.origins.rules[rule.index()].span, self.origins.rule_surroundings[rule.index()]);
        let declaration = self.sources.snippet(around);
        // A corrected clause comes from the errata file, and the published schema's remarks do not
        // describe it.
        if clause.file != around.file || !["--", "(*"].iter().any(|it| declaration.contains(it)) {
            return None;
        }
        // A remark at the end of a line describes what precedes it. If the declaration started its
        // line, it must do so here too.
        let before = self.sources[around.file].text().get(..around.start as usize)?;
        let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let head = if line.trim().is_empty() { "SCHEMA s;\n\n" } else { "SCHEMA s;" };
        let text = format!("{head}{declaration}\nEND_SCHEMA;");
        let parsed = express_parser::parse_skipping_faulty_code(around.file, &text);
        let docs = Docs::new(&text, &parsed);
        let declaration = parsed.schemas.first()?.decls.first()?;
        let (clauses, whole) = match &declaration.kind {
            DeclKind::Entity(entity) => (&entity.where_rules, None),
            DeclKind::Type(defined) => (&defined.where_rules, None),
            DeclKind::Rule(global) => (&global.where_rules, docs.get(declaration.span)),
            _ => return None,
        };
        let start = clause.start.checked_sub(around.start)? + head.len() as u32;
        let own = clauses.iter().find(|it| it.expr.span.start == start)?;
        let words: Vec<_> = docs.get(own.span).or(whole)?.split_whitespace().collect();
        Some(words.join(" "))
    }
}

impl fmt::Debug for Rulebook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rulebook").finish_non_exhaustive()
    }
}
