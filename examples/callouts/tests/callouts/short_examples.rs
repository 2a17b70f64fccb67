//! The three short examples, on the repository's own files and on published ones.

// Their `main` functions only read the command line, and are not called here.
#[allow(dead_code)]
#[path = "../../../brep.rs"]
mod brep;
#[allow(dead_code)]
#[path = "../../../demolish.rs"]
mod demolish;
#[allow(dead_code)]
#[path = "../../../walls.rs"]
mod walls;

use std::fs;
use std::path::PathBuf;

use express_model::Loader;
use step_draughting::step::{self, ConnectedFaceSetExt, Face, FaceBound, OrientedFace};
use step_runtime::traits::Follow;
use step_runtime::{AccessError, Computed, Id, Model, Record, Schema};

use crate::support::{corpus, repository};

fn hut() -> PathBuf {
    repository().join("examples/ifc/hut.ifc")
}

fn listing(model: &Model) -> String {
    let mut out = Vec::new();
    walls::list(model, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

fn open_text(schema: &str, records: &str) -> Result<Model, step_runtime::ReadError> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, format!("HEADER; FILE_SCHEMA(('{schema}')); ENDSEC; DATA; {records} ENDSEC;"))
        .unwrap();
    walls::open(&file)
}

fn published(name: &str) -> Schema {
    let loader = Loader::new().file(corpus().join(format!("schemas/long/{name}.exp")));
    express_eval::interpret(loader.load().unwrap().schema.unwrap())
}

fn instances(model: &Model, entity: &str) -> Vec<Id> {
    model.records().filter(|it| it.try_is(entity).unwrap()).map(Record::id).collect()
}

#[test]
fn walls_are_listed_in_each_edition() {
    let expected = "\
#10 South wall
  Pset_WallCommon
    IsExternal = TRUE
  Survey
    Length = 4
    Finish = Larch
#20 West wall
  Pset_WallCommon
    IsExternal = TRUE
";
    assert_eq!(listing(&walls::open(hut()).unwrap()), expected);

    let records = "#1=IFCWALL('g',$,'W',$,$,$,$,$,.SHEAR.); #2=IFCPROPERTYSINGLEVALUE('A',$,$,$);
        #3=IFCPROPERTYLISTVALUE('B',$,$,$); #4=IFCPROPERTYSET('g',$,'P',$,(#2));
        #5=IFCPROPERTYSET('g',$,'Q',$,(#3));
        #6=IFCRELDEFINESBYPROPERTIES('g',$,$,$,(#1),IFCPROPERTYSETDEFINITIONSET((#4,#5)));";
    for edition in ["IFC4", "IFC4X3_ADD2"] {
        let model = open_text(edition, records).unwrap();
        assert_eq!(model.schema().name(), edition);
        assert_eq!(listing(&model), "#1 W\n  P\n    A is unset\n  Q\n    #3 has no single value\n");
    }
    assert_eq!(
        open_text("IFC5", records).unwrap_err().to_string(),
        "the file is of IFC5, but this program reads IFC2X3 or IFC4 or IFC4X3_ADD2"
    );
}

#[test]
fn a_wall_is_demolished_with_what_belongs_to_it() {
    let mut model = walls::open(hut()).unwrap();
    let before = demolish::faults(&model).unwrap();
    let removed = demolish::demolish(&mut model, Id(10)).unwrap();
    assert_eq!(removed, [10, 11, 12, 13, 14, 15, 30, 31, 32, 33, 34, 43, 44, 45, 46].map(Id));

    let folder = tempfile::tempdir().unwrap();
    model.save(folder.path().join("out.ifc")).unwrap();
    let saved = walls::open(folder.path().join("out.ifc")).unwrap();
    assert_eq!(demolish::faults(&saved).unwrap(), before);
    assert_eq!(listing(&saved), "#20 West wall\n  Pset_WallCommon\n    IsExternal = TRUE\n");
    let value = |id, name| saved.record(Id(id)).unwrap().get(name).unwrap().to_string();
    assert_eq!(value(20, "Description"), "'Make good the joint'");
    assert_eq!([value(35, "RelatedElements"), value(36, "AssignedItems")], ["(#20)", "(#23)"]);
}

/// A solid with one face outside and one in a void. Only what the walk reads is filled in.
const HOLLOW: &str = "DATA;
#1=CARTESIAN_POINT('',(0.,0.,0.)); #2=AXIS2_PLACEMENT_3D('',#1,$,$); #3=VERTEX_POINT('',#1);
#10=PLANE('',#2); #11=CIRCLE('',#2,1.); #12=EDGE_CURVE('',#3,#3,#11,.T.);
#13=ORIENTED_EDGE('',*,*,#12,.T.); #14=EDGE_LOOP('',(#13)); #15=FACE_OUTER_BOUND('',#14,.T.);
#16=ADVANCED_FACE('',(#15),#10,.T.); #17=CLOSED_SHELL('',(#16));
#20=SPHERICAL_SURFACE('',#2,0.5);
#21=(BOUNDED_CURVE()B_SPLINE_CURVE(1,(#1,#1),.UNSPECIFIED.,.F.,.F.)
B_SPLINE_CURVE_WITH_KNOTS((2,2),(0.,1.),.UNSPECIFIED.)CURVE()GEOMETRIC_REPRESENTATION_ITEM()
RATIONAL_B_SPLINE_CURVE((1.,1.))REPRESENTATION_ITEM(''));
#22=EDGE_CURVE('',#3,#3,#21,.T.); #23=ORIENTED_EDGE('',*,*,#22,.T.); #24=EDGE_LOOP('',(#23));
#25=FACE_BOUND('',#24,.T.); #26=ADVANCED_FACE('',(#25),#20,.T.); #27=CLOSED_SHELL('',(#26));
#28=ORIENTED_CLOSED_SHELL('',*,#27,.F.); #30=BREP_WITH_VOIDS('',#17,(#28));
ENDSEC;";

#[test]
fn a_brep_is_walked_with_its_voids() {
    let census = brep::census(&step::parse(HOLLOW).unwrap()).unwrap();
    let expected = ["edges: NURBS", "edges: circle", "faces: plane", "faces: sphere"];
    assert_eq!(census, expected.map(|kind| (kind.to_owned(), 1)).into());
}

#[test]
fn the_computed_faces_of_a_void_are_not_lost() {
    let model = step::parse(HOLLOW).unwrap();
    let void = model.find::<step::ClosedShell>(Id(28)).unwrap();
    assert_eq!(void.cfs_faces.follow(&model).unwrap_err(), AccessError::Derived);

    let faces: Vec<Computed<Face>> = void.cfs_faces().unwrap().unwrap();
    let error = faces.follow(&model).unwrap_err();
    assert!(matches!(&error, AccessError::Nested { attribute, .. } if attribute == "bounds"));
    let turned = faces[0].read_as::<OrientedFace>(&model).unwrap();
    assert_eq!((turned.face_element.id(), turned.orientation), (Id(26), false));
    assert!(faces[0].read_as::<step::Plane>(&model).is_err());

    let bounds = faces[0].get_as::<Vec<Computed<FaceBound>>>(&model, "bounds").unwrap();
    let bound = bounds[0].follow(&model).unwrap();
    assert_eq!((bound.bound.id(), bound.orientation), (Id(24), false));
    assert_eq!(bounds[0].get_as(&model, "Orientation"), Ok(false));
}

#[test]
fn the_manual_quotes_the_examples_as_they_are() {
    let read = |path: &str| fs::read_to_string(repository().join(path)).unwrap();
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let sources =
        ["walls", "demolish", "brep"].map(|it| squeezed(&read(&format!("examples/{it}.rs"))));
    let manual = read("docs/rust.md");
    let quotes: Vec<_> = manual.split("```rust,ignore").skip(1).collect();
    assert!(quotes.len() >= sources.len());
    for quote in quotes.iter().map(|rest| rest.split("```").next().unwrap()) {
        assert!(sources.iter().any(|source| source.contains(&squeezed(quote))), "{quote}");
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn real_walls_are_listed_as_the_published_schemas_list_them() {
    let editions = ["ifc2x3", "ifc4", "ifc4x3"].map(published);
    for entry in fs::read_dir(corpus().join("ifc/models")).unwrap() {
        let path = entry.unwrap().path();
        let whole = Model::open(&editions.each_ref(), &path).unwrap();
        let listed = listing(&walls::open(&path).unwrap());
        assert_eq!(listed, listing(&whole), "{path:?}");
        let walls = listed.lines().filter(|line| line.starts_with('#')).count();
        assert!(walls > 0 && walls == instances(&whole, "IfcWall").len(), "{path:?}");
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn demolishing_every_wall_of_real_buildings_gives_no_new_finding() {
    let editions = ["ifc2x3", "ifc4"].map(published);
    for entry in fs::read_dir(corpus().join("ifc/models")).unwrap() {
        let path = entry.unwrap().path();
        let whole = Model::open(&editions.each_ref(), &path).unwrap();
        let (schema, before) = (whole.schema().clone(), demolish::faults(&whole).unwrap());
        // The example's own schema must do for IFC2X3. Its structs also fit the published IFC4.
        let mut model = if schema.name() == "IFC2X3" { walls::open(&path).unwrap() } else { whole };
        let walls = instances(&model, "IfcWall");
        for (count, &wall) in (1..).zip(&walls) {
            demolish::demolish(&mut model, wall).unwrap();
            if count == 1 || count == walls.len() {
                let saved = Model::parse(&schema, model.to_bytes().unwrap()).unwrap();
                let after = demolish::faults(&saved).unwrap();
                assert_eq!(after.difference(&before).next(), None, "{path:?}");
                assert_eq!(instances(&saved, "IfcWall").len(), walls.len() - count);
            }
        }
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn every_face_of_real_solids_is_counted() {
    for name in [
        "step/as1-oc-214.stp",
        "step/ventilator.stp",
        "step/nist_ctc_01_asme1_ap242.stp",
        "exports/solidworks_battleship.stp",
        "exports/creo_as1-pe-203.stp",
    ] {
        let model = step::read(corpus().join(name)).unwrap();
        let census = brep::census(&model).unwrap();
        let total = |what| census.iter().filter(|it| it.0.starts_with(what)).map(|it| it.1).sum();
        let counted: [usize; 2] = ["faces", "edges"].map(total);
        let stored = ["advanced_face", "edge_curve"].map(|entity| instances(&model, entity).len());
        assert_eq!(counted, stored, "{name}");
    }
}
