//! A BCF 2.1 archive, which BIM tools open as a list of issues that each select their elements.

mod topic;
mod viewpoint;

use std::collections::BTreeSet;
use std::io::{self, Cursor, Write};
use std::time::SystemTime;

use expressc_support::text::printable;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use sha2::{Digest, Sha256};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::FileReport;
use crate::knowledge::Knowledge;
use topic::Topic;
use viewpoint::Viewpoint;

const VIEWPOINT_FILE: &str = "viewpoint.bcfv";

type Xml = Writer<Vec<u8>>;

/// A topic for each broken rule of each IFC file, with the products that break it selected.
///
/// ```
/// use step_check::report::{Bcf, FileReport};
///
/// let checked = step_check::Checker::new().check("../schemas/samples/callouts.ifc")?;
/// let mut bcf = Bcf::new();
/// bcf.add(&FileReport::new("callouts.ifc", &checked));
/// assert!(bcf.to_bytes(std::time::SystemTime::now())?.starts_with(b"PK"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
pub struct Bcf {
    topics: Vec<Topic>,
    ifc_files: usize,
    other_files: Vec<String>,
}

impl Bcf {
    /// Creates an archive with no topics.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the topics of a file. One that is not IFC gets none.
    pub fn add(&mut self, report: &FileReport) {
        let prefix = &Knowledge::built_in().bcf.schema_prefix;
        let schema = report.model().map(|model| model.schema().name().to_ascii_uppercase());
        if schema.is_some_and(|name| name.starts_with(prefix)) {
            self.ifc_files += 1;
            self.topics.extend(Topic::all_of(report));
        } else {
            self.other_files.push(report.file.to_owned());
        }
    }

    pub(super) fn append(&mut self, later: Self) {
        self.topics.extend(later.topics);
        self.ifc_files += later.ifc_files;
        self.other_files.extend(later.other_files);
    }

    /// How many of the files that were added are IFC.
    pub fn ifc_files(&self) -> usize {
        self.ifc_files
    }

    /// The names of those that are not.
    pub fn other_files(&self) -> &[String] {
        &self.other_files
    }

    /// The archive, with `created` as the date of its topics.
    ///
    /// # Errors
    ///
    /// If `created` is before 1970 or after 9999, or the archive is too large for a zip file.
    pub fn to_bytes(&self, created: SystemTime) -> io::Result<Vec<u8>> {
        let date = date(created).ok_or_else(|| io::Error::other("the date is out of range"))?;
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        add_xml(&mut zip, "bcf.version", version)?;
        let mut taken = BTreeSet::new();
        for (index, topic) in self.topics.iter().enumerate() {
            // Two files may have the same name and project.
            let mut id = guid(&topic.identity);
            while !taken.insert(id.clone()) {
                id = guid(&id);
            }
            let view = topic.viewpoint.as_ref();
            let view_id = view.map(|view| guid(&format!("view of {id} {}", view.identity())));
            let ids = Ids { topic: &id, view: view_id.as_deref(), index };
            // A zip file needs no entry for a folder, but BCF's encoding guide asks for one.
            zip.add_directory(&id, SimpleFileOptions::default())?;
            add_xml(&mut zip, &format!("{id}/markup.bcf"), |xml| markup(xml, topic, ids, &date))?;
            if let Some((view, view_id)) = view.zip(ids.view) {
                let name = format!("{id}/{VIEWPOINT_FILE}");
                add_xml(&mut zip, &name, |xml| visualization(xml, view, view_id))?;
            }
        }
        Ok(zip.finish()?.into_inner())
    }
}

#[derive(Clone, Copy)]
struct Ids<'a> {
    topic: &'a str,
    /// `None` for a topic that selects nothing.
    view: Option<&'a str>,
    index: usize,
}

fn add_xml(
    zip: &mut ZipWriter<Cursor<Vec<u8>>>,
    name: &str,
    write: impl FnOnce(&mut Xml) -> io::Result<()>,
) -> io::Result<()> {
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    write(&mut xml)?;
    zip.start_file(name, SimpleFileOptions::default())?;
    zip.write_all(&xml.into_inner())
}

fn date(time: SystemTime) -> Option<String> {
    time.duration_since(SystemTime::UNIX_EPOCH).ok()?;
    let mut text = String::new();
    std::fmt::write(&mut text, format_args!("{}", humantime::format_rfc3339_seconds(time))).ok()?;
    Some(text)
}

/// A UUID of version 8 that depends only on `name`, so that a tool which imports a later report
/// recognises the topics.
fn guid(name: &str) -> String {
    let mut bytes: [u8; 32] = Sha256::digest(name).into();
    bytes[6] = bytes[6] & 0x0F | 0x80;
    bytes[8] = bytes[8] & 0x3F | 0x80;
    [0..4, 4..6, 6..8, 8..10, 10..16].map(|part| hex::encode(&bytes[part])).join("-")
}

/// An element that holds `lines`. XML has no way to write control characters, U+FFFE or U+FFFF.
fn text(xml: &mut Xml, name: &str, lines: &[impl AsRef<str>]) -> io::Result<()> {
    let lines: Vec<_> = lines.iter().map(|line| printable(line.as_ref())).collect();
    let text = lines.join("\n").replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    xml.create_element(name).write_text_content(BytesText::new(&text)).map(drop)
}

fn parent<'a>(
    xml: &mut Xml,
    name: &str,
    attributes: impl IntoIterator<Item = (&'a str, &'a str)>,
    children: impl FnOnce(&mut Xml) -> io::Result<()>,
) -> io::Result<()> {
    xml.create_element(name).with_attributes(attributes).write_inner_content(children).map(drop)
}

fn empty(xml: &mut Xml, name: &str, attribute: (&str, &str)) -> io::Result<()> {
    xml.create_element(name).with_attribute(attribute).write_empty().map(drop)
}

fn version(xml: &mut Xml) -> io::Result<()> {
    parent(xml, "Version", [("VersionId", "2.1")], |xml| text(xml, "DetailedVersion", &["2.1"]))
}

/// Elements are in the order that `markup.xsd` demands.
fn markup(xml: &mut Xml, topic: &Topic, ids: Ids, date: &str) -> io::Result<()> {
    parent(xml, "Markup", [], |xml| {
        parent(xml, "Header", [], |xml| {
            let project = topic.project.as_deref().map(|id| ("IfcProject", id));
            let attributes = project.into_iter().chain([("isExternal", "true")]);
            parent(xml, "File", attributes, |xml| text(xml, "Filename", &[&topic.file]))
        })?;
        let attributes = [("Guid", ids.topic), ("TopicType", topic.kind), ("TopicStatus", "Open")];
        parent(xml, "Topic", attributes, |xml| {
            text(xml, "Title", &[&topic.title])?;
            text(xml, "Priority", &[topic.priority])?;
            text(xml, "Index", &[ids.index.to_string()])?;
            text(xml, "Labels", &[topic.label])?;
            text(xml, "CreationDate", &[date])?;
            text(xml, "CreationAuthor", &["expressc"])?;
            text(xml, "Description", &topic.description)
        })?;
        ids.view.into_iter().try_for_each(|view| {
            let file = |xml: &mut Xml| text(xml, "Viewpoint", &[VIEWPOINT_FILE]);
            parent(xml, "Viewpoints", [("Guid", view)], file)
        })
    })
}

/// Elements are in the order that `visinfo.xsd` demands. There is no camera, as no geometry is worked out.
fn visualization(xml: &mut Xml, view: &Viewpoint, id: &str) -> io::Result<()> {
    let hints = [
        ("SpacesVisible", view.shows_spaces),
        // A space boundary is a relationship and no product, so none is ever selected.
        ("SpaceBoundariesVisible", false),
        ("OpeningsVisible", view.shows_openings),
    ];
    let hints = hints.map(|(name, is_set)| (name, if is_set { "true" } else { "false" }));
    parent(xml, "VisualizationInfo", [("Guid", id)], |xml| {
        parent(xml, "Components", [], |xml| {
            xml.create_element("ViewSetupHints").with_attributes(hints).write_empty()?;
            parent(xml, "Selection", [], |xml| {
                view.selection.iter().try_for_each(|it| empty(xml, "Component", ("IfcGuid", it)))
            })?;
            empty(xml, "Visibility", ("DefaultVisibility", "true"))
        })
    })
}
