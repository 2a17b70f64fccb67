use std::fs;

use express_doc::{Site, SiteError};
use express_model::Loader;

use crate::pages::Pages;
use crate::{compiled, works};

fn pages(loader: Loader) -> Pages {
    Pages::of(&Site::new(&compiled(loader)).unwrap())
}

#[test]
fn a_page_has_what_is_inherited_and_what_refers_to_it() {
    let pages = pages(works());
    let slots = "# Name Type From Rust 1 name label As &lt;i&gt;sold&lt;/i&gt;. part name 2 spare LIST [1:1] OF UNIQUE bolt spare";
    assert_eq!(pages.text("bolt", "slots"), slots);
    assert_eq!(
        pages.text("bolt", "inverses"),
        "Name Type From Rust kits SET OF kit FOR parts part kits()"
    );
    assert_eq!(pages.text("bolt", "rules"), "Inherited part.one part.apart");
    assert_eq!(pages.text("part", "subtypes"), "bolt nut painted plated");
    assert_eq!(
        pages.text("finish", "items"),
        "In a file Rust Remark .MATT. Matt Not shiny. .GLOSS. Gloss"
    );
    let users = "Attributes of this type bolt.spare Selects that list it fitting \
        Whatever refers to these supertypes part Rules and code that name it part whole";
    assert_eq!(pages.text("bolt", "users"), users);
    assert_eq!(pages.text("most", "users"), "Rules and code that name it few label");
    assert!(pages.0["declarations/size_of.html"].contains("<code>functions::size_of</code>"));
    assert!(
        pages.0.contains_key("declarations/index.html")
            && pages.0.contains_key("declarations/aux-2.html")
    );
}

#[test]
fn names_in_code_and_in_strings_are_links() {
    let pages = pages(works());
    let code = pages.section("part", "express");
    for link in [
        r#"<a href="size_of.html">size_of</a>"#,
        r#"<a href="kit.html#attribute-parts">parts</a>"#,
        r#"'<a href="../index.html#schema-works">WORKS</a>.'"#,
        r#"'<a href="bolt.html">BO</a>'"#,
        r#"'<a href="bolt.html">LT</a>'"#,
    ] {
        assert!(code.contains(link), "{link} in {code}");
    }
    assert!(
        pages.section("painted", "rules").contains(r#"<a href="finish.html#item-gloss">gloss</a>"#)
    );
    pages.assert_links_lead_somewhere();
}

#[test]
fn remarks_and_strings_stay_text() {
    for (path, html) in pages(works()).0.iter().filter(|(path, _)| path.ends_with(".html")) {
        assert!(
            !["<img", "<b>workshop", "<i>sold", "<script>"].iter().any(|it| html.contains(it)),
            "{path}"
        );
    }
}

#[test]
fn a_diagram_is_in_the_notation_of_the_standard() {
    let pages = pages(works());
    let labels = "*name *spare *L[1:3] (DER) letters (INV) kits S[0:?] 1 &amp; ";
    assert!(pages.text("part", "diagram").starts_with(labels), "{}", pages.text("part", "diagram"));
    assert!(
        pages
            .text("part", "diagram")
            .contains("*label (ABS) part INTEGER *kit (ABS) part bolt nut painted plated")
    );
    assert!(pages.text("bolt", "diagram").contains("(RT) spare *L[1:1]"));
    assert!(pages.text("painted", "diagram").contains("(EX) finish"));
    assert!(pages.text("fitting", "diagram").starts_with("fitting bolt *label"));
    let count = |name, markup| pages.section(name, "diagram").matches(markup).count();
    assert_eq!(
        [
            count("part", "<circle"),
            count("part", "<path class=\"dashed\""),
            count("fitting", "<rect class=\"dashed\"")
        ],
        [8, 1, 2]
    );
}

#[test]
fn a_long_list_is_folded_and_can_be_unfolded() {
    let subtypes: String =
        (0..50).map(|it| format!("ENTITY s{it} SUBTYPE OF (base); END_ENTITY;")).collect();
    let pages =
        pages(Loader::new().declarations("s.exp", format!("ENTITY base; END_ENTITY; {subtypes}")));
    let text = pages.text("base", "diagram");
    let (folded, whole) = text.split_once("The whole diagram").unwrap();
    assert!(folded.ends_with("s12 37 more subtypes ") && whole.contains("s49"), "{text}");
    assert!(pages.text("base", "subtypes").contains("30 more"));
    pages.assert_links_lead_somewhere();
}

#[test]
fn a_slip_is_shown_as_published_and_as_corrected() {
    let errata = "ENTITY label_holder; END_ENTITY; ENTITY helper; END_ENTITY; RULE few FOR (kit); WHERE wr1 : SIZEOF(QUERY(k <* kit | TRUE)) <= most; END_RULE;";
    let compilation =
        compiled(works().errata_text("errata.exp", errata).keep_published_rules(true));
    let site = Site::new(&compilation)
        .unwrap()
        .slip("few.WR1", "it is one short")
        .slip("label_holder", "it is missing");
    let pages = Pages::of(&site);
    let expected = "wr1 known slip Few::wr1 The published rule has a slip: it is one short. SIZEOF ( kit ) &lt; most \
        expressc validate corrects it to: SIZEOF ( QUERY ( k &lt;* kit | TRUE )) &lt;= most";
    assert_eq!(pages.text("few", "rules"), expected);
    assert!(
        pages.0["declarations/label_holder.html"]
            .contains("a correction of the published schema: it is missing.")
    );
    assert!(pages.0["declarations/helper.html"].contains("no part of the published schema"));
    assert!(
        pages.0["index.html"]
            .contains(r#"known slips</h2><ul class="names"><li><a href="declarations/few.html">"#)
    );
    pages.assert_links_lead_somewhere();
}

#[test]
fn interfaced_schemas_and_rules_files_have_no_dead_links() {
    let bundled = || {
        expressc_schemas::BUNDLED
            .iter()
            .fold(Loader::new(), |all, it| all.include_text(it.name, it.text))
    };
    let rules = expressc_schemas::find("gdt_practices").unwrap().text;
    pages(bundled().root("step_draughting").rules_text("gdt.exp", rules))
        .assert_links_lead_somewhere();
    let renaming = "SCHEMA top; USE FROM works (bolt AS screw, fitting); ENTITY part; s : screw; END_ENTITY; END_SCHEMA;";
    let pages = pages(
        Loader::new()
            .text("top.exp", renaming)
            .include_text("works.exp", include_str!("../works.exp")),
    );
    assert!(
        ["screw", "part", "part-2"]
            .iter()
            .all(|it| pages.0.contains_key(&format!("declarations/{it}.html")))
    );
    pages.assert_links_lead_somewhere();
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn published_schemas_have_no_dead_links() {
    let corpus = std::path::PathBuf::from(
        std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set"),
    );
    for name in ["long/ap242.exp", "long/ifc4x3.exp", "aic/10303-520.exp"] {
        let schemas = corpus.join("schemas");
        let loader = Loader::new()
            .file(schemas.join(name))
            .include_dir(schemas.join("resources"))
            .include_dir(schemas.join("aic"));
        pages(loader).assert_links_lead_somewhere();
    }
}

#[test]
fn a_site_replaces_an_earlier_one_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let write = |text: &str| {
        Site::new(&compiled(Loader::new().declarations("s.exp", text)))
            .unwrap()
            .write(folder.path())
    };
    write("ENTITY old; END_ENTITY;").unwrap();
    fs::write(path("declarations/notes.html"), "Mine").unwrap();
    write("ENTITY new; END_ENTITY;").unwrap();
    let exists =
        ["old", "new", "notes"].map(|name| path(&format!("declarations/{name}.html")).exists());
    assert_eq!(exists, [false, true, true]);

    let front = fs::read(path("index.html")).unwrap();
    let refused = write("ENTITY notes; END_ENTITY;").unwrap_err();
    assert!(matches!(refused, SiteError::Occupied(it) if it == path("declarations/notes.html")));
    assert_eq!(
        (fs::read(path("index.html")).unwrap(), fs::read(path("declarations/notes.html")).unwrap()),
        (front, b"Mine".into())
    );
}
