//! A figure: panels in a grid, and their data.

use super::canvas::{Canvas, Rect};
use super::column::{Column, joined};
use super::frame::{LEFT_MARGIN, WIDTH};
use super::legend::Key;
use super::panel::Content;
use super::{Headed, Panel, legend, panel};

const PLOT_HEIGHT: f64 = 215.0;

#[derive(Debug, Clone)]
pub struct Figure {
    /// The stem of its files' names; never a user's text.
    pub name: String,
    pub title: String,
    /// How to read it.
    pub caption: String,
    panels: Vec<Panel>,
    per_row: usize,
    /// Whether the first panel has a row to itself.
    has_banner: bool,
}

impl Figure {
    /// A figure of those panels that hold data, two to a row, or `None` if none does.
    pub fn new(
        name: &str,
        title: &str,
        caption: impl Into<String>,
        panels: impl IntoIterator<Item = Panel>,
    ) -> Option<Self> {
        let panels: Vec<_> = panels.into_iter().filter(|panel| !panel.content.is_empty()).collect();
        let (name, title, per_row) = (name.to_owned(), title.to_owned(), panels.len().min(2));
        (per_row > 0).then(|| Self {
            name,
            title,
            caption: caption.into(),
            panels,
            per_row,
            has_banner: false,
        })
    }

    /// A figure of one plot, bar chart or map.
    pub fn of(
        name: &str,
        title: &str,
        caption: impl Into<String>,
        part: impl Headed,
    ) -> Option<Self> {
        Self::new(name, title, caption, [part.headed("")])
    }

    /// Gives each panel the whole width.
    pub fn stacked(self) -> Self {
        Self { per_row: 1, ..self }
    }

    pub fn in_one_row(self) -> Self {
        Self { per_row: self.panels.len(), ..self }
    }

    /// Gives the first panel the whole width, if that leaves no gap in the last row.
    pub fn with_banner(self) -> Self {
        Self { has_banner: self.panels.len() % 2 == 1, ..self }
    }

    pub fn svg(&self) -> String {
        let mut canvas = Canvas::new(&self.name);
        let keys: Vec<Vec<Key>> = self.panels.iter().map(|panel| panel.content.keys()).collect();
        let shares_legend = legend::can_be_shared(&keys);
        let shared = keys.into_iter().flatten().filter(|_| shares_legend);
        let mut top = 4.0 + legend::draw(&mut canvas, shared, [LEFT_MARGIN, WIDTH], 0.0);
        let mut letters = ('a'..='z').filter(|_| self.panels.len() > 1);
        let (banner, rest) = self.panels.split_at(usize::from(self.has_banner));
        let rows = banner.chunks(1).map(|row| (row, 1));
        for (row, places) in rows.chain(rest.chunks(self.per_row).map(|row| (row, self.per_row))) {
            let height = match (self.panels.len(), places) {
                (1, _) => 1.25 * PLOT_HEIGHT,
                (_, 1) => 0.7 * PLOT_HEIGHT,
                _ => PLOT_HEIGHT,
            };
            let right = WIDTH * row.len() as f64 / places as f64;
            let room = Rect { left: 0.0, right, top, bottom: top + height };
            top = panel::draw_row(&mut canvas, row, room, &mut letters, !shares_legend);
        }
        canvas.finish(&self.title, [WIDTH, top])
    }

    /// All that the figure shows. A panel's leading columns are left out where they repeat the
    /// last's.
    pub fn columns(&self) -> Vec<Column> {
        let (mut all, mut previous) = (Vec::new(), Vec::new());
        for Panel { heading, content } in &self.panels {
            let columns = content.columns();
            let repeated = columns.iter().zip(&previous).take_while(|(a, b)| a == b).count();
            let keys = if matches!(content, Content::Map(_)) { 2 } else { 1 };
            for (index, column) in columns.iter().enumerate().skip(repeated.min(keys)) {
                let heading = if index < keys { "" } else { heading };
                all.push(Column { header: joined(&[heading, &column.header]), ..column.clone() });
            }
            previous = columns;
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::chart::{Axis, Plot, Series, Style};

    fn panel(heading: &str, points: &[(f64, f64)]) -> Panel {
        let series = Series::line("a", Style::nth(0), points.iter().copied());
        Plot::new(Axis::linear("x (m)"), Axis::log("y (s)", 3), [series]).headed(heading)
    }

    #[test]
    fn only_panels_with_data_are_drawn_and_lettered() {
        let svg = |panels: Vec<Panel>| Figure::new("f", "", "", panels).map(|figure| figure.svg());
        let full = |heading| panel(heading, &[(0.0, 0.0), (1.0, f64::NAN), (2.0, 3.0)]);
        assert_eq!(svg(vec![panel("p", &[])]), None);
        let single = svg(vec![panel("p", &[]), full("q")]).unwrap();
        assert!(single.contains(">q<") && !single.contains("NaN") && !single.contains("inf"));
        assert!(svg(vec![full("p"), full("q")]).unwrap().contains(">(b) q<"));
    }

    #[test]
    fn a_style_with_two_meanings_gives_each_panel_its_legend() {
        let labelled = |label: &str| {
            let series = [("a", 0), (label, 1)]
                .map(|(label, k)| Series::line(label, Style::nth(k), [(1.0, 1.0)]));
            Plot::new(Axis::linear("x"), Axis::linear("y"), series).headed("")
        };
        let keys = |second| {
            let figure = Figure::new("f", "", "", [labelled("b"), labelled(second)]).unwrap();
            figure.svg().matches(">a<").count()
        };
        assert_eq!([keys("b"), keys("c")], [1, 2]);
    }

    #[test]
    fn the_data_give_a_shared_x_once() {
        let panels =
            [panel("p", &[(1.0, 2.0)]), panel("q", &[(1.0, 3.0)]), panel("r", &[(4.0, 5.0)])];
        let columns = Figure::new("f", "", "", panels).unwrap().columns();
        let headers: Vec<&str> = columns.iter().map(|column| column.header.as_str()).collect();
        assert_eq!(headers, ["x (m)", "p: a: y (s)", "q: a: y (s)", "x (m)", "r: a: y (s)"]);
    }
}
