//! The parts of a figure, and their layout in a row.

use super::bars::NAME_GAP;
use super::canvas::{Anchor, Canvas, Rect, fitted};
use super::column::Column;
use super::frame::LEFT_MARGIN;
use super::legend::Key;
use super::{Bars, Map, Plot, legend};

const HEADING_HEIGHT: f64 = 19.0;

/// One part of a figure, under its heading.
#[derive(Debug, Clone)]
pub struct Panel {
    pub(super) heading: String,
    pub(super) content: Content,
}

#[derive(Debug, Clone)]
pub(super) enum Content {
    Plot(Plot),
    Bars(Bars),
    Map(Map),
}

/// What a panel can hold.
pub trait Headed {
    fn headed(self, heading: impl Into<String>) -> Panel;
}

impl Headed for Plot {
    fn headed(self, heading: impl Into<String>) -> Panel {
        Panel { heading: heading.into(), content: Content::Plot(self) }
    }
}

impl Headed for Bars {
    fn headed(self, heading: impl Into<String>) -> Panel {
        Panel { heading: heading.into(), content: Content::Bars(self) }
    }
}

impl Headed for Map {
    fn headed(self, heading: impl Into<String>) -> Panel {
        Panel { heading: heading.into(), content: Content::Map(self) }
    }
}

impl Content {
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Plot(plot) => plot.is_empty(),
            Self::Bars(bars) => bars.is_empty(),
            Self::Map(_) => false,
        }
    }

    pub fn keys(&self) -> Vec<Key> {
        match self {
            Self::Plot(plot) => plot.keys(),
            Self::Bars(bars) => bars.keys(),
            Self::Map(map) => map.keys(),
        }
    }

    pub fn columns(&self) -> Vec<Column> {
        match self {
            Self::Plot(plot) => plot.columns(),
            Self::Bars(bars) => bars.columns(),
            Self::Map(map) => map.columns(),
        }
    }
}

/// A panel's share of a row.
#[derive(Clone, Copy)]
struct Slot {
    room: Rect,
    /// The width for the names of bars.
    names: f64,
}

/// Draws panels side by side, each with the next letter, and returns where the row ends.
pub(super) fn draw_row(
    canvas: &mut Canvas,
    row: &[Panel],
    room: Rect,
    letters: &mut impl Iterator<Item = char>,
    own_legends: bool,
) -> f64 {
    let slots = slots(row, room);
    let head = |(panel, slot): (&Panel, &Slot)| {
        panel.draw_head(canvas, *slot, letters.next(), own_legends)
    };
    let top = row.iter().zip(&slots).map(head).fold(room.top, f64::max) + 6.0;
    let is_ruled = row.iter().any(|p| matches!(&p.content, Content::Bars(bars) if bars.has_rule()));
    let body = |(panel, slot): (&Panel, Slot)| {
        let room = Rect { top, bottom: top + room.height(), ..slot.room };
        match &panel.content {
            Content::Plot(plot) => plot.draw(canvas, room),
            Content::Bars(bars) => bars.draw(canvas, room, slot.names, is_ruled),
            Content::Map(map) => map.draw(canvas, room),
        }
    };
    row.iter().zip(slots).map(body).fold(top, f64::max)
}

fn slots(row: &[Panel], room: Rect) -> Vec<Slot> {
    let contents: Vec<&Content> = row.iter().map(|panel| &panel.content).collect();
    if let [Content::Bars(first), Content::Bars(second)] = contents[..]
        && first.lines_up_with(second)
    {
        let names = first.names_width();
        let middle = (room.right + names) / 2.0;
        return vec![
            Slot { room: Rect { right: middle, ..room }, names },
            Slot { room: Rect { left: middle, ..room }, names: 0.0 },
        ];
    }
    let width = room.width() / row.len() as f64;
    let slot = |(index, content): (usize, &Content)| {
        let left = width * index as f64;
        let names = if let Content::Bars(bars) = content { bars.names_width() } else { 0.0 };
        Slot { room: Rect { left, right: left + width, ..room }, names: names.min(width / 2.0) }
    };
    contents.into_iter().enumerate().map(slot).collect()
}

impl Panel {
    /// Draws the heading and any legend of its own, and returns where they end.
    fn draw_head(
        &self,
        canvas: &mut Canvas,
        slot: Slot,
        letter: Option<char>,
        own_legend: bool,
    ) -> f64 {
        let Slot { room, names } = slot;
        let left = match &self.content {
            Content::Plot(_) => room.left + LEFT_MARGIN,
            Content::Bars(_) => room.left + names + NAME_GAP,
            Content::Map(map) => map.area(room).left,
        };
        let heading = letter.map_or(String::new(), |letter| format!("({letter}) ")) + &self.heading;
        let mut bottom = room.top;
        if !heading.is_empty() {
            let heading = fitted(&heading, 0.92 * (room.right - left));
            canvas.text([left, room.top + 10.0], Anchor::Heading, &heading);
            bottom += HEADING_HEIGHT;
        }
        let keys = self.content.keys().into_iter();
        let needed = keys.filter(|key| own_legend && !key.is_labelled(&self.heading));
        legend::draw(canvas, needed, [left, room.right], bottom)
    }
}
