//! Zipped and gzipped files.

use std::io::{Cursor, Read};

use crate::finding::{excerpt, list_some};
use crate::{ReadError, limits};

/// The one exchange file in a zip or gzip archive.
pub(super) fn unpack(packed: &[u8]) -> Result<Vec<u8>, ReadError> {
    if !packed.starts_with(b"PK") {
        return read_within_limit(flate2::read::MultiGzDecoder::new(packed), packed.len());
    }
    let damaged = |error: zip::result::ZipError| ReadError::Archive(error.to_string());
    let mut archive = zip::ZipArchive::new(Cursor::new(packed)).map_err(damaged)?;
    let mut files = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        // macOS adds a twin of each file, for its own attributes.
        if entry.is_file() && !name.starts_with("__MACOSX/") {
            files.push((index, name));
        }
    }
    let index = choose(files)?;
    read_within_limit(archive.by_index(index).map_err(damaged)?, packed.len())
}

fn choose(mut files: Vec<(usize, String)>) -> Result<usize, ReadError> {
    // The root of an edition 3 archive (annex A.4).
    if let Some((index, _)) = files.iter().find(|(_, name)| name == "ISO-10303.p21") {
        return Ok(*index);
    }
    if files.len() > 1 {
        let extensions = [".ifc", ".stp", ".step", ".p21"];
        files.retain(|(_, name)| extensions.iter().any(|e| name.to_ascii_lowercase().ends_with(e)));
    }
    match &files[..] {
        [(index, _)] => Ok(*index),
        [] => Err(ReadError::Archive("the archive holds no .ifc or .stp file".to_owned())),
        several => Err(ReadError::Archive(format!(
            "the archive holds several exchange files ({}); unpack it first",
            list_some(several.iter().map(|(_, name)| excerpt(name)))
        ))),
    }
}

fn read_within_limit(source: impl Read, packed_size: usize) -> Result<Vec<u8>, ReadError> {
    let limit =
        (packed_size as u64 * limits::UNZIP_RATIO).clamp(limits::UNZIPPED_SIZE, limits::FILE_SIZE);
    let mut bytes = Vec::new();
    let read = source.take(limit + 1).read_to_end(&mut bytes);
    read.map_err(|error| ReadError::Archive(error.to_string()))?;
    if bytes.len() as u64 > limit {
        return Err(ReadError::Archive(format!(
            "it unpacks to more than the limit of {limit} bytes"
        )));
    }
    Ok(bytes)
}
