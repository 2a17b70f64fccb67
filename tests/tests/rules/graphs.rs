//! Rewritten searches give what the searches as written give, and in linear time.

use std::fmt::Write as _;

use express_model::Loader;
use express_model::ir::{Expr, Node};
use expressc_tests::{BackEnds, data, errors};
use step_runtime::schema::RuleId;
use step_runtime::{Id, Model, Options};

const SHAPES: u64 = 9;

/// Shapes from #1, spaces from #21 and scenes from #31, linked at random.
fn random_file(seed: u64, may_have_cycles: bool) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut shapes_up_to = |last: u64| {
        let chosen: Vec<_> =
            (1..=last).filter(|_| rng.u8(..4) == 0).map(|id| format!("#{id}")).collect();
        chosen.join(",")
    };
    let mut records = String::new();
    for id in 1..=SHAPES {
        let parts = shapes_up_to(if may_have_cycles { SHAPES } else { id - 1 });
        writeln!(records, "#{id}=SHAPE({},({parts}));", id % 2).unwrap();
    }
    for id in 1..=4 {
        let (space, shows) = (1 + (id * seed) % 4, shapes_up_to(SHAPES));
        writeln!(records, "#2{id}=SPACE({});#3{id}=SCENE(#2{space},({shows}));", id % 2).unwrap();
    }
    crate::file("GRAPHS", &(records + "#35=ECHO(*,(#1),#31);"))
}

#[test]
fn a_walk_finds_the_same_instances_in_the_same_order() {
    let schema = BackEnds::of("graphs");
    for file in (0..40).map(|seed| random_file(seed, true)) {
        let plain = Model::parse(&schema.reference, &file).unwrap();
        for (model, id) in
            schema.models(&file).iter().flat_map(|it| (1..=SHAPES).map(move |id| (it, Id(id))))
        {
            let above = |model: &Model| model.record(id).unwrap().get("above").unwrap();
            assert_eq!(above(model), above(&plain));
        }
    }
}

/// #1 has 5,000 parts and is a part of 5,000 shapes in one scene, as a solid with coloured faces is.
/// All the faces share one budget here, which a walk from each would pass several times over.
#[test]
fn what_lies_above_many_instances_is_gathered_once() {
    let list =
        |ids: std::ops::Range<u32>| ids.map(|id| format!("#{id}")).collect::<Vec<_>>().join(",");
    let (parts, colours) = (list(10_000..15_000), list(20_000..25_000));
    let faces =
        (10_000..15_000).map(|id| format!("#{id}=SHOWN(0,());#{}=SHAPE(0,(#1));", id + 10_000));
    let records = format!("#1=SHAPE(0,({parts}));#2=SPACE(0);#3=SCENE(#2,({colours}));");
    for model in BackEnds::of("graphs")
        .models(crate::file("GRAPHS", &(records + &faces.collect::<String>())))
    {
        let (shown, once) = (model.schema().find_entity("shown").unwrap(), RuleId(0));
        let passing = model.evaluate(|cx| {
            cx.population(shown).count(|face| cx.rule(once, face).is_true()).as_integer()
        });
        assert_eq!(passing, Ok(Some(5000)));
    }
}

#[test]
fn searches_and_joins_are_recognised_however_they_are_spelt() {
    const REWRITES: usize = 7;
    const LOOP: &str = "REPEAT i := 1 TO SIZEOF(parents);";
    const ROUND: &str = "IF NOT (parents[i] IN seen) THEN found := found + parents[i] + ancestors(parents[i], seen); END_IF;";
    const JOIN: &str = "SIZEOF(USEDIN(it, 'GRAPHS.SCENE.SHOWS') * place.scenes) > 0";
    let schema = std::fs::read_to_string(data("rules/graphs.exp")).unwrap();
    let rewrites = |text: &str| {
        let program =
            Loader::new().text("graphs.exp", text).load().unwrap().schema.unwrap().program;
        let bodies = program.functions.iter().flat_map(|it| &it.body).map(Node::Statement);
        let nodes = bodies
            .chain(program.checks.iter().map(|it| Node::Condition(&it.condition)))
            .flat_map(Node::descendants);
        nodes.filter(|node| matches!(node, Node::Expr(Expr::Search(_) | Expr::Among(..)))).count()
    };
    assert_eq!(rewrites(&schema), REWRITES);
    for (old, new) in [
        (LOOP, "REPEAT i := LOINDEX(parents) TO HIINDEX(parents) BY 1;"),
        ("seen : SET OF shape := visited + start;", "seen : SET OF shape := [start] + visited;"),
        ("seen); END_IF;", "visited + start); END_IF;"),
        (
            ROUND,
            "IF parents[i] IN seen THEN SKIP; END_IF; found := found + parents[i]; found := found + ancestors(parents[i], seen);",
        ),
        (
            ROUND,
            "IF (parents[i] IN seen) = FALSE THEN found := found + ancestors(parents[i], seen) + [parents[i]]; END_IF;",
        ),
        (
            ROUND,
            "ALIAS up FOR parents[i]; IF NOT (up IN seen) THEN found := found + (up + ancestors(up, seen)); END_IF; END_ALIAS;",
        ),
        (
            "  END_LOCAL;\n  REPEAT",
            "END_LOCAL; IF SIZEOF(parents) < 1 THEN RETURN ([]); END_IF; REPEAT",
        ),
        (
            "  END_LOCAL;\n  REPEAT",
            "END_LOCAL; IF parents = [] THEN RETURN (found); END_IF; REPEAT",
        ),
        ("ancestors(it, []);", "it + ancestors(it, []);"),
        ("ancestors(it, []);", "QUERY(up <* ancestors(it, []) | up.size > 0);"),
        (JOIN, "SIZEOF(USEDIN(it, 'GRAPHS.SCENE.SHOWS') * place.scenes) >= 1"),
        (JOIN, "NOT (0 = HIINDEX(place.scenes * USEDIN(it, 'GRAPHS.SCENE.SHOWS')))"),
        (JOIN, "place.scenes * USEDIN(it, 'GRAPHS.SCENE.SHOWS') <> []"),
        ("IF lies_in(parents[i], place) THEN", "IF lies_in(parents[i], place) = TRUE THEN"),
        ("| y.source :=: x))", "| NOT (x :<>: y.source)))"),
    ] {
        assert!(schema.contains(old), "{old}");
        assert_eq!(rewrites(&schema.replace(old, new)), REWRITES, "{new}");
    }
    for guard in [
        "SIZEOF(parents) > 0",
        "SIZEOF(parents) >= 1",
        "0 <> HIINDEX(parents)",
        "NOT (SIZEOF(parents) = 0)",
    ] {
        let guarded = schema
            .replace(LOOP, &format!("IF {guard} THEN {LOOP}"))
            .replace("END_REPEAT;", "END_REPEAT; END_IF;");
        assert_eq!(rewrites(&guarded), REWRITES, "{guard}");
    }
}

#[test]
fn a_narrowed_query_finds_the_same_witnesses() {
    let schema = BackEnds::of("graphs");
    let mut broken = 0;
    for seed in 0..40 {
        let [joined, plain] = ["plain", "joined"].map(|allowed| {
            let report = schema.validate(random_file(seed, false), &Options::new().allow(allowed));
            report.findings.into_iter().map(|finding| finding.witnesses).collect::<Vec<_>>()
        });
        assert_eq!(joined, plain, "seed {seed}");
        broken += joined.len();
    }
    assert!(broken > 60);
}

/// Pair by pair, these would take 144 million steps, which is more than a rule may.
#[test]
fn thousands_of_spaces_stay_within_the_budget() {
    let triple = |id| format!("#{id}1=SHAPE(2,());#{id}2=SPACE(2);#{id}3=SCENE(#{id}2,(#{id}1));");
    let file = crate::file("GRAPHS", &(1..=12_000).map(triple).collect::<String>());
    let options =
        Options::new().allow("plain").allow("joined.by_member").allow("joined.by_reference");
    assert_eq!(errors(&BackEnds::of("graphs").validate(file, &options)), [""; 0]);
}

/// There are 2^60 paths from the bottom of this ladder to its top.
#[test]
fn a_walk_visits_each_instance_once() {
    let rung = |id| format!("#{id}0=SHAPE(0,(#{0}0,#{0}1));#{id}1=SHAPE(0,(#{0}0,#{0}1));", id + 1);
    let records = (1..=60).map(rung).collect::<String>() + "#610=SHAPE(0,());#611=SHAPE(0,());";
    for model in BackEnds::of("graphs").models(crate::file("GRAPHS", &records)) {
        let above = model.record(Id(610)).unwrap().get("above").unwrap();
        assert!(matches!(above, step_runtime::Parameter::List(all) if all.len() == 120));
    }
}

#[test]
fn a_join_loses_nothing_that_the_query_as_written_finds() {
    let records =
        "#1=SIGN($);#2=MAST(#1);#3=ROW(());#4=GRID((()));#5=STOP(#6);#6=STOP(#5);#7=BUS(#5);";
    let report = BackEnds::of("joins").validate(crate::file("JOINS", records), &Options::new());
    assert_eq!((errors(&report), report.checked), (vec![], 5));
}
