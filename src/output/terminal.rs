//! Text for a terminal: headings, wrapped sentences and aligned tables.

use super::document::Block;
use super::{Detail, Document};

const WIDTH: usize = 100;
const INDENT: &str = "  ";

impl Document {
    /// Without its figures and its longer parts, and with the answer last, where the eye falls.
    pub fn summary(&self) -> String {
        let mut text = Text::default();
        if !self.title.is_empty() {
            let title = printable(&self.title);
            text.0 += &format!("{title}\n{}\n", "=".repeat(title.chars().count().min(WIDTH)));
        }
        for section in self.sections() {
            text.part(&section.heading, section.blocks.iter().filter_map(set));
        }
        text.part("Answer", self.answer().map(|paragraph| wrapped(paragraph)));
        text.0
    }
}

fn set(block: &Block) -> Option<String> {
    match block {
        Block::Text(paragraph, Detail::Summary) => Some(wrapped(paragraph)),
        Block::Table { caption, rows, detail: Detail::Summary } => {
            Some(wrapped(caption) + &aligned(rows))
        }
        Block::Text(..) | Block::Table { .. } | Block::Figure(_) => None,
    }
}

#[derive(Default)]
struct Text(String);

impl Text {
    fn part(&mut self, heading: &str, blocks: impl Iterator<Item = String>) {
        let blocks: Vec<String> = blocks.collect();
        if !blocks.is_empty() {
            let gap = if self.0.is_empty() { "" } else { "\n" };
            self.0 += &format!("{gap}{}\n{}", printable(heading), blocks.join("\n"));
        }
    }
}

fn wrapped(text: &str) -> String {
    let (mut lines, mut column) = (String::new(), 0);
    for word in printable(text).split_whitespace() {
        let length = word.chars().count();
        if column > 0 && column + 1 + length > WIDTH {
            lines.push('\n');
            column = 0;
        }
        let lead = if column == 0 { INDENT } else { " " };
        lines.extend([lead, word]);
        column += lead.len() + length;
    }
    if lines.is_empty() { lines } else { lines + "\n" }
}

/// Rows, headers included: the first column to the left, the others to the right.
fn aligned(rows: &[Vec<String>]) -> String {
    let mut lines = String::new();
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0).min(WIDTH)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let is_wide = widths.iter().map(|width| width + 3).sum::<usize>() > WIDTH;
    let gap = if is_wide { "  " } else { "   " };
    for row in rows {
        let mut line = String::new();
        for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
            let cell = printable(cell);
            line += &match column {
                0 => format!("{INDENT}{cell:<width$}"),
                _ => format!("{gap}{cell:>width$}"),
            };
        }
        lines.extend([line.trim_end(), "\n"]);
    }
    lines
}

/// A user's text must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
