//! Between the addresses of the protocol and paths.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'_').remove(b'-').remove(b'~');

/// The file that `uri` names. A document that is no file, such as `untitled:1`, gets its address for
/// a path, which is not absolute.
pub fn path_of(uri: &Uri) -> PathBuf {
    let Some(rest) = uri.as_str().strip_prefix("file:") else { return uri.as_str().into() };
    let local = ["///", "//localhost/"]
        .iter()
        .find_map(|host| Some(&rest[rest.starts_with(host).then(|| host.len() - 1)?..]));
    let path = percent_decode_str(local.unwrap_or(rest)).decode_utf8_lossy();
    match path.as_bytes() {
        // Editors differ in the case of a drive letter.
        [b'/', drive, b':', ..] if cfg!(windows) => {
            format!("{}{}", char::from(drive.to_ascii_uppercase()), &path[2..]).into()
        }
        _ => path.into_owned().into(),
    }
}

/// The inverse of [`path_of`].
pub fn uri_of(path: &Path) -> Option<Uri> {
    let mut text = path.to_str()?.to_owned();
    if !path.is_absolute() {
        return text.parse().ok();
    }
    if cfg!(windows) {
        text = text.replace('\\', "/");
    }
    let slashes = if text.starts_with("//") {
        ""
    } else if text.starts_with('/') {
        "//"
    } else {
        "///"
    };
    format!("file:{slashes}{}", percent_encode(text.as_bytes(), ESCAPED)).parse().ok()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn any_spelling_of_an_address_gives_the_same_path() {
        let path = Path::new("/café au lait/#1+2.exp");
        for uri in [
            "file:///caf%C3%A9%20au%20lait/%231%2B2.exp",
            "file://localhost/caf%c3%a9%20au%20lait/%231+2.exp",
        ] {
            assert_eq!(path_of(&uri.parse().unwrap()), path);
        }
        assert_eq!(path_of(&uri_of(path).unwrap()), path);
        let untitled = "untitled:Untitled-1".parse().unwrap();
        assert_eq!(uri_of(&path_of(&untitled)), Some(untitled));
    }
}
