//! The rules take steps in proportion to the size of a shape, whether it is sound or not.

use expressc_tests::assert_linear;
use step_runtime::limits::STEPS_PER_VALUE;
use step_runtime::schema::RuleId;

use crate::SOLIDS;
use crate::ifc::{SHAPES, SHAPES_AND_RULES};
use crate::records::{Position, Records, added_rules, list};

/// Two pyramids on a base with `count` corners. Every `stride`th face is kept.
fn spindle(count: usize, stride: usize) -> (Vec<Position>, Vec<[usize; 3]>) {
    let angle = |at| std::f64::consts::TAU * at as f64 / count as f64;
    let base = (0..count).map(|at| [100. * angle(at).cos(), 100. * angle(at).sin(), 0.]);
    let pair = |at| [[at, (at + 1) % count, count], [(at + 1) % count, at, count + 1]];
    let triangles = (0..count).flat_map(pair).step_by(stride).collect();
    (base.chain([[0., 0., 50.], [0., 0., -50.]]).collect(), triangles)
}

/// Checks that ten times the size takes at most 15 times the steps, which allows for a search that
/// halves a curve.
fn assert_proportional(case: &str, shape: impl Fn(&mut Records, usize)) {
    let rules = added_rules(&SOLIDS);
    let [small, tenfold] = [30, 300].map(|count| {
        let mut file = Records::default();
        shape(&mut file, count);
        let steps = file.model(&SOLIDS).evaluate(|cx| {
            let steps = rules.iter().map(|(rule, owner, _)| {
                let before = cx.steps_left();
                for this in cx.population(*owner).members() {
                    let _ = cx.rule(*rule, &this);
                }
                before - cx.steps_left()
            });
            steps.collect::<Vec<_>>()
        });
        steps.unwrap()
    });
    for ((few, many), (.., label)) in small.into_iter().zip(tenfold).zip(&rules) {
        assert!(many <= 15 * few, "{case}: {label} takes {few} steps, then {many}");
    }
}

#[test]
fn step_shells() {
    for entity in ["CLOSED_SHELL", "OPEN_SHELL"] {
        for loops in [Records::edge_loops, Records::poly_loops] {
            for stride in [1, 3] {
                assert_proportional(entity, |file, count| {
                    let (corners, triangles) = spindle(count, stride);
                    let rings = loops(file, &corners, &triangles);
                    file.shell(entity, &rings);
                });
            }
        }
    }
}

#[test]
fn a_face_whose_many_edges_share_one_long_spline() {
    assert_proportional("spline", |file, count| {
        let points: Vec<_> = (0..count + 2).map(|at| [at as f64, (at % 2) as f64, 0.]).collect();
        let (points, axes) = (file.points(&points), file.axes());
        let knots = (list(vec![1; count + 5]), list((0..count + 5).map(|at| format!("{at}."))));
        let curve = file.add(format!(
            "B_SPLINE_CURVE_WITH_KNOTS('',2,{points},.UNSPECIFIED.,.F.,.F.,{},{},.UNSPECIFIED.)",
            knots.0, knots.1
        ));
        let ends: Vec<_> = (0..=count).map(|at| file.vertex([at as f64 + 0.5, 0.5, 0.])).collect();
        let edges = ends.windows(2).map(|it| (file.edge(it[0], it[1], curve, true), true));
        let mut edges: Vec<_> = edges.collect();
        let (below, far) = ([0.5, -9., 0.], [count as f64 + 0.5, 0.5, 0.]);
        let corner = file.vertex(below);
        let (back, up) = (file.line(far, below), file.line(below, [0.5, 0.5, 0.]));
        edges.push((file.edge(ends[count], corner, back, true), true));
        edges.push((file.edge(corner, ends[0], up, true), true));
        let (ring, plane) = (file.edge_loop(&edges), file.add(format!("PLANE('',{axes})")));
        let bound = file.bound(ring, true);
        file.add(format!("FACE_SURFACE('',({bound}),{plane},.T.)"));
    });
}

#[test]
fn ifc_shells_and_face_sets() {
    for (shape, rule) in SHAPES_AND_RULES {
        for stride in [1, 3] {
            let [small, tenfold] = [30, 300].map(|count| {
                let (mut file, (corners, triangles)) = (Records::default(), spindle(count, stride));
                shape(&mut file, &corners, &triangles);
                file.model(&SHAPES.interpreted)
            });
            assert_linear(&small, &tenfold, rule);
        }
    }
}

#[test]
fn a_mesh_in_one_instance_brings_the_steps_that_it_needs() {
    for missing in [0, 30] {
        let (mut file, (corners, triangles)) = (Records::default(), spindle(300, 1));
        let mesh = SHAPES_AND_RULES[1].0(&mut file, &corners, &triangles[missing..]);
        let (model, tables) = (file.model(&SHAPES.interpreted), SHAPES.interpreted.tables());
        // A row of three numbers is itself a value.
        let earned = STEPS_PER_VALUE * 4 * (corners.len() + triangles.len()) as u64;
        let rules = (0..tables.rules.len()).map(RuleId::at);
        for rule in rules.filter(|&it| tables.rule_name(it).starts_with("IfcTriangulated")) {
            let taken = model.record(mesh).unwrap().evaluate(|cx, this| {
                let before = cx.steps_left();
                let _ = cx.rule(rule, this);
                before - cx.steps_left()
            });
            assert!((1..earned).contains(&taken.unwrap()), "{}", tables.rule_name(rule));
        }
    }
}
