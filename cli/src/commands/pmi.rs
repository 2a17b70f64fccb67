//! `expressc pmi`: the dimensions, tolerances and annotations of a STEP file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use expressc_support::text::printable;
use step_check::{Content, OutputError, Outputs};
use step_runtime::console::Status;

use crate::error::Result;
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
        let mut outputs = Outputs::new();
        outputs.protect([&self.file]);
        let mut claim = |flag, path: &Path| outputs.claim(flag, path, Content::Report);
        let table = self.csv.as_ref().map(|path| claim("--csv", path)).transpose()?;
        let page = self.html.as_ref().map(|path| claim("--html", path)).transpose()?;

        let input = jobs::read(&self.file, self.reading.encoding)?;
        let pmi = step_pmi::Pmi::from_input(&input);
        let name = self.file.display().to_string();

        let mut files = Vec::new();
        files.extend(table.map(|table| (table, pmi.to_csv())));
        files.extend(page.map(|page| (page, pmi.to_html(&name))));
        if let Some(folder) = &self.svg {
            let mut taken = BTreeSet::new();
            for picture in pmi.pictures() {
                let path = picture_path(folder, &picture.name, &mut taken);
                files.push((claim("--svg", &path)?, picture.to_svg()));
            }
            std::fs::create_dir_all(folder)
                .map_err(|cause| OutputError::Write { path: folder.clone(), cause })?;
        }
        files.iter().try_for_each(|(file, text)| outputs.write(file, text))?;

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
