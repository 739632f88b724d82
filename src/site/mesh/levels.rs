//! Merges levels that nearly meet, between which a mesh would have a row of slivers.

use super::Layout;
use super::layout::interfaces;

impl Layout {
    /// Moves the backfill's interfaces to the slab's top, and the ground in front to the nearest
    /// other level, where those are within `tolerance`. No layer loses half of its thickness.
    pub fn merge_levels(&mut self, tolerance: f64) {
        let Some(section) = self.section else { return };
        let (slab_top, mut top) = (section.footing().thickness, section.height);
        let levels: Vec<f64> = interfaces(&self.backfill, top).collect();
        for (index, &level) in levels.iter().enumerate() {
            let room = (top - level).min(level - levels.get(index + 1).unwrap_or(&0.0)) / 2.0;
            let merged =
                if (level - slab_top).abs() < tolerance.min(room) { slab_top } else { level };
            self.backfill[index].thickness = Some(top - merged);
            top = merged;
        }
        if let Some(last) = self.backfill.last_mut() {
            last.thickness = None;
        }
        let gap = |level: &f64| (level - self.embedment).abs();
        let others = interfaces(&self.backfill, section.height).chain([0.0, slab_top]);
        let nearest = others.min_by(|a, b| gap(a).total_cmp(&gap(b)));
        self.embedment = nearest.filter(|level| gap(level) < tolerance).unwrap_or(self.embedment);
    }
}
