//! The box of a panel, with its ticks, grid and axis labels.

use super::axis::Scale;
use super::canvas::{Anchor, Canvas, Path, Pixel, Rect, fitted};
use super::style::{GREY, GRID};

/// Room for the ticks and the label of an axis.
pub const LEFT_MARGIN: f64 = 66.0;
pub const BOTTOM_MARGIN: f64 = 46.0;
/// Room for the last tick's label to overhang.
pub const RIGHT_MARGIN: f64 = 18.0;

const TICK: f64 = 4.0;

pub fn x_at(area: Rect, scale: &Scale, value: f64) -> f64 {
    area.left + scale.share(value) * area.width()
}

pub fn y_at(area: Rect, scale: &Scale, value: f64) -> f64 {
    area.bottom - scale.share(value) * area.height()
}

/// Draws ticks along a side. `at` gives the point that lies a distance outside the side at a value.
fn ticks(
    canvas: &mut Canvas,
    scale: &Scale,
    across: f64,
    anchor: Anchor,
    at: impl Fn(f64, f64) -> Pixel,
) {
    let (mut marks, mut grid) = (Path::default(), Path::default());
    let gap = if matches!(anchor, Anchor::Middle) { 14.0 } else { 7.0 };
    for tick in &scale.ticks {
        let length = if tick.label.is_some() { TICK } else { TICK / 2.0 };
        marks.line([at(tick.value, 0.0), at(tick.value, length)]);
        if let Some((text, exponent)) = &tick.label {
            grid.line([at(tick.value, 0.0), at(tick.value, -across)]);
            canvas.power(at(tick.value, gap), anchor, text, *exponent);
        }
    }
    canvas.solid(&grid, GRID, 0.7);
    canvas.solid(&marks, GREY, 0.8);
}

pub fn bottom_axis(canvas: &mut Canvas, area: Rect, scale: &Scale, label: &str) {
    let at = |value, out| [x_at(area, scale, value), area.bottom + out];
    ticks(canvas, scale, area.height(), Anchor::Middle, at);
    let label = fitted(label, area.width() + 2.0 * RIGHT_MARGIN);
    canvas.text([area.centre()[0], area.bottom + 31.0], Anchor::Middle, &label);
}

pub fn left_axis(canvas: &mut Canvas, area: Rect, scale: &Scale, label: &str) {
    let at = |value, out| [area.left - out, y_at(area, scale, value)];
    ticks(canvas, scale, area.width(), Anchor::End, at);
    let label = fitted(label, area.height() + BOTTOM_MARGIN);
    canvas.text([area.left - LEFT_MARGIN + 9.0, area.centre()[1]], Anchor::Upright, &label);
}

pub fn right_axis(canvas: &mut Canvas, area: Rect, scale: &Scale, label: &str) {
    let at = |value, out| [area.right + out, y_at(area, scale, value)];
    ticks(canvas, scale, 0.0, Anchor::Start, at);
    canvas.text([area.right + 50.0, area.centre()[1]], Anchor::Upright, label);
}

pub fn outline(canvas: &mut Canvas, area: Rect) {
    canvas.solid(&area.path(), GREY, 0.8);
}

/// Prints at about 8 pt across the text width of a journal's page.
pub(super) const WIDTH: f64 = 760.0;
