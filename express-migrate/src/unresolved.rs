//! Finds the errors that a migration introduced, by matching those of the result with those of the
//! input, and gives a reason for each.

use foldhash::HashMap;
use step_runtime::schema::RuleId;
use step_runtime::{Code, Finding, Report, Schema};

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
    let mut losses: HashMap<_, Vec<_>> = HashMap::default();
    for note in
        migrated.notes.iter().filter(|it| matches!(it.action, Action::Lost | Action::Copied))
    {
        losses.entry(note.instance).or_default().push(note);
    }
    let is_new = |finding: &&Finding| {
        let Some(earlier) = known.get_mut(&(finding.instance, finding.code)) else { return true };
        let same = earlier.iter().position(|earlier| is_same(earlier, old, finding, new));
        same.map(|at| earlier.swap_remove(at)).is_none()
    };
    let fresh: Vec<_> = after.errors().filter(is_new).collect();
    let mut reasons = HashMap::default();
    let note = |finding: &Finding| {
        let losses = losses.get(&finding.instance).map_or(&[][..], Vec::as_slice);
        let (item, reason) = match &finding.rule {
            Some(rule) => {
                let reason =
                    reasons.entry(rule.clone()).or_insert_with(|| of_rule(steps, rule, old, new));
                let loss = losses
                    .first()
                    .map(|it| format!("; it may follow from the loss in {}", it.item));
                // An edition may reword a rule as well as relabel it.
                let mut gone = known.get(&(finding.instance, finding.code)).into_iter().flatten();
                let earlier = gone.find_map(|it| it.rule.as_ref());
                let earlier =
                    earlier.map(|it| format!("; it may be the fault that broke {it} before"));
                (rule.clone(), reason.clone() + &earlier.or(loss).unwrap_or_default())
            }
            None => {
                let item = attribute_in(finding).unwrap_or_else(|| finding.code.to_string());
                let reason = of_loss(losses, &item).or_else(|| mapped_reason(steps, &item));
                (item, reason.unwrap_or_else(|| of_form(finding.code, new)))
            }
        };
        let (instance, message) = (finding.instance, finding.message.clone());
        Note { action: Action::Unresolved, instance, item, message, reason: Some(reason) }
    };
    fresh.into_iter().map(note).collect()
}

/// Whether two findings, with the same code and instance, are the same fault. Editions relabel
/// rules, so the text of a rule counts as well as its name.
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
        || (texts.is_none() && has_same_details(before, after))
        // A record that could not be read has no other error of its kind.
        || matches!(before.code, Code::Arity | Code::UnknownEntity | Code::Syntax | Code::DuplicateId)
}

/// Whether they say the same of the same attribute. The instance's entity may be another now.
fn has_same_details(before: &Finding, after: &Finding) -> bool {
    let details = |it: &Finding| {
        let texts = [&it.attribute, &it.expected, &it.found, &it.cause];
        (it.fault, it.member, texts.map(|text| text.as_deref().map(str::to_ascii_lowercase)))
    };
    details(before) == details(after)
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

/// The attribute that an error is about, as `order.price`.
fn attribute_in(finding: &Finding) -> Option<String> {
    Some(format!("{}.{}", finding.declared_by.as_ref()?, finding.attribute.as_ref()?))
}

/// The reason for an error in the attribute `item`, if one of its instance's `losses` is that.
fn of_loss(losses: &[&Note], item: &str) -> Option<String> {
    // The attribute may have had another owner.
    let member = |item: &str| item.rsplit('.').next().map(str::to_ascii_lowercase);
    let loss =
        losses.iter().find(|it| it.action == Action::Copied || member(&it.item) == member(item))?;
    Some(match (loss.action, &loss.reason) {
        (Action::Copied, _) => "the record was malformed, and was left as it is".to_owned(),
        (_, Some(reason)) => format!("what it held is lost: {reason}"),
        (_, None) => "what it held is lost".to_owned(),
    })
}

/// The reason for an error that is no broken rule, where nothing better is known.
fn of_form(code: Code, new: &Schema) -> String {
    let name = new.name();
    match code {
        Code::Required => format!("{name} needs a value that neither the file nor a map gives"),
        Code::Complex | Code::Abstract => {
            format!("{name} does not allow an instance of just these entities")
        }
        Code::Dangling => {
            "a record that was left as it is refers to an instance that is gone".to_owned()
        }
        _ => format!("{name} allows less here, and the value was left as it is"),
    }
}
