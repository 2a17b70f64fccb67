//! Tells the errors that a migration caused from those that the file had, and says why each is there.

use foldhash::HashMap;
use step_runtime::schema::RuleId;
use step_runtime::{Code, Finding, Id, Report, Schema};

use crate::migration::Step;
use crate::{Action, Migrated, Note};

pub(crate) fn notes(
    steps: &[Step],
    migrated: &Migrated,
    before: &Report,
    after: &Report,
) -> Vec<Note> {
    let (old, new) = (&steps[0].schemas.old, &steps[steps.len() - 1].schemas.new);
    let mut known: HashMap<_, Vec<_>> = HashMap::default();
    for finding in before.errors() {
        known.entry((finding.instance, finding.code)).or_default().push(finding);
    }
    let losses =
        migrated.notes.iter().filter(|note| matches!(note.action, Action::Lost | Action::Copied));
    let losses: HashMap<Id, &Note> =
        losses.filter_map(|note| Some((note.instance?, note))).collect();
    let is_new = |finding: &&Finding| {
        let Some(earlier) = known.get_mut(&(finding.instance, finding.code)) else { return true };
        let same = earlier.iter().position(|earlier| is_same(earlier, old, finding, new));
        same.map(|at| earlier.swap_remove(at)).is_none()
    };
    let mut reasons = HashMap::default();
    let note = |finding: &Finding| {
        let item = finding.rule.clone().unwrap_or_else(|| finding.code.to_string());
        let loss = finding.instance.and_then(|id| losses.get(&id));
        let reason = match (loss, &finding.rule) {
            (Some(loss), None) => format!("it follows from this: {}", loss.message),
            (_, None) => of_form(steps, finding, new),
            (_, Some(rule)) => reasons
                .entry(rule.clone())
                .or_insert_with(|| of_rule(steps, rule, old, new))
                .clone(),
        };
        let (instance, message) = (finding.instance, finding.message.clone());
        Note { action: Action::Unresolved, instance, item, message, reason: Some(reason) }
    };
    after.errors().filter(is_new).map(note).collect()
}

/// Whether two findings with one code on one instance are the same fault. Editions relabel rules.
fn is_same(before: &Finding, old: &Schema, after: &Finding, new: &Schema) -> bool {
    let plain = |text: &str, schema: &Schema| {
        let text = text
            .to_ascii_uppercase()
            .replace(&format!("'{}.", schema.name().to_ascii_uppercase()), "'");
        text.replace(|it: char| it.is_whitespace() || it == '(' || it == ')', "")
    };
    let texts = before.rule_text.as_ref().zip(after.rule_text.as_ref());
    let names = before.rule.as_ref().zip(after.rule.as_ref());
    texts.is_some_and(|(was, is)| plain(was, old) == plain(is, new))
        || names.is_some_and(|(was, is)| was.eq_ignore_ascii_case(is))
        || detail(before).eq_ignore_ascii_case(detail(after))
        // A record that could not be read has no other error of its kind.
        || matches!(before.code, Code::Arity | Code::UnknownEntity | Code::Syntax | Code::DuplicateId)
}

/// The message without the instance and its entity, which may be another now.
fn detail(finding: &Finding) -> &str {
    finding.message.split_once(": ").map_or(&finding.message, |(_, detail)| detail)
}

fn mapped_reason(steps: &[Step], item: &str) -> Option<String> {
    steps.iter().rev().find_map(|step| step.reason_for(item)).map(str::to_owned)
}

fn of_rule(steps: &[Step], rule: &str, old: &Schema, new: &Schema) -> String {
    mapped_reason(steps, rule).unwrap_or_else(|| {
        let tables = old.tables();
        let mut names = (0..tables.rules.len()).map(|at| tables.rule_name(RuleId::at(at)));
        match names.any(|name| name.eq_ignore_ascii_case(rule)) {
            true => format!(
                "the rule held under {}; it, or something that it reads, has changed",
                old.name()
            ),
            false => format!(
                "{} has this constraint, and {} has none of that name",
                new.name(),
                old.name()
            ),
        }
    })
}

/// The reason for an error that is no broken rule. Its message starts with the attribute.
fn of_form(steps: &[Step], finding: &Finding, new: &Schema) -> String {
    let word = |text: &str| -> String {
        text.chars().take_while(|&it| it.is_alphanumeric() || it == '_').collect()
    };
    let entity =
        finding.message.split(": ").next().and_then(|it| new.find_entity(it.rsplit(' ').next()?));
    let attribute = entity.and_then(|entity| new.find_attribute(entity, &word(detail(finding))));
    let mapped =
        attribute.and_then(|id| mapped_reason(steps, &crate::schemas::attribute_name(new, id)));
    mapped.unwrap_or_else(|| match finding.code {
        Code::Required => {
            format!("{} needs a value that neither the file nor a map gives", new.name())
        }
        Code::Complex | Code::Abstract => {
            format!("{} does not allow an instance of just these entities", new.name())
        }
        Code::Dangling => {
            "a record that was left as it is refers to an instance that is gone".to_owned()
        }
        _ => format!("{} allows less here, and the value was left as it is", new.name()),
    })
}
