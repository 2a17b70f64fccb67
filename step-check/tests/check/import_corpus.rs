//! `Profile::Import` on real files, and the names in `import.toml` against the published schemas.

use std::path::PathBuf;
use std::{env, fs};

use step_check::{Cache, Catalog, Checker, CustomProfile, Profile};
use step_runtime::Id;
use tempfile::TempDir;

use crate::import::{check, verdict, with};

fn corpus(path: &str) -> PathBuf {
    PathBuf::from(env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set")).join(path)
}

/// A checker with every published schema, and the folder of its cache.
fn fetched() -> (Checker, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    for entry in Catalog::built_in().entries() {
        Cache::at(folder.path()).store(entry, &fs::read(corpus(&entry.path)).unwrap()).unwrap();
    }
    (Checker::new().cache(Cache::at(folder.path())).profile(Profile::Import), folder)
}

/// Each export that will not import, with the rules that it breaks.
const SPOILT: [(&str, &str); 6] = [
    (
        "cocreate_1x08-screwterminal-phoenix",
        "axis2_placement_3d.wr4 coordinated_assembly_and_shape.wr1",
    ),
    ("other_inductor-7-3x6-6mm", "face.wr2"),
    ("other_push-smd-6-2x6-2mm-h7-0mm", "face.wr2 face_surface.outer_loop_runs_round_normal"),
    ("rhino_sliced-cylinder", "advanced_face.wr3"),
    ("solidworks_neo", "coordinated_assembly_and_shape.wr1"),
    ("spatial_usb4145-03-0230-c-reva2", "advanced_brep_shape_representation.wr5"),
];

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn real_files_are_rejected_only_for_faults_in_their_shapes() {
    let (checker, _cache) = fetched();
    let files =
        ["exports", "ifc/models"].into_iter().flat_map(|it| fs::read_dir(corpus(it)).unwrap());
    let mut rejected = Vec::new();
    for path in files.map(|entry| entry.unwrap().path()) {
        let report = checker.check(&path).unwrap().report;
        let kinds = report.errors().map(|it| it.rule.as_deref().unwrap_or(it.code.as_str()));
        let mut kinds: Vec<_> = kinds.map(str::to_lowercase).collect();
        kinds.sort();
        kinds.dedup();
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        rejected.extend((!kinds.is_empty()).then(|| (name, kinds.join(" "))));
    }
    rejected.sort();
    assert_eq!(rejected, SPOILT.map(|(file, rules)| (file.to_owned(), rules.to_owned())));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn a_mesh_or_a_point_matters_only_in_a_products_shape() {
    let (checker, _cache) = fetched();
    let bracket = include_str!("../../../schemas/samples/bracket.stp");
    let will_import = |records: &str| verdict(&check(&checker, with(bracket, records))).will_import;
    let mesh = "#900=TRIANGULATED_SURFACE_SET('',#244,7,(),(),((1,2,8)));
        #901=TESSELLATED_SHAPE_REPRESENTATION('',(#900),#14);";
    assert!(will_import(mesh));
    let used = format!("{mesh}\n#902=SHAPE_DEFINITION_REPRESENTATION(#9,#901);");
    assert!(!will_import(&used));
    assert!(will_import(&used.replace("(1,2,8)", "(1,2,7)")));

    assert!(will_import("#257=CARTESIAN_POINT('',(0.,0.));"));
    assert!(!will_import("#17=CARTESIAN_POINT('',(0.,0.));"));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn faults_of_a_building_matter_in_its_shapes_units_and_identifiers() {
    const HOUSE: &str = "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');
        FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('IFC4'));ENDSEC;DATA;
        #1=IFCCARTESIANPOINT((0.,0.,0.));
        #2=IFCAXIS2PLACEMENT3D(#1,$,$);
        #3=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#2,$);
        #4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
        #5=IFCUNITASSIGNMENT((#4));
        #6=IFCPROJECT('0000000000000000000006',$,'Shed',$,$,$,$,(#3),#5);
        #7=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(0.,0.,1.)));
        #8=IFCTRIANGULATEDFACESET(#7,$,.T.,((1,3,2),(1,2,4),(2,3,4),(3,1,4)),$);
        #9=IFCSHAPEREPRESENTATION(#3,'Body','Tessellation',(#8));
        #10=IFCPRODUCTDEFINITIONSHAPE($,$,(#9));
        #11=IFCLOCALPLACEMENT($,#2);
        #12=IFCWALL('0000000000000000000012',$,'North',$,$,#11,#10,$,$);
        ENDSEC;END-ISO-10303-21;";
    let (checker, _cache) = fetched();
    assert_eq!(check(&checker, HOUSE.to_owned()).report.findings, []);
    for (id, record, is_error) in [
        (4, "#4=IFCSIUNIT(*,.LENGTHUNIT.,$,.GRAM.);", true),
        (8, "#8=IFCTRIANGULATEDFACESET(#7,$,.T.,((1,3,2),(1,2,4),(2,3,4)),$);", true),
        (8, "#8=IFCTRIANGULATEDFACESET(#7,$,.F.,((1,3,5)),$);", true),
        (12, "#12=IFCWALL('0000000000000000000012',$,'North',$,$,$,#10,$,$);", true),
        (12, "#12=IFCWALL('0000000000000000000006',$,'North',$,$,#11,#10,$,$);", true),
        (12, "#12=IFCWALL('0000000000000000000012',#99,3,$,$,#11,#10,$,.USERDEFINED.);", false),
        (9, "#9=IFCSHAPEREPRESENTATION(#3,'Body','SweptSolid',(#8));", false),
        (20, "#20=IFCGROUP('not-an-id',$,$,$,$);", true),
        (20, "#20=IFCPROPERTYSET('0000000000000000000020',$,$,$,());", false),
        (20, "#20=IFCWALL_OF_SOME_KIND('0000000000000000000020',#11);", true),
    ] {
        let report = check(&checker, with(HOUSE, record)).report;
        assert!(report.findings.iter().any(|it| it.instance == Some(Id(id))), "{record}");
        assert_eq!(!report.is_valid(), is_error, "{record}: {report}");
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_name_in_the_profile_is_in_some_edition() {
    let data: toml::Table = expressc_schemas::IMPORT_PROFILE.parse().unwrap();
    let mut tables = String::new();
    for section in data.values() {
        let sections = section.as_array().map_or(std::slice::from_ref(section), Vec::as_slice);
        for (key, names) in sections.iter().filter_map(|it| it.as_table()).flatten() {
            let kind = match key.as_str() {
                "codes" | "faults" | "name" | "reason" => continue,
                "rules" => "rules",
                "attributes" | "except" => "attributes",
                _ => "entities",
            };
            let names: Vec<_> =
                names.as_array().unwrap().iter().filter_map(|it| it.as_str()).collect();
            tables += &format!("[[insist]]\n{kind} = {names:?}\n");
        }
    }
    let profile = CustomProfile::parse("names", format!("extends = 'import'\n{tables}")).unwrap();
    let (checker, _cache) = fetched();
    let checker = checker.custom_profile(profile);
    for schema in
        ["AUTOMOTIVE_DESIGN", "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF", "IFC2X3", "IFC4"]
    {
        checker.check_input(crate::shop::input(schema, ""), &Default::default()).unwrap();
    }
    let unknown: Vec<_> = checker.unknown_in_profile().iter().map(ToString::to_string).collect();
    assert_eq!(unknown, [""; 0]);
}
