//! A self-contained HTML page that shows data with a script.
//!
//! Text from users never becomes markup. It travels as JSON, and the script puts it in text nodes.

use crate::text::inert_json;

/// The CSS variables that all pages take their colours from, in light and in dark mode.
pub const COLOURS: &str = include_str!("colours.css");

/// The fixed parts of one kind of page. They follow the shared ones in `page.css` and `page.js`.
#[derive(Debug, Clone, Copy)]
pub struct Page {
    /// What the browser calls it until the script has run.
    pub title: &'static str,
    /// Its CSS.
    pub style: &'static str,
    /// Its HTML.
    pub body: &'static str,
    /// Its JavaScript, which finds the data in `page`.
    pub script: &'static str,
}

impl Page {
    /// The whole page, with `json` as its data.
    pub fn with_data(self, json: &str) -> String {
        format!(
            include_str!("page.html"),
            title = self.title,
            style = [COLOURS, include_str!("page.css"), self.style].concat(),
            body = self.body,
            // Without a `<`, nothing in the data can end its element.
            data = inert_json(json, &['<']),
            script = [include_str!("page.js"), self.script].concat(),
        )
    }
}
