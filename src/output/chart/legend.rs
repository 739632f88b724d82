//! The legend above a figure or one of its panels.

use std::collections::HashSet;

use super::Style;
use super::canvas::{Anchor, Canvas, Path, Rect, fitted, text_width};
use super::frame::WIDTH;

const LINE_HEIGHT: f64 = 19.0;
const SWATCH_WIDTH: f64 = 28.0;

/// How a series is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Swatch {
    Line,
    MarkedLine,
    Marker,
    /// Filled with this opacity.
    Area(f64),
}

/// An entry of the legend.
#[derive(Debug, Clone, PartialEq)]
pub struct Key {
    label: String,
    style: Style,
    swatch: Swatch,
}

impl Key {
    pub fn new(label: &str, style: Style, swatch: Swatch) -> Self {
        Self { label: fitted(label, WIDTH / 2.0), style, swatch }
    }

    pub fn is_labelled(&self, label: &str) -> bool {
        self.label == label
    }

    fn draw(&self, canvas: &mut Canvas, [left, y]: [f64; 2]) {
        let (right, Style { colour, dash, marker, width }) = (left + SWATCH_WIDTH, self.style);
        if let Swatch::Area(opacity) = self.swatch {
            let patch = Rect { left: left + 8.0, right, top: y - 5.0, bottom: y + 5.0 };
            canvas.fill(&patch.path(), colour, opacity);
        }
        if matches!(self.swatch, Swatch::Line | Swatch::MarkedLine) {
            canvas.stroke(&Path::through([[left, y], [right, y]]), colour, width, dash);
        }
        if matches!(self.swatch, Swatch::Marker | Swatch::MarkedLine) {
            let mut mark = Path::default();
            mark.shape([left + SWATCH_WIDTH / 2.0, y], marker);
            canvas.fill(&mark, colour, 1.0);
        }
        canvas.text([right + 6.0, y], Anchor::Start, &self.label);
    }
}

/// Whether a label has the same look in every panel, and a look the same label.
pub fn can_be_shared(panels: &[Vec<Key>]) -> bool {
    let agree = |a: &Key, b: &Key| match a.label == b.label {
        _ if a.label.is_empty() || b.label.is_empty() => true,
        true => a.style.colour == b.style.colour,
        false => (a.style, a.swatch) != (b.style, b.swatch),
    };
    panels.iter().enumerate().all(|(index, keys)| {
        let earlier = || panels[..index].iter().flatten();
        keys.iter().all(|key| earlier().all(|other| agree(key, other)))
    })
}

/// Draws each labelled series once, in columns if one line is too short, and returns where it ends.
pub fn draw(
    canvas: &mut Canvas,
    all: impl Iterator<Item = Key>,
    [start, end]: [f64; 2],
    top: f64,
) -> f64 {
    let mut seen = HashSet::new();
    let keys: Vec<Key> =
        all.filter(|key| !key.label.is_empty() && seen.insert(key.label.clone())).collect();
    let width = |key: &Key| SWATCH_WIDTH + text_width(&key.label) + 20.0;
    let wraps = start + keys.iter().map(width).sum::<f64>() > end;
    let column = keys.iter().map(width).fold(0.0, f64::max);
    let (mut left, mut bottom) = (end, top);
    for key in &keys {
        let width = if wraps { column } else { width(key) };
        if left + width > end {
            (left, bottom) = (start, bottom + LINE_HEIGHT);
        }
        key.draw(canvas, [left, bottom - LINE_HEIGHT / 2.0]);
        left += width;
    }
    bottom
}
