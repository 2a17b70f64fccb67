//! Checks a model against every constraint of its schema, on as many threads as there are cores.

mod alike;
mod allowed;
mod budget;
mod closures;
mod constants;
mod defined;
mod instance;
mod misfits;
mod options;
mod single;
mod unique;
mod values;
mod verdict;
mod worker;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use expressc_support::threads::{self, Queue};

pub(crate) use budget::Budget;
pub use defined::DefinedValue;
pub use options::{Options, UnknownRule};
#[cfg(feature = "derive")]
pub use verdict::Outcome;
pub use verdict::Verdict;
pub(crate) use worker::structural_faults;

use crate::finding::excerpt;
use crate::rules::Context;
use crate::schema::{RuleId, RuleOwner, UniqueRuleId};
use crate::store::{Index, Mapping, Store};
use crate::{Code, Fault, Finding, Header, Model, Report};
use allowed::Allowed;
use worker::Worker;

/// Few enough to share the work evenly, and enough for neighbours to share remembered results.
const INSTANCES_PER_TASK: u32 = 256;

/// Fewer take less time to check than a thread takes to start.
const INSTANCES_PER_THREAD: usize = 1024;

enum Task {
    Global(RuleId),
    Unique(UniqueRuleId),
    Instances(Range<u32>),
}

pub(crate) fn validate(
    model: &Model,
    read_findings: &[Finding],
    options: &Options,
) -> Result<Report, UnknownRule> {
    let (store, allowed) = (&model.store, Allowed::new(model.schema(), options)?);
    let (tasks, budget) = (plan(store, &allowed), options.budget(store));
    let done = AtomicUsize::new(0);
    let work = |queue: &Queue| {
        let cx = Context::for_validation(store, options.is_partial);
        let mut worker = Worker::new(&cx, Some(&allowed), budget);
        for task in queue {
            match &tasks[task] {
                Task::Global(rule) => worker.check_global(*rule),
                Task::Unique(rule) => worker.check_unique(*rule),
                Task::Instances(range) => {
                    range.clone().for_each(|at| worker.check_instance(Index(at)))
                }
            }
            cx.trim();
            if let Some(progress) = &options.progress {
                progress(done.fetch_add(1, Relaxed) + 1, tasks.len());
            }
        }
        worker.report
    };

    let useful = 1 + store.rows.len() / INSTANCES_PER_THREAD;
    let mut report = Report { is_form_only: options.is_form_only, ..Report::default() };
    threads::with_jobs(options.jobs, || {
        let jobs = threads::jobs_for(useful);
        if jobs > 1 && !options.is_form_only {
            store.build_indexes(jobs);
        }
        threads::share(jobs, tasks.len(), work).into_iter().for_each(|part| report.absorb(part));
        allowed.closures.iter().for_each(|rule| rule.check_model(model, &mut report));
    });

    for shape in store.live().map(|index| store.shape(index)) {
        report.instances += usize::from(shape.mapping != Mapping::External);
        report.unknown += usize::from(shape.has_unknown_part);
    }
    report.findings.extend_from_slice(read_findings);
    if !options.is_partial && !options.accepts_file_schema {
        report.findings.extend(schema_mismatch(store, model.header()));
    }
    report.findings.sort_by(|a, b| order(a).cmp(&order(b)));
    options.add_explanations(&mut report, model);
    Ok(report)
}

/// Global and unique rules go first, as one of them may take as long as many instances.
fn plan(store: &Store, allowed: &Allowed) -> Vec<Task> {
    let tables = store.schema.tables();
    let globals = tables.rules.iter().zip((0..).map(RuleId)).filter_map(|(rule, id)| {
        let is_due = matches!(rule.owner, RuleOwner::Global(_)) && !allowed.rules[id.index()];
        is_due.then_some(Task::Global(id))
    });
    let uniques = (0..tables.unique_rules.len()).filter(|&rule| !allowed.unique_rules[rule]);
    let count = store.rows.len() as u32;
    let starts = (0..count).step_by(INSTANCES_PER_TASK as usize);
    let instances =
        starts.map(|start| Task::Instances(start..count.min(start + INSTANCES_PER_TASK)));
    globals.chain(uniques.map(UniqueRuleId::at).map(Task::Unique)).chain(instances).collect()
}

pub(crate) fn schema_mismatch(store: &Store, header: &Header) -> Option<Finding> {
    let declared = header.schemas();
    let name = store.schema.name();
    if declared.is_empty() || declared.iter().any(|declared| declared.eq_ignore_ascii_case(name)) {
        return None;
    }
    let finding = match name {
        "" => Finding::of(Fault::UnloadedSchema),
        _ => Finding::of(Fault::OtherSchema).expecting(name),
    };
    let position = header.record("FILE_SCHEMA")?.position;
    Some(finding.having(excerpt(&declared.join(", "))).at(position).worded())
}

/// The findings of one instance are made in a fixed order, which the stable sort keeps.
fn order(finding: &Finding) -> impl Ord {
    let is_global = finding.is_global();
    let position = finding.position.filter(|_| !is_global);
    let is_shared = is_global || finding.code == Code::Unique;
    let shared_rule = finding.rule.as_ref().zip(finding.constraint).filter(|_| is_shared);
    let unevaluated = (finding.code == Code::NotEvaluated).then_some(&finding.message);
    // Closures on the whole model come after the schema's global rules.
    let section = (is_global, is_global && finding.constraint.is_none());
    (section, position.is_none(), position, finding.instance, shared_rule, unevaluated)
}
