//! Horizontal bars: one row for each category, and in it one bar for each series.

use super::canvas::{Anchor, Canvas, Path, Rect, fitted, text_width};
use super::column::Column;
use super::frame::{BOTTOM_MARGIN, RIGHT_MARGIN, x_at};
use super::legend::{Key, Swatch};
use super::style::GREY;
use super::{Axis, Style, Values, frame, plot};

const BAR: f64 = 10.0;
const ROW_GAP: f64 = 10.0;
const MAX_NAME: f64 = 320.0;
pub(super) const NAME_GAP: f64 = 14.0;
/// Room above the first row for the label of a rule.
const RULE_LABEL: f64 = 16.0;

/// Alternate series are dark and pale, so that they differ in grey print too.
const OPACITIES: [f64; 2] = [1.0, 0.55];

#[derive(Debug, Clone)]
pub struct Bars {
    /// What the categories are, for the data's header.
    heading: String,
    categories: Vec<String>,
    axis: Axis,
    series: Vec<(String, Style, Vec<f64>)>,
    rule: Option<(f64, String)>,
}

impl Bars {
    pub fn new(heading: &str, categories: impl IntoIterator<Item = String>, label: &str) -> Self {
        let (heading, categories) = (heading.to_owned(), categories.into_iter().collect());
        Self { heading, categories, axis: Axis::from_zero(label), series: Vec::new(), rule: None }
    }

    /// Adds one value for each category; NaN leaves a gap.
    pub fn with(
        mut self,
        label: &str,
        style: Style,
        values: impl IntoIterator<Item = f64>,
    ) -> Self {
        let values: Vec<f64> = values.into_iter().collect();
        if values.iter().any(|value| value.is_finite()) {
            self.series.push((label.to_owned(), style, values));
        }
        self
    }

    /// Widens the axis to hold a value, so that panels can share a scale.
    pub fn holding(self, value: f64) -> Self {
        Self { axis: self.axis.holding(value), ..self }
    }

    pub fn rule_at(self, value: f64, label: &str) -> Self {
        Self { axis: self.axis.holding(value), rule: Some((value, label.to_owned())), ..self }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.series.is_empty()
    }

    pub(super) fn keys(&self) -> Vec<Key> {
        let shaded = self.series.iter().zip(OPACITIES.iter().cycle());
        shaded
            .map(|((label, style, _), &shade)| Key::new(label, *style, Swatch::Area(shade)))
            .collect()
    }

    /// The width of the categories' names.
    pub(super) fn names_width(&self) -> f64 {
        self.categories.iter().map(|name| text_width(name)).fold(0.0, f64::max).min(MAX_NAME)
    }

    /// Whether the two have the same rows, so that side by side one set of names serves both.
    pub(super) fn lines_up_with(&self, other: &Self) -> bool {
        self.categories == other.categories && self.series.len() == other.series.len()
    }

    pub(super) fn has_rule(&self) -> bool {
        self.rule.is_some()
    }

    /// Draws below `room.top`, with the names in `margin`, and returns where the panel ends.
    /// `is_ruled` leaves room for a rule's label.
    pub(super) fn draw(&self, canvas: &mut Canvas, room: Rect, margin: f64, is_ruled: bool) -> f64 {
        let row = ROW_GAP + BAR * self.series.len() as f64;
        let first = room.top + if is_ruled { RULE_LABEL } else { 0.0 };
        let bottom = first + row * self.categories.len() as f64;
        let area = Rect {
            left: room.left + margin + NAME_GAP,
            right: room.right - RIGHT_MARGIN,
            bottom,
            ..room
        };
        let values = self.series.iter().flat_map(|(_, _, values)| values).copied();
        let scale = self.axis.fit(values, (area.width() / 70.0).max(3.0));
        frame::bottom_axis(canvas, area, &scale, &self.axis.label);
        for (index, name) in self.categories.iter().enumerate().filter(|_| margin > 0.0) {
            let middle = first + row * (index as f64 + 0.5);
            canvas.text([area.left - 7.0, middle], Anchor::End, &fitted(name, margin));
        }
        let zero = x_at(area, &scale, 0.0);
        for (slot, (_, style, values)) in self.series.iter().enumerate() {
            for (index, &value) in values.iter().enumerate().filter(|(_, value)| value.is_finite())
            {
                let top = first + row * index as f64 + ROW_GAP / 2.0 + BAR * slot as f64;
                let bar = Rect {
                    left: zero,
                    right: x_at(area, &scale, value),
                    top,
                    bottom: top + BAR - 1.0,
                };
                canvas.fill(&bar.path(), style.colour, OPACITIES[slot % OPACITIES.len()]);
            }
        }
        canvas.solid(&Path::through([[zero, area.top], [zero, bottom]]), GREY, 0.8);
        if let Some((value, label)) = &self.rule {
            plot::vertical_rule(canvas, area, x_at(area, &scale, *value), label);
        }
        frame::outline(canvas, area);
        bottom + BOTTOM_MARGIN
    }

    pub(super) fn columns(&self) -> Vec<Column> {
        let names =
            Column { header: self.heading.clone(), values: Values::Text(self.categories.clone()) };
        let series = self.series.iter();
        let values =
            series.map(|(label, _, values)| Column::numbers(&[label, &self.axis.label], values));
        [names].into_iter().chain(values).collect()
    }
}
