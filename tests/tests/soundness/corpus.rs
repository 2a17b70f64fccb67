//! The rules fit every published edition, pass real exports, and find the faults planted in them.

use std::collections::BTreeMap;
use std::fs;

use express_model::Loader;
use expressc_tests::{corpus, interpreted, long_form};
use step_check::{Cache, Catalog, Checker, Profile};
use step_runtime::{Id, Input, Logical, Model, Options, Parameter, Record};

use crate::bundled_file;
use crate::records::{added_rules, broken};

#[test]
#[ignore = "needs the published files in EXPRESS_CORPUS"]
fn the_rules_fit_every_edition() {
    let folders = ["schemas/long", "schemas/editions"].map(|it| fs::read_dir(corpus(it)).unwrap());
    for path in folders.into_iter().flatten().map(|entry| entry.unwrap().path()) {
        let is_ifc = path.file_name().unwrap().to_string_lossy().starts_with("ifc");
        let rules = bundled_file(if is_ifc { "ifc_soundness" } else { "step_soundness" });
        let compilation = Loader::new().file(&path).rules_file(&rules).check().unwrap();
        let faults = compilation.diagnostics.iter();
        let faults = faults.filter(|it| compilation.sources[it.span.file].path() == rules);
        assert_eq!(faults.map(|it| &it.message[..]).collect::<Vec<_>>(), [""; 0], "{path:?}");
    }
}

/// The exports that are unsound as they are, and the one rule that each breaks.
const UNSOUND: [(&str, &str); 1] =
    [("other_push-smd-6-2x6-2mm-h7-0mm.stp", "outer_loop_runs_round_normal")];

/// One changed attribute, and the rule that an instance must break because of it.
struct Fault {
    kind: &'static str,
    change: (Id, &'static str, Parameter),
    breaks: (Id, &'static str),
}

fn members(record: Record<'_>, attribute: &str) -> Vec<Parameter> {
    match record.get(attribute) {
        Ok(Parameter::List(members)) => members,
        _ => Vec::new(),
    }
}

fn referent<'m>(model: &'m Model, value: &Parameter) -> Option<Record<'m>> {
    let Parameter::Reference(id) = value else { return None };
    model.record(*id)
}

/// Follows attributes from `start`, taking the first member of a list.
fn follow<'m>(model: &'m Model, start: Record<'m>, path: &[&str]) -> Option<Record<'m>> {
    path.iter().try_fold(start, |record, name| match record.get(name).ok()? {
        Parameter::List(members) => referent(model, members.first()?),
        value => referent(model, &value),
    })
}

fn flipped(record: Record<'_>, attribute: &'static str) -> (Id, &'static str, Parameter) {
    let is_set = record.get(attribute).unwrap() == Parameter::Enumeration("T".into());
    (record.id(), attribute, Parameter::Enumeration(if is_set { "F" } else { "T" }.into()))
}

/// Moves a vertex by a few units of length, in a direction that no geometry is likely to follow.
fn moved(model: &Model, vertex: Record<'_>) -> Option<(Id, &'static str, Parameter)> {
    // A point that a curve shares would take the curve with it.
    let point = follow(model, vertex, &["vertex_geometry"]).filter(|it| it.users().len() == 1)?;
    let shifted = members(point, "coordinates").into_iter().zip([1.7, -2.9, 4.3]);
    let shifted = shifted.map(|(value, shift)| match value {
        Parameter::Real(value) => Parameter::Real(value + shift),
        other => other,
    });
    Some((point.id(), "coordinates", Parameter::List(shifted.collect())))
}

fn faults_of_shells(model: &Model) -> Vec<Fault> {
    let is_plain = |it: &Record<'_>| it.is("closed_shell") && !it.is("oriented_closed_shell");
    let shells: Vec<_> = model.records().filter(is_plain).collect();
    let Some(&shell) = shells.first() else { return Vec::new() };
    let faces = members(shell, "cfs_faces");
    let with_faces = |faces| (shell.id(), "cfs_faces", Parameter::List(faces));
    let bound = follow(model, shell, &["cfs_faces", "bounds"]).unwrap();
    let step = follow(model, bound, &["bound", "edge_list"]).unwrap();
    let fault = |kind, change, label| Fault { kind, change, breaks: (shell.id(), label) };
    let mut faults = vec![
        fault("face missing", with_faces(faces[1..].to_vec()), "edges_are_used_twice"),
        fault("bound reversed", flipped(bound, "orientation"), "edges_run_both_ways"),
        fault("edge reversed", flipped(step, "orientation"), "edges_run_both_ways"),
    ];
    // The last face is that of `add_stray_face`.
    let piece = model.records().filter(|it| it.is("face")).last().unwrap();
    let faces = [faces, vec![Parameter::Reference(piece.id())]].concat();
    faults.push(fault("stray face", with_faces(faces), "is_connected"));
    faults
}

fn faults_of_geometry(model: &Model) -> Vec<Fault> {
    let with = |entity, attribute, kind| {
        let has_kind = move |it: Record<'_>| {
            it.is(kind) || follow(model, it, &["curve_3d"]).is_some_and(|it| it.is(kind))
        };
        let all = model.records().filter(move |it| it.is(entity));
        all.filter(move |&it| follow(model, it, &[attribute]).is_some_and(has_kind))
    };
    let mut faults = Vec::new();
    for kind in ["line", "circle", "ellipse", "b_spline_curve"] {
        faults.extend(with("edge_curve", "edge_geometry", kind).find_map(|edge| {
            let change = moved(model, follow(model, edge, &["edge_start"])?)?;
            Some(Fault { kind, change, breaks: (edge.id(), "vertices_lie_on_curve") })
        }));
    }
    for kind in
        ["plane", "cylindrical_surface", "conical_surface", "spherical_surface", "toroidal_surface"]
    {
        faults.extend(with("face_surface", "face_geometry", kind).find_map(|face| {
            let path = ["bounds", "bound", "edge_list", "edge_element", "edge_start"];
            let change = moved(model, follow(model, face, &path)?)?;
            Some(Fault { kind, change, breaks: (face.id(), "vertices_lie_on_surface") })
        }));
    }
    faults.extend(with("face_surface", "face_geometry", "plane").next().map(|face| Fault {
        kind: "normal reversed",
        change: flipped(face, "same_sense"),
        breaks: (face.id(), "outer_loop_runs_round_normal"),
    }));
    faults
}

/// Adds a face far from all others, as the model's last.
fn add_stray_face(model: &mut Model) {
    let mut add = |entity, values: &[Parameter]| {
        let values = [&[Parameter::String(String::new())], values].concat();
        Parameter::Reference(model.insert_record(entity, &values).unwrap())
    };
    let point = add("cartesian_point", &[Parameter::List(vec![Parameter::Real(98765.); 3])]);
    let vertex = add("vertex_point", &[point]);
    let ring = add("vertex_loop", &[vertex]);
    let bound = add("face_bound", &[ring, Parameter::Enumeration("T".into())]);
    add("face", &[Parameter::List(vec![bound])]);
}

/// An open shell in which one edge has a third face, made of the first closed shell and a copy of a face.
fn add_branching_shell(model: &mut Model) -> Option<Id> {
    let shell = model.records().find(|it| it.is("closed_shell"))?;
    let mut faces = members(shell, "cfs_faces");
    let (name, bounds) =
        (Parameter::String(String::new()), referent(model, &faces[0])?.get("bounds").ok()?);
    faces.push(Parameter::Reference(model.insert_record("face", &[name.clone(), bounds]).unwrap()));
    let shape = model.records().find(|it| it.is("advanced_brep_shape_representation"))?;
    let (shape, mut items) = (shape.id(), members(shape, "items"));
    let shell = model.insert_record("open_shell", &[name.clone(), Parameter::List(faces)]).unwrap();
    let shells = Parameter::List(vec![Parameter::Reference(shell)]);
    let surfaces = model.insert_record("shell_based_surface_model", &[name, shells]).unwrap();
    items.push(Parameter::Reference(surfaces));
    model.set(shape, "items", Parameter::List(items)).unwrap();
    Some(shell)
}

/// Whether the import profile, given the model as a file, makes an error of the broken rule.
fn spoils_import(checker: &Checker, model: &Model, (id, label): (Id, &str)) -> bool {
    let input = Input::new(model.to_bytes().unwrap()).unwrap();
    let checked = checker.check_input(input, &Options::new()).unwrap();
    let name = |constraint| checked.model.schema().tables().constraint_name(constraint);
    let mut errors = checked.report.errors().filter(|error| error.instance == Some(id));
    errors.any(|error| error.constraint.is_some_and(|it| name(it).label == label))
}

/// Each fault is put to its rule. This many of each kind, in the smallest exports, also go through a
/// whole validation, which takes far longer.
const VALIDATED_PER_KIND: usize = 3;

fn is_broken(model: &Model, (id, label): (Id, &str)) -> bool {
    let (record, schema) = (model.record(id).unwrap(), model.schema());
    let mut rules = added_rules(schema).into_iter();
    let (rule, ..) = rules
        .find(|(_, owner, it)| it == label && record.is(&schema.tables()[*owner].name))
        .unwrap();
    record.evaluate(|cx, this| cx.rule(rule, this)).unwrap() == Logical::False
}

#[test]
#[ignore = "needs the published files in EXPRESS_CORPUS"]
fn exports_pass_and_each_planted_fault_is_found() {
    let schema = interpreted(long_form("ap242").rules_file(bundled_file("step_soundness")));
    let (mut planted, mut problems) = (BTreeMap::<_, usize>::new(), Vec::new());
    let folder = tempfile::tempdir().unwrap();
    for entry in Catalog::built_in().entries() {
        Cache::at(folder.path()).store(entry, &fs::read(corpus(&entry.path)).unwrap()).unwrap();
    }
    let checker = Checker::new().cache(Cache::at(folder.path())).profile(Profile::Import);
    let mut exports: Vec<_> =
        fs::read_dir(corpus("exports")).unwrap().map(Result::unwrap).collect();
    exports.sort_by_key(|entry| entry.metadata().unwrap().len());
    for entry in exports {
        let name = entry.file_name().into_string().unwrap();
        let mut model = Model::read(&schema, entry.path()).unwrap();
        let mut labels: Vec<_> = broken(&model).into_iter().map(|(label, _)| label).collect();
        labels.dedup();
        let expected = UNSOUND.iter().find(|(file, _)| *file == name).map(|(_, label)| *label);
        assert_eq!(labels, expected.as_slice(), "{name}");
        if expected.is_some() {
            continue;
        }
        let mut note = |kind, model: &Model, breaks| {
            let count = planted.entry(kind).or_default();
            *count += 1;
            let is_found = is_broken(model, breaks)
                && (*count > VALIDATED_PER_KIND || spoils_import(&checker, model, breaks));
            problems.extend((!is_found).then(|| format!("{name}: {kind}")));
        };
        add_stray_face(&mut model);
        for fault in faults_of_shells(&model).into_iter().chain(faults_of_geometry(&model)) {
            let (id, attribute, value) = fault.change;
            let before = model.record(id).unwrap().get(attribute).unwrap();
            model.set(id, attribute, value).unwrap();
            note(fault.kind, &model, fault.breaks);
            model.set(id, attribute, before).unwrap();
        }
        if let Some(shell) = add_branching_shell(&mut model) {
            note("branch", &model, (shell, "edges_are_used_at_most_twice"));
        }
    }
    println!("{planted:?}");
    assert_eq!(problems, [""; 0], "these were not found");
    assert_eq!(planted.len(), 15, "each kind is planted somewhere: {planted:?}");
}

/// No export has a mesh, but models with tessellated annotations do.
#[test]
#[ignore = "needs the published files in EXPRESS_CORPUS"]
fn an_index_out_of_range_is_found_in_a_real_mesh() {
    let schema = interpreted(long_form("ap242").rules_file(bundled_file("step_soundness")));
    let mut model = Model::read(&schema, corpus("pmi/nist_ftc_11_asme1_ap242-e1.stp")).unwrap();
    assert_eq!(broken(&model), []);
    let curves = model.records().find(|it| it.is("tessellated_curve_set")).unwrap().id();
    let strip = Parameter::List(vec![Parameter::Integer(1), Parameter::Integer(1 << 30)]);
    model.set(curves, "line_strips", Parameter::List(vec![strip])).unwrap();
    assert_eq!(broken(&model), [("indices_are_in_range".to_owned(), curves)]);
}
