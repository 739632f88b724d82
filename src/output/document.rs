//! What a run has to say, apart from how it is set. The terminal shows the summary of it, and the
//! report all of it. All text is plain, and is escaped where it is written out.

use super::chart::Figure;
use super::numbers::Rows;

#[derive(Debug, Default)]
pub struct Document {
    pub(super) title: String,
    /// Why the results must not be relied on.
    pub(super) failure: Option<String>,
    verdicts: Vec<String>,
    findings: Vec<String>,
    sections: Vec<Section>,
}

/// A part under one heading. One that stays empty is left out.
#[derive(Debug)]
pub struct Section {
    pub(super) heading: String,
    pub(super) blocks: Vec<Block>,
}

#[derive(Debug)]
pub(super) enum Block {
    Text(String, Detail),
    Table { caption: String, rows: Rows, detail: Detail },
    Figure(Figure),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// In the terminal and in the report.
    Summary,
    Report,
}

impl Document {
    pub fn new(title: &str) -> Self {
        Self { title: title.to_owned(), ..Self::default() }
    }

    /// For a run that did not converge, which then gives no answer.
    pub fn failed(self, failure: Option<String>) -> Self {
        Self { failure, ..self }
    }

    /// Adds a paragraph on whether the wall fails. These open the answer.
    pub fn verdict(&mut self, paragraph: impl Into<Option<String>>) {
        self.verdicts.extend(paragraph.into());
    }

    /// Adds one that comes before those, as the most realistic.
    pub fn headline(&mut self, paragraph: String) {
        self.verdicts.insert(0, paragraph);
    }

    /// A new section before all others.
    pub fn first_section(&mut self, heading: &str) -> &mut Section {
        self.sections.insert(0, Section { heading: heading.to_owned(), blocks: Vec::new() });
        &mut self.sections[0]
    }

    /// Adds any other paragraph to the answer.
    pub fn finding(&mut self, paragraph: impl Into<Option<String>>) {
        self.findings.extend(paragraph.into());
    }

    /// The section with this heading, which is added at the end if it is new.
    pub fn section(&mut self, heading: &str) -> &mut Section {
        let known = self.sections.iter().position(|section| section.heading == heading);
        let index = known.unwrap_or_else(|| {
            self.sections.push(Section { heading: heading.to_owned(), blocks: Vec::new() });
            self.sections.len() - 1
        });
        &mut self.sections[index]
    }

    pub(super) fn answer(&self) -> impl Iterator<Item = &String> {
        let all = self.verdicts.iter().chain(&self.findings);
        all.filter(|paragraph| self.failure.is_none() && !paragraph.is_empty())
    }

    pub(super) fn sections(&self) -> impl Iterator<Item = &Section> {
        self.sections.iter().filter(|section| !section.blocks.is_empty())
    }

    pub(super) fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.sections().flat_map(|section| &section.blocks).filter_map(|block| match block {
            Block::Figure(figure) => Some(figure),
            Block::Text(..) | Block::Table { .. } => None,
        })
    }
}

impl Section {
    pub fn text(&mut self, paragraph: impl Into<Option<String>>) -> &mut Self {
        self.blocks.extend(paragraph.into().map(|text| Block::Text(text, Detail::Summary)));
        self
    }

    /// A paragraph that only the report has room for.
    pub fn aside(&mut self, paragraph: &str) -> &mut Self {
        self.blocks.push(Block::Text(paragraph.to_owned(), Detail::Report));
        self
    }

    /// Its header comes first. A header alone adds nothing.
    pub fn table(&mut self, caption: &str, rows: Rows) -> &mut Self {
        self.table_in(Detail::Summary, caption, rows)
    }

    pub fn table_in(&mut self, detail: Detail, caption: &str, rows: Rows) -> &mut Self {
        if rows.len() > 1 {
            self.blocks.push(Block::Table { caption: caption.to_owned(), rows, detail });
        }
        self
    }

    pub fn figure(&mut self, figure: Option<Figure>) -> &mut Self {
        self.blocks.extend(figure.map(Block::Figure));
        self
    }
}

impl Detail {
    pub fn in_summary_if(is_in_summary: bool) -> Self {
        if is_in_summary { Self::Summary } else { Self::Report }
    }
}
