//! Gathering a report's page, and the files that hold its tables and plots on their own.

use std::collections::BTreeMap;

use crate::Table;
use crate::table::escape::html;

#[derive(Default)]
pub(super) struct Page {
    body: String,
    /// Contents by path.
    files: BTreeMap<String, String>,
}

impl Page {
    /// Adds markup, which must not hold a user's text.
    pub fn markup(&mut self, markup: &'static str) {
        self.body.push_str(markup);
    }

    pub fn element(&mut self, tag: &'static str, text: &str) {
        self.body += &format!("<{tag}>{}</{tag}>\n", html(text));
    }

    pub fn table(&mut self, name: &str, table: &Table) {
        self.body += &table.to_html();
        self.file("tables/", name, "md", table.to_markdown());
        self.file("tables/", name, "csv", table.to_csv());
        self.file("tables/", name, "tex", table.to_latex());
    }

    pub fn plot(&mut self, name: &str, svg: Option<String>) {
        if let Some(svg) = svg {
            self.body += &format!("<figure>{svg}</figure>\n");
            self.file("plots/", name, "svg", svg);
        }
    }

    /// Adds a file under a name that is safe on every system and not yet taken.
    pub fn file(&mut self, folder: &str, name: &str, extension: &str, contents: String) {
        let name = safe_name(&name.to_lowercase());
        let mut path = format!("{folder}{name}.{extension}");
        let mut copy = 1;
        while self.files.contains_key(&path) {
            copy += 1;
            path = format!("{folder}{name}-{copy}.{extension}");
        }
        self.put(path, contents);
    }

    /// Adds a file whose path is known to be safe.
    pub fn put(&mut self, path: String, contents: String) {
        self.files.insert(path, contents);
    }

    pub fn into_files(mut self) -> BTreeMap<String, String> {
        let page = include_str!("page.html").replacen("<!-- body -->", &self.body, 1);
        self.files.insert("report.html".to_owned(), page);
        self.files
    }
}

/// A name for a file that is safe on every system.
pub(super) fn safe_name(name: &str) -> String {
    name.chars()
        .take(100)
        .map(|c| if c.is_ascii_alphanumeric() || c == '_' { c } else { '-' })
        .collect()
}
