//! Generated code and the interpreter give the same findings, and the right ones.

mod alike;
mod cases;
mod findings;
mod format;
mod graphs;
mod growth;
mod keep_going;
mod limits;
mod lints;
mod long_form;
mod namesakes;
mod narrowed;
mod partial;
mod random;
mod records;
mod verdicts;

/// A file of one schema that has these records, the first on line 2.
fn file(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{schema}'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
    )
}
