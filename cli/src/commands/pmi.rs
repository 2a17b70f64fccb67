//! `expressc pmi`: the dimensions, tolerances and annotations of a STEP file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use expressc_support::files;
use expressc_support::text::printable;
use step_runtime::console::Status;

use crate::destination;
use crate::error::{Error, Result};
use crate::jobs;
use crate::output::{Format, Output};
use crate::reading::Reading;

const EXAMPLES: &str = "\
Examples:
  expressc pmi part.stp
  expressc pmi part.stp --csv characteristics.csv --svg pictures --html part.html";

/// The most characters of a view's name that go into the name of its picture.
const NAME_LENGTH: usize = 60;

/// List and draw the dimensions, tolerances and annotations of a STEP file
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Pmi {
    /// A file of AP203's edition 2, AP214 or AP242
    file: PathBuf,

    /// Also write the table for a spreadsheet
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,

    /// Also write a picture of each saved view, or of each plane, in this folder
    #[arg(long, value_name = "DIR")]
    svg: Option<PathBuf>,

    /// Also write a web page with the part in 3D beside the table
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,
}

impl Pmi {
    pub fn run(&self, output: Output) -> Result<Status> {
        let input = jobs::read(&self.file, self.reading.encoding)?;
        let pmi = step_pmi::Pmi::from_input(&input);
        let name = self.file.display().to_string();

        let mut files = Vec::new();
        files.extend(self.csv.clone().map(|path| (path, pmi.to_csv())));
        files.extend(self.html.clone().map(|path| (path, pmi.to_html(&name))));
        if let Some(folder) = &self.svg {
            std::fs::create_dir_all(folder)
                .map_err(|cause| Error::Write { path: folder.clone(), cause })?;
            let mut taken = BTreeSet::new();
            let pictures = pmi.pictures().into_iter();
            files.extend(
                pictures.map(|it| (picture_path(folder, &it.name, &mut taken), it.to_svg())),
            );
        }
        files.iter().try_for_each(|(path, _)| destination::refuse_input(path, [&self.file]))?;
        for (path, text) in files {
            files::replace_with(&path, text).map_err(|cause| Error::Write { path, cause })?;
        }

        output.write(&match output.format {
            Format::Text => format!("{}{}: {}\n", pmi.to_table(), printable(&name), pmi.summary()),
            Format::Json => pmi.to_json_lines(&name),
        })?;
        Ok(Status::Clean)
    }
}

/// A view's name is the file's own text, so it may be a path, or that of another view.
fn picture_path(folder: &Path, view: &str, taken: &mut BTreeSet<String>) -> PathBuf {
    let safe = |it: char| if it.is_alphanumeric() || it == '_' { it } else { '-' };
    let stem: String = view.chars().take(NAME_LENGTH).map(safe).collect();
    let mut names = (1..).map(|number| match number {
        1 => format!("{stem}.svg"),
        _ => format!("{stem}-{number}.svg"),
    });
    // Some file systems ignore letter case.
    folder.join(names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default())
}
