//! `validate --profile`.

use crate::sandbox::Sandbox;

const BRACKET: &str = include_str!("../../../schemas/samples/bracket.stp");

/// The sample bracket, and as `part.stp` the same with a face missing.
fn brackets() -> Sandbox {
    Sandbox::new().file("sound.stp", BRACKET).file("part.stp", &BRACKET.replace(",#188));", "));"))
}

#[test]
fn the_verdict_in_the_docs_is_printed() {
    let manual = include_str!("../../../docs/profiles.md");
    let verdict = manual.lines().find(|line| line.starts_with("part.stp ")).unwrap();
    brackets().run("validate part.stp --profile import").exits(1).prints(verdict);
    assert!(include_str!("../../../docs/checking.md").replace("**", "").contains(verdict));
}

#[test]
fn each_of_several_files_has_its_verdict_in_the_table_and_on_the_page() {
    let sandbox = brackets().file("page.ifc", "<html></html>");
    let ran =
        sandbox.run("validate sound.stp part.stp page.ifc --profile import --html report.html");
    let ran = ran.exits(1).prints("page.ifc will not import, because of a fault in its text");
    ran.prints("imports   errors").prints("\nunsure         0").prints("\nno             1");
    let page = std::fs::read_to_string(sandbox.path("report.html")).unwrap();
    assert!(page.contains("This file will not import, because of a fault in the shape of"));
}

#[test]
fn the_profile_in_the_docs_insists_on_a_name() {
    let (_, rest) = include_str!("../../../docs/profiles.md").split_once("```toml\n").unwrap();
    let nameless = BRACKET.replace("PRODUCT('bracket','bracket'", "PRODUCT('bracket',$");
    let sandbox = Sandbox::new().file("team.toml", rest.split_once("```").unwrap().0);
    let sandbox = sandbox.file("part.stp", &nameless);
    sandbox.run("validate part.stp --profile import").exits(0);
    let ran = sandbox.run("validate part.stp --profile team.toml").exits(1);
    ran.prints("against the profile").prints("profile: the parts list is made from these");
}

#[test]
fn a_profile_that_cannot_be_used_stops_the_run() {
    let sandbox = brackets().file("team.toml", "extends = 3");
    sandbox.run("validate part.stp --profile imprt").fails("did you mean `import`?");
    sandbox.run("validate part.stp --profile absent.toml").fails("cannot read absent.toml");
    sandbox.run("validate part.stp --profile team.toml").fails("team.toml:1:11: ");
}

#[test]
fn no_report_is_written_over_the_profile() {
    let sandbox = brackets().file("team.html", "extends = 'import'");
    sandbox.run("validate part.stp --profile team.html --html team.html").exits(2);
    assert_eq!(std::fs::read_to_string(sandbox.path("team.html")).unwrap(), "extends = 'import'");
}
