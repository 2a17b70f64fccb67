//! A site on disk, as text.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::Path;

use express_doc::Site;

/// Each page by its path in the site.
pub struct Pages(pub BTreeMap<String, String>);

/// The values of the attribute `name` in `html`. Text has its quotes escaped, so it cannot match.
fn attributes<'h>(html: &'h str, name: &str) -> Vec<&'h str> {
    html.split(&format!(" {name}=\"")).skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

impl Pages {
    pub fn of(site: &Site<'_>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        site.write(folder.path()).unwrap();
        let entries = ["", "declarations"]
            .into_iter()
            .flat_map(|it| fs::read_dir(folder.path().join(it)).unwrap());
        let files = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
        let name = |path: &Path| {
            path.strip_prefix(folder.path()).unwrap().to_str().unwrap().replace('\\', "/")
        };
        Self(files.map(|path| (name(&path), fs::read_to_string(path).unwrap())).collect())
    }

    /// The markup of one section of a declaration's page.
    pub fn section(&self, name: &str, id: &str) -> &str {
        let page = &self.0[&format!("declarations/{name}.html")];
        let (_, rest) = page.split_once(&format!("<section id=\"{id}\">")).expect(id);
        rest.split_once("</h2>").unwrap().1.split("</section>").next().unwrap()
    }

    /// The words of that section.
    pub fn text(&self, name: &str, id: &str) -> String {
        let pieces = self
            .section(name, id)
            .split('<')
            .map(|piece| piece.split_once('>').map_or(piece, |it| it.1));
        pieces.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    }

    /// Fails on a link, in a page or in the search, that leads to no file or to no id.
    pub fn assert_links_lead_somewhere(&self) {
        let ids: BTreeMap<_, HashSet<_>> = self
            .0
            .iter()
            .map(|(path, html)| (&**path, attributes(html, "id").into_iter().collect()))
            .collect();
        let follow = |from: &str, link: &str| {
            let (file, id) =
                link.split_once('#').map_or((link, None), |(file, id)| (file, Some(id)));
            let target = match file.strip_prefix("../") {
                _ if file.is_empty() => from.to_owned(),
                Some(file) => file.to_owned(),
                None if from.starts_with("declarations/") => format!("declarations/{file}"),
                None => file.to_owned(),
            };
            let ids = ids.get(&*target).unwrap_or_else(|| panic!("{from} links to {link}"));
            assert!(id.is_none_or(|id| ids.contains(id)), "{from} links to {link}");
        };
        for (path, html) in self.0.iter().filter(|(path, _)| path.ends_with(".html")) {
            let links = [attributes(html, "href"), attributes(html, "src")].concat();
            assert!(links.len() > 3, "{path}");
            links.into_iter().filter(|&link| link != "data:,").for_each(|link| follow(path, link));
        }
        let names =
            self.0["names.js"].split_once(" = ").unwrap().1.trim_end().trim_end_matches(';');
        let names: Vec<[String; 3]> = serde_json::from_str(names).unwrap();
        assert!(names.len() + 4 >= self.0.len());
        names
            .iter()
            .for_each(|[_, _, address]| follow("index.html", &format!("declarations/{address}")));
    }
}
