//! Lowers a large schema on every core, with the result that one thread would give.

use expressc_support::threads;

use crate::STACK;
use crate::ir::Program;
use crate::model::Model;

/// Fewer take less time to lower than a thread takes to start.
const TASKS_PER_THREAD: usize = 100;
const TASKS_PER_BATCH: usize = 8;

/// The program that `lower` adds up from each of `tasks` in turn.
pub(super) fn run<T: Sync>(
    model: &Model<'_>,
    tasks: &[T],
    lower: impl Fn(&T, &mut Program) + Sync,
) -> Program {
    let in_turn = |tasks: &[T]| {
        let mut program = Program::default();
        tasks.iter().for_each(|task| lower(task, &mut program));
        program
    };
    let (report, jobs) = (model.report, threads::jobs_for(tasks.len() / TASKS_PER_THREAD));
    if jobs == 1 || report.has_errors() {
        return in_turn(tasks);
    }

    let (reported, items) = (report.save(), model.items.lock().len());
    let batches: Vec<_> = tasks.chunks(TASKS_PER_BATCH).collect();
    let parts = threads::share(jobs, batches.len(), |queue| {
        stacker::grow(STACK, || queue.map(|at| (at, in_turn(batches[at]))).collect())
    });
    // These alone depend on what came before: an error silences later lints, suggestions run out,
    // and an item of no declared enumeration takes the next id.
    if report.has_errors() || report.is_out_of_suggestions() || model.items.lock().len() > items {
        report.restore(reported);
        model.items.lock().retain(|_, id| id.index() < items);
        return in_turn(tasks);
    }
    threads::in_order(parts).fold(Program::default(), |mut program, part| {
        program.checks.extend(part.checks);
        program.formulas.extend(part.formulas);
        program.functions.extend(part.functions);
        program
    })
}
