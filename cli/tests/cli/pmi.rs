use std::fs;

use crate::sandbox::Sandbox;

const BRACKET: &str = include_str!("../../../schemas/samples/bracket.stp");

#[test]
fn it_lists_a_file_and_writes_each_format() {
    let sandbox = Sandbox::new().file("a.stp", BRACKET);
    let ran = sandbox.run("pmi a.stp --csv a.csv --svg views --html a.html").exits(0);
    ran.prints("⌖ | ⌀0.15 Ⓜ | A | B").prints("a.stp: 3 tolerances, 2 dimensions");
    for (file, text) in [("a.csv", "100 ±0.2"), ("views/Front.svg", "<svg"), ("a.html", "<canvas")]
    {
        assert!(fs::read_to_string(sandbox.path(file)).unwrap().contains(text), "{file}");
    }
    assert_eq!(sandbox.run("pmi a.stp --format json").exits(0).summaries("annotations"), [7]);
}

#[test]
fn the_name_of_a_view_leads_to_no_other_folder_or_picture() {
    let hostile = BRACKET.replace("'Front'", "'../up'").replace("'Oblique'", "'../UP'");
    let sandbox = Sandbox::new().file("a.stp", &hostile);
    sandbox.run("pmi a.stp --svg views").exits(0);
    let pictures = fs::read_dir(sandbox.path("views")).unwrap();
    let mut names: Vec<_> = pictures.map(|it| it.unwrap().file_name()).collect();
    names.sort();
    assert_eq!(names, ["---UP-2.svg", "---up.svg"]);
}

#[test]
fn a_faulty_file_is_listed_but_an_unreadable_one_fails_and_the_input_is_kept() {
    let sandbox =
        Sandbox::new().data("a.stp", "X", "#1=DRAUGHTING_CALLOUT('',(#2));").file("b.stp", "no");
    sandbox.run("pmi a.stp").exits(0).prints("left out: #2");
    sandbox.run("pmi b.stp").fails("b.stp");
    sandbox.run("pmi a.stp --csv a.stp").fails("a.stp");
    sandbox.run("pmi a.stp").exits(0).prints("1 annotation");
}
