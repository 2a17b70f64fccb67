//! Both back ends give the results of the reference evaluation on random schemas and populations.

use std::collections::BTreeSet;

use express_model::Loader;
use express_model::ir::{Condition, Expr, Finds, FunctionKind, Node, Program, Statement, Visit};
use expressc_tests::{BackEnds, Tally, first_seed, interpreted, random};
use step_runtime::{Model, Options, Schema};

/// `EXPRESSC_SCHEMAS` asks for another number.
const SCHEMAS: u64 = 12;

fn loader(seed: u64) -> Loader {
    Loader::new().text(format!("random{seed}.exp"), random::schema(seed))
}

fn seeds() -> impl Iterator<Item = u64> {
    let count = std::env::var("EXPRESSC_SCHEMAS").map_or(SCHEMAS, |count| count.parse().unwrap());
    first_seed()..first_seed() + count
}

fn compare(
    tally: &mut Tally,
    reference: &Schema,
    other: &Schema,
    schema_seed: u64,
    populations: u64,
) {
    for seed in schema_seed * populations..(schema_seed + 1) * populations {
        let file = random::population(reference, seed);
        let case = format!("EXPRESSC_SEED={schema_seed}, on\n{file}\n");
        let [plain, model] = [reference, other].map(|schema| Model::parse(schema, &file).unwrap());
        let ids: Vec<_> = plain.records().map(|record| record.id()).collect();
        tally.compare_values(&plain, &model, &ids, &case);
        // One validation remembers results from rule to rule, which single checks don't.
        tally.compare_reports(&plain.validate(), &model.validate(), &case);
    }
}

fn assert_mostly_finished(tally: Tally) {
    println!("{tally:?}");
    assert!(tally.agreed > 20 * tally.unfinished, "{tally:?}");
}

#[test]
fn the_interpreter_agrees_with_the_reference() {
    let mut tally = Tally::default();
    for seed in seeds() {
        let [reference, optimised] = [true, false].map(|it| interpreted(loader(seed).plain(it)));
        compare(&mut tally, &reference, &optimised, seed, 4);
    }
    assert_mostly_finished(tally);
}

#[test]
fn generated_code_agrees_with_the_reference() {
    let mut tally = Tally::default();
    for offset in 0..2 {
        let schema = BackEnds::of(&format!("random{offset}"));
        compare(&mut tally, &schema.reference, &schema.compiled, first_seed() + offset, 8);
        // The two back ends must also agree on what they leave unchecked, and on witnesses.
        for seed in [2, 3] {
            schema.validate(
                random::population(&schema.compiled, seed),
                &Options::new().partial(true),
            );
        }
    }
    assert_mostly_finished(tally);
}

/// The rewrites that have left their mark on `program`.
fn rewrites(program: &Program) -> BTreeSet<&'static str> {
    let functions = program.functions.iter();
    let statements = (functions.clone().flat_map(|it| &it.body))
        .chain(program.checks.iter().flat_map(|it| &it.statements));
    let roots = (statements.map(Node::Statement))
        .chain(program.checks.iter().map(|it| Node::Condition(&it.condition)))
        .chain(program.formulas.iter().map(|it| Node::Expr(&it.value)));
    let nodes = roots.flat_map(Node::descendants).filter_map(|node| {
        Some(match node {
            Node::Condition(Condition::Any(it) | Condition::Forbid(it))
            | Node::Expr(Expr::Count(it))
                if it.is_by_type =>
            {
                "query by type"
            }
            Node::Condition(Condition::Is(..)) => "type test",
            Node::Condition(Condition::IsNamed(..)) => "computed type test",
            Node::Condition(Condition::Any(_)) => "any",
            Node::Condition(Condition::Forbid(_)) => "forbid",
            Node::Expr(Expr::CountTypes(..)) => "count of types",
            Node::Expr(Expr::TypesAmong(..)) => "types among",
            Node::Expr(Expr::UsedIn(..)) => "constant role",
            Node::Expr(Expr::UsersOfTypes(..)) => "users of types",
            Node::Expr(Expr::Blame(_)) => "blame",
            Node::Expr(Expr::Among(set, _)) if matches!(**set, Expr::Variable(_)) => {
                "join on a set"
            }
            Node::Expr(Expr::Among(..)) => "join",
            Node::Expr(Expr::WithEqualKey(_)) => "join by value",
            Node::Expr(Expr::ReferentsInRole(..)) => "join by a computed role",
            Node::Expr(Expr::CountDistinct(..)) => "distinct count",
            Node::Expr(Expr::Acyclic(_)) => "test for cycles",
            Node::Expr(Expr::Kept(cache, _)) => match cache.inputs.first() {
                Some(Expr::Attribute(..)) => "shared users",
                _ => "invariant",
            },
            Node::Statement(Statement::Kept(..)) => "shared statements",
            Node::Statement(Statement::Repeat(repeat))
                if repeat.counter.as_ref().is_some_and(|it| it.candidates.is_some()) =>
            {
                "join in a loop"
            }
            Node::Expr(Expr::Search(walk)) => match (&walk.finds, walk.visit) {
                (Finds::AllBut(_), Visit::Before) => "search",
                (Finds::AllBut(_), Visit::After) => "search in postorder",
                (Finds::Each(_), _) => "gathering",
            },
            Node::Statement(Statement::Update(..)) => "update",
            _ => return None,
        })
    });
    let of_functions = functions.filter_map(|function| match function.kind {
        FunctionKind::Companion(_) if function.variables.iter().any(|it| it.name == "searched") => {
            Some("gathering companion")
        }
        FunctionKind::Companion(_) => Some("companion"),
        FunctionKind::Function if function.memoised => Some("memo"),
        _ => None,
    });
    nodes.chain(of_functions).collect()
}

#[test]
fn the_schemas_call_for_every_rewrite_and_the_reference_has_none() {
    let found = |is_plain| -> BTreeSet<_> {
        let schemas =
            (0..SCHEMAS).map(|seed| loader(seed).plain(is_plain).load().unwrap().schema.unwrap());
        schemas.flat_map(|schema| rewrites(&schema.program)).collect()
    };
    assert_eq!(found(false).len(), 27, "{:?}", found(false));
    assert_eq!(found(true), BTreeSet::new());
}
