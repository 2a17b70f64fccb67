//! A schema that Rust types define.

use my_schemas::workshop as generated;
use step_runtime::{
    DeclaredSchema, Error, Id, Logical, Model, Options, Ref, Report, Schema, StepEntity,
};

use crate::model;

/// In kilograms. A comment may hold *) and (* too.
#[derive(Debug, Clone, Copy, PartialEq, StepEntity)]
#[step(rule(positive = "SELF > 0"))]
struct Mass(f32);

#[derive(Debug, Clone, PartialEq, StepEntity)]
#[step(bounds = 1..=3, set)]
struct Sizes(Vec<u16>);

#[derive(Debug, Clone, Copy, PartialEq, StepEntity)]
enum Finish {
    Matt,
    HighGloss,
}

#[derive(Debug, Clone, PartialEq, StepEntity)]
enum Stock {
    Material(Ref<stores::Material>),
    Mass(Mass),
    Pieces(u64),
    Offcut(Mass),
}

#[derive(Debug, Clone, PartialEq, StepEntity)]
#[step(abstract, rule(named = "name <> ''"))]
struct Item {
    /// What the drawing calls it.
    #[step(unique)]
    name: String,
}

#[derive(Debug, Clone, PartialEq, StepEntity)]
#[step(subtype_of = Item)]
#[step(rule(lighter = "NOT EXISTS(parent) OR (mass <= parent.mass) -- than the whole"))]
#[step(rule(dull = "(finish <> high_gloss) OR (name <> 'base')", short = has_short_name))]
struct Part {
    #[step(flatten)]
    item: Item,
    mass: Mass,
    parent: Option<Ref<Self>>,
    finish: Finish,
    #[step(bounds = 1..)]
    stock: Vec<Stock>,
}

fn has_short_name(part: &Part) -> bool {
    part.item.name.len() < 12
}

#[derive(Debug, Clone, PartialEq, StepEntity)]
#[step(unique(one_a_place = [parent, at]))]
struct Screw {
    #[step(flatten)]
    part: Part,
    at: [f64; 2],
    threads: [Option<Sizes>; 2],
    #[step(skip)]
    is_selected: bool,
}

mod stores {
    /// It repeats its supertype's field, where a part flattens it.
    #[derive(Debug, Clone, PartialEq, step_runtime::StepEntity)]
    #[step(subtype_of = super::Item, in_schema)]
    #[step(rule(is_used = "SIZEOF(USEDIN(SELF, '')) > 0"))]
    pub struct Material {
        pub name: String,
        #[step(rename = "kind")]
        pub r#type: Option<String>,
    }
}

fn workshop() -> &'static DeclaredSchema {
    step_runtime::schema!(workshop: Mass, Sizes, Finish, Stock, Item, Part, Screw, stores::Material)
}

fn part(name: &str, mass: f32) -> Part {
    let (item, stock) = (Item { name: name.into() }, vec![Stock::Pieces(1)]);
    Part { item, mass: Mass(mass), parent: None, finish: Finish::Matt, stock }
}

fn screw() -> Screw {
    let threads = [Some(Sizes(vec![4])), None];
    Screw { part: part("screw", 0.1), at: [1.0, 2.0], threads, is_selected: false }
}

const FAULTY: &str = "#1=MATERIAL('',$); #2=PART('base',-1.,#1,.HIGH_GLOSS.,());
    #3=PART('base',2.,#5,.MATT.,(OFFCUT(0.))); #4=ITEM('x');
    #5=SCREW('a',1.,#3,.MATT.,(PIECES(1)),(0.,0.),((4,4),$));
    #6=SCREW('b',1.,#3,.MATT.,(PIECES(1)),(0.,0.),((),$)); #7=MATERIAL('spare',$);";

fn errors(report: &Report) -> Vec<String> {
    let brief = |it: &step_runtime::Finding| {
        format!("{} {}", it.instance.unwrap(), it.rule.as_deref().unwrap_or(it.code.as_str()))
    };
    report.errors().map(brief).collect()
}

/// The build script of `my_schemas` generates `workshop` from that file.
#[test]
fn the_text_is_the_committed_one_and_has_no_warnings() {
    let (path, text) = ("../build-script/schemas/workshop.exp", workshop().to_express());
    if std::env::var_os("EXPRESSC_BLESS").is_some() {
        std::fs::write(path, text).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap(), text, "run the tests with EXPRESSC_BLESS=1");
    let checked = express_codegen::Builder::new().text("workshop.exp", text).show_warnings();
    assert_eq!(checked.generate().unwrap().warnings(), [""; 0]);
}

#[test]
fn it_checks_types_references_sizes_and_rules() {
    assert_eq!(
        errors(&model(workshop(), FAULTY).validate()),
        [
            "#1 item.named",
            "#2 mass.positive",
            "#2 type",
            "#2 bounds",
            "#2 part.dull",
            "#3 mass.positive",
            "#3 part.lighter",
            "#3 item.unique_name",
            "#4 abstract",
            "#5 duplicate-element",
            "#6 bounds",
            "#6 screw.one_a_place",
            "#7 material.is_used",
        ]
    );
}

#[test]
fn code_from_its_text_reads_the_same_file_with_the_same_findings() -> Result<(), Error> {
    let [declared, again] =
        [workshop(), generated::schema()].map(|it| model(it, FAULTY).validate());
    assert_eq!(declared.findings, again.findings);

    let m = Model::new(workshop()).into_builder();
    let steel = m.add(stores::Material { name: "steel".into(), r#type: None });
    let base = m.add(Part { stock: vec![Stock::Material(steel)], ..part("base", 2.5) });
    m.add(Screw { part: Part { parent: Some(base), ..screw().part }, ..screw() });
    let bytes = m.finish()?.to_bytes()?;
    assert!(String::from_utf8_lossy(&bytes).contains("FILE_SCHEMA(('WORKSHOP'));"));

    let read = generated::parse(&bytes)?;
    assert_eq!(read.validate().findings, []);
    let screw = read.find::<generated::Screw>(Id(3))?;
    assert_eq!((screw.mass.0, screw.parent.map(Ref::id)), (0.1, Some(base.id())));
    Ok(())
}

#[test]
fn a_flattened_struct_is_read_and_changed_with_or_without_the_schema() -> Result<(), Error> {
    for schema in [workshop(), &Schema::empty()] {
        let mut model = Model::new(schema);
        let stored = model.insert(screw())?;
        assert_eq!(*model.get(stored)?, screw());
        model.update(stored, |screw| screw.part.item.name = "bolt".into())?;
        let text = model.record(stored).unwrap().to_string();
        assert_eq!(text, "#1=SCREW('bolt',0.1,$,.MATT.,(PIECES(1)),(1.,2.),((4),$));");
    }
    let mut model = Model::new(workshop());
    let item: Ref<Item> = model.insert(screw())?.upcast();
    assert_eq!((&*model.get(item)?.name, model.refs::<Part>().count()), ("screw", 1));
    Ok(())
}

#[test]
fn rules_in_rust_run_with_the_others() -> Result<(), Error> {
    let mut model = Model::new(workshop());
    let long = model.insert(Screw { part: part("a very long name", 1.0), ..screw() })?;
    assert_eq!(errors(&model.validate()), ["#1 part.short"]);
    assert_eq!(errors(&model.validate_as::<Part>()), ["#1 part.short"]);
    assert!(model.validate_with(&Options::new().allow("part.short"))?.is_valid());
    assert_eq!(model.check(long, Part::dull)?, Logical::True);
    Ok(())
}

#[test]
fn a_rule_that_needs_the_schema_does_not_pass_without_it() {
    let report = model(&Schema::empty(), "#1=MATERIAL('a',$);").validate_as::<stores::Material>();
    assert_eq!(report.findings[0].code, step_runtime::Code::NotEvaluated);
}
