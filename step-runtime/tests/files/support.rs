//! What the tests share.

use proptest::test_runner::{Config, RngSeed};
use step_runtime::schema::{
    AggregateKind, Attribute, Bound, Compiled, Domain, NamedType, Tables, TypeId, Width,
};
use step_runtime::{Code, Id, Model, Parameter, Schema};

/// Six lines, so that the data of [`file`] starts on line 8.
pub const HEAD: &str = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
    FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('GRAPH'));\nENDSEC;\n";

pub fn file(data: impl AsRef<[u8]>) -> Vec<u8> {
    [HEAD.as_bytes(), b"DATA;\n", data.as_ref(), b"\nENDSEC;\nEND-ISO-10303-21;\n"].concat()
}

/// Reads a file, and checks on the way that it survives being written.
#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Model {
    let parse = |bytes: &[u8]| Model::parse(&Schema::empty(), bytes).unwrap();
    let model = parse(bytes.as_ref());
    let written = model.to_bytes().unwrap();
    let again = parse(&written);
    let shown = |bytes: &[u8]| bytes.escape_ascii().to_string();
    assert_eq!(shown(&again.to_bytes().unwrap()), shown(&written), "{}", shown(bytes.as_ref()));
    assert_eq!(contents(&again), contents(&model), "{}", shown(bytes.as_ref()));
    assert_eq!((again.header(), again.len()), (model.header(), model.len()));
    model
}

fn contents(model: &Model) -> Vec<(Id, &str, Vec<Parameter>)> {
    let mut all = Vec::new();
    for record in model.records() {
        let mut parts: Vec<_> = record.parts().collect();
        parts.sort_by_key(|(name, _)| *name);
        all.extend(parts.into_iter().map(|(name, values)| (record.id(), name, values)));
    }
    all
}

pub fn written(model: &Model) -> String {
    String::from_utf8(model.to_bytes().unwrap()).unwrap()
}

pub fn codes(model: &Model) -> Vec<Code> {
    model.read_findings().iter().map(|finding| finding.code).collect()
}

/// The records that could be parsed, run together.
pub fn readable(model: &Model) -> String {
    model.records().filter(|it| it.parts().next().is_some()).map(|it| it.to_string()).collect()
}

/// The first value of `#1`.
pub fn first_value(model: &Model) -> Option<Parameter> {
    model.record(Id(1))?.parts().next()?.1.into_iter().next()
}

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(10303),
        failure_persistence: None,
        ..Config::default()
    }
}

/// `ENTITY node; label : STRING; weight : OPTIONAL REAL; links : LIST [0:2] OF node; END_ENTITY;`
pub fn graph() -> Schema {
    const NODE: TypeId = TypeId(0);
    let links = Domain::aggregate(AggregateKind::List, Bound::Fixed(0), Bound::Fixed(2), 2);
    let attributes = vec![
        Attribute::required(NODE, "label", 0),
        Attribute::optional(NODE, "weight", 1),
        Attribute::required(NODE, "links", 3),
    ];
    let mut tables = Tables::default();
    tables.schemas = vec!["graph".into()].into();
    tables.types = vec![NamedType::entity("node", &[])].into();
    tables.attributes = attributes.into();
    tables.domains =
        vec![Domain::String(Width::Unlimited), Domain::Real, Domain::Named(NODE), links].into();
    Schema::new(tables, Compiled::NOTHING)
}
