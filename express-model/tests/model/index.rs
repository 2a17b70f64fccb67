//! Each name is linked to its declaration.

use express_model::index::{Index, Role};
use express_model::{Compilation, Loader};
use express_parser::scan::{self, Class};

use crate::loader;

fn indexed(loader: Loader) -> (Index, Compilation) {
    let mut checked = loader.index(true).check().unwrap();
    (checked.index.take().unwrap(), checked)
}

/// The full names of what the name after each `@` in `marked` is linked to.
fn links(marked: &str) -> Vec<String> {
    let (index, _) = indexed(loader(&marked.replace('@', "")));
    let full_name = |symbol| {
        let mut path: Vec<_> = index.enclosing(symbol).map(|it| index[it].name.as_str()).collect();
        path.reverse();
        path.join(".")
    };
    let linked = |(before, (at, _))| {
        let found = index.at(express_parser::FileId(0), (at - before) as u32);
        found.iter().map(|it| full_name(it.symbol)).collect::<Vec<_>>().join(" ")
    };
    marked.match_indices('@').enumerate().map(linked).collect()
}

/// Each name in the files of `checked` that is linked to nothing, with its place.
pub fn unlinked(loader: Loader) -> Vec<String> {
    let (index, checked) = indexed(loader);
    let mut found = Vec::new();
    for (file, source) in checked.sources.iter() {
        for (class, range) in scan::classified(source.text()) {
            if class == Class::Name && index.at(file, range.start as u32).is_empty() {
                let (path, at) = (source.path().display(), source.location(range.start as u32));
                found.push(format!("{path}:{at} {}", &source.text()[range]));
            }
        }
    }
    found
}

#[test]
fn every_name_of_the_bundled_schemas_is_linked() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../schemas")).unwrap();
    let mut schemas: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    // The others are rules files, which do not stand alone.
    schemas.retain(|path| {
        let name = path.file_name().unwrap().to_str().unwrap();
        name.ends_with(".exp") && !name.contains("soundness") && !name.contains("practices")
    });
    assert!(schemas.len() > 3);
    assert_eq!(unlinked(schemas.iter().fold(Loader::new(), Loader::file)), [""; 0]);
}

#[test]
fn an_attribute_is_that_of_the_type_before_the_dot() {
    let text = "SCHEMA s;
        ENTITY a; name : STRING; next : a; END_ENTITY;
        ENTITY b; name : STRING; INVERSE holders : SET OF c FOR @part; END_ENTITY;
        ENTITY narrow SUBTYPE OF (a); SELF\\a.@next : narrow; SELF\\a.@name RENAMED @title : STRING;
        WHERE @next.@title <> SELF\\@a.@next.@name; END_ENTITY;
        TYPE either = SELECT (a, b); END_TYPE;
        ENTITY c; part : b; any : SET OF either; UNIQUE @part;
        WHERE SIZEOF(QUERY(x <* any | @x.@name = part.@name)) = 0; END_ENTITY;
        END_SCHEMA;";
    let expected = [
        "s.c.part",
        "s.a.next s.narrow.next",
        "s.a.name",
        "s.narrow.title",
        "s.narrow.next",
        "s.narrow.title",
        "s.a",
        "s.a.next",
        "s.a.name",
        "s.c.part",
        "s.c.x",
        "s.a.name s.b.name",
        "s.b.name",
    ];
    assert_eq!(links(text), expected);
}

#[test]
fn variables_hide_declarations_and_items_have_their_enumeration() {
    let text = "SCHEMA s;
        CONSTANT n : INTEGER := 1; END_CONSTANT;
        TYPE side = EXTENSIBLE ENUMERATION OF (left, right); END_TYPE;
        TYPE more = ENUMERATION BASED_ON @side WITH (top); END_TYPE;
        TYPE verdict = ENUMERATION OF (right, wrong); END_TYPE;
        ENTITY e; top : REAL; END_ENTITY;
        FUNCTION f(n : GENERIC : t; side : e) : GENERIC : @t;
          FUNCTION g : GENERIC; RETURN (@n); END_FUNCTION;
          REPEAT n := 1 TO @n; RETURN ([@n, more.@right, @right, @wrong, @side.@top, @g]); END_REPEAT;
        END_FUNCTION;
        FUNCTION h : INTEGER; RETURN (@n); END_FUNCTION;
        END_SCHEMA;";
    let expected = [
        "s.side",
        "s.f.t",
        "s.f.n",
        "s.f.n",
        "s.f.n",
        "s.side.right",
        "s.side.right s.verdict.right",
        "s.verdict.wrong",
        "s.f.side",
        "s.e.top",
        "s.f.g",
        "s.n",
    ];
    assert_eq!(links(text), expected);
}

#[test]
fn interfaces_strings_and_tags_are_linked() {
    let text = "SCHEMA parts; ENTITY long_bolt; nut : long_bolt; END_ENTITY; END_SCHEMA;
        (*\"@parts.@long_bolt.@nut\" It holds. *)
        SCHEMA shop; USE FROM @parts (@long_bolt AS @screw);
        CONSTANT home : STRING := '@PARTS.'; END_CONSTANT;
        ENTITY kit; part : @screw; (*\"@part\" One. *) WHERE
          '@PARTS.LONG_' + '@BOLT' IN TYPEOF(part);
          SIZEOF(USEDIN(part, home + '@LONG_BOLT.@NUT')) = 0;
          '@shop.is closed' <> '';
        END_ENTITY; END_SCHEMA;";
    let (parts, bolt, nut) = ("parts", "parts.long_bolt", "parts.long_bolt.nut");
    let expected = [
        parts,
        bolt,
        nut,
        parts,
        bolt,
        bolt,
        parts,
        bolt,
        "shop.kit.part",
        parts,
        bolt,
        bolt,
        nut,
        "",
    ];
    assert_eq!(links(text), expected);
}

#[test]
fn a_faulty_schema_has_an_index_of_the_rest() {
    let text = "SCHEMA s; ENTITY a; n : REAL; WHERE n + ; n > 0; END_ENTITY; TYPE t = ; END_TYPE; END_SCHEMA;";
    let (index, _) = indexed(loader(text));
    let uses = index.occurrences().iter().filter(|it| it.role == Role::Use);
    assert_eq!(
        uses.map(|it| it.span.start as usize).collect::<Vec<_>>(),
        [text.find("n > 0").unwrap()]
    );
}
