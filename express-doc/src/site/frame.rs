//! What is round every page, and the pieces that all pages are made of.

use expressc_support::text::printable_lines;
use maud::{DOCTYPE, Markup, html};

use super::{Site, folder};

/// A longer list is folded.
const LONGEST_OPEN_LIST: usize = 40;

/// Chromium gives each file an origin of its own, so `'self'` is not enough there.
const POLICY: &str =
    "default-src 'none'; style-src 'self' file:; script-src 'self' file:; img-src data:";

impl Site<'_> {
    /// A whole page. `root` is the way from it to the front page's folder.
    pub(super) fn frame(&self, title: &str, root: &str, content: Markup) -> Markup {
        html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="generator" content=(folder::MARK);
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    title { (title) }
                    link rel="icon" href="data:,";
                    link rel="stylesheet" href={ (root) "site.css" };
                    script defer src={ (root) "search.js" } {}
                }
                body {
                    a.skip href="#content" { "Skip to the content" }
                    header {
                        a.home href={ (root) "index.html" } { (self.all.schema_name()) }
                        // The script shows it, since it does nothing without one.
                        form #search role="search" data-root=(root) hidden {
                            input #query type="search" role="combobox" autocomplete="off"
                                autocapitalize="off" spellcheck="false" placeholder="Search names ( / )"
                                aria-label="Search names" aria-autocomplete="list"
                                aria-controls="results" aria-expanded="false";
                            div #results role="listbox" aria-label="Results" hidden {}
                            output #count aria-live="polite" {}
                        }
                    }
                    main #content tabindex="-1" { (content) }
                }
            }
        }
    }
}

/// A part of a page, which its table of contents lists.
pub struct Section {
    pub id: &'static str,
    pub title: &'static str,
    pub content: Markup,
}

/// The `sections` that have any content, after a table of them.
pub fn sections(mut sections: Vec<Section>) -> Markup {
    sections.retain(|section| !section.content.0.is_empty());
    html! {
        @if sections.len() > 2 {
            nav aria-label="On this page" {
                @for Section { id, title, .. } in &sections { a href={ "#" (id) } { (title) } " " }
            }
        }
        @for Section { id, title, content } in &sections {
            section id=(id) { h2 { (title) } (content) }
        }
    }
}

/// A name that, if it is long, can be wrapped after an underscore or a dot.
pub fn breakable(name: &str) -> Markup {
    const LONGEST_UNBROKEN: usize = 32;
    html! {
        @if name.len() <= LONGEST_UNBROKEN {
            (name)
        } @else {
            @for (at, word) in name.split_inclusive(['_', '.']).enumerate() {
                @if at > 0 { wbr; }
                (word)
            }
        }
    }
}

/// A remark, as paragraphs of plain text.
pub fn remark(text: Option<&str>) -> Markup {
    html! {
        @for paragraph in text.into_iter().flat_map(|text| text.split("\n\n")) {
            p.remark { (printable_lines(paragraph)) }
        }
    }
}

/// A list of names under an optional `title`; nothing if there are none.
pub fn names(title: Option<&str>, all: &[Markup]) -> Markup {
    let list = |part: &[Markup]| html! { ul.names { @for name in part { li { (name) } } } };
    let shown = if all.len() > LONGEST_OPEN_LIST { LONGEST_OPEN_LIST / 2 } else { all.len() };
    html! {
        @if !all.is_empty() {
            @if let Some(title) = title { h3 { (title) } }
            (list(&all[..shown]))
            @if shown < all.len() {
                details { summary { (all.len() - shown) " more" } (list(&all[shown..])) }
            }
        }
    }
}
