//! Zipped and gzipped files.

use std::io::{Cursor, Write};

use step_runtime::{Input, limits};

use crate::support::{codes, file, read, readable};

fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn the_one_exchange_file_is_found() {
    let text = &file("#1=V();")[..];
    for packed in [
        gzip(text),
        zip(&[("model", text)]),
        zip(&[("read me.txt", b"hello"), ("a/B.IFC", text), ("__MACOSX/a/._B.IFC", b"")]),
        zip(&[("part.stp", b""), ("ISO-10303.p21", text)]),
    ] {
        let model = read(packed);
        assert_eq!((readable(&model), codes(&model)), ("#1=V();".into(), vec![]));
    }
}

#[test]
fn a_bad_archive_is_refused_with_its_cause() {
    let text = &file("#1=V();")[..];
    let bomb = gzip(&[b' '; 1 << 20]).repeat((limits::UNZIPPED_SIZE >> 20) as usize + 1);
    for (packed, cause) in [
        (zip(&[]), "holds no"),
        (zip(&[("a.ifc", text), ("b.ifc", text)]), "several exchange files (a.ifc, b.ifc)"),
        (zip(&[("a.ifcxml", b"<?xml?>")]), "XML"),
        (zip(&[("a.ifc", text)])[..60].to_vec(), "cannot unpack"),
        (gzip(text)[..60].to_vec(), "cannot unpack"),
        (bomb, "more than the limit"),
    ] {
        let message = Input::new(packed).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
