//! The geometry of a site: the wall, the extent of the soil round it, and the soil's layers.

use super::{MAX_DOFS, Section};
use crate::{Error, Result};

/// The name of the wall's material and region.
pub const WALL: &str = "wall";

/// The steepest lean of a face or of the backfill that still gives well-shaped elements.
const MAX_LEAN_DEGREES: f64 = 55.0;

#[derive(Debug, Clone, PartialEq)]
pub struct Layout {
    /// `None` for a flat site, whose surface is y = 0 from x = -front to x = behind.
    pub section: Option<Section>,
    /// From the wall's base down to the model's base.
    pub depth: f64,
    /// From the toe to the left side.
    pub front: f64,
    /// From the heel to the right side.
    pub behind: f64,
    /// Radians, positive where the ground rises away from the wall.
    pub backfill_slope: f64,
    /// Height of the ground in front above the wall's base. That soil is the top foundation
    /// layer's.
    pub embedment: f64,
    /// From the level of the wall's base downwards.
    pub foundation: Vec<Layer>,
    /// From the level of the wall's top downwards. The first layer also fills the slope.
    pub backfill: Vec<Layer>,
}

/// A horizontal layer of soil.
#[derive(Debug, Clone, PartialEq)]
pub struct Layer {
    pub material: String,
    /// Not needed for the last layer, which reaches to the bottom of its stack.
    pub thickness: Option<f64>,
}

impl Layout {
    /// Refuses a geometry that cannot be meshed.
    pub fn check(&self) -> Result<()> {
        let extents = [("depth", self.depth), ("front", self.front), ("behind", self.behind)];
        if let Some((key, _)) = extents.iter().find(|(_, extent)| *extent <= 0.0) {
            return Err(Error::input("must be positive").at_key(format!("domain.{key}")));
        }
        check_layers(&self.foundation, self.depth, "foundation")?;
        let Some(section) = self.section else { return Ok(()) };
        section.check()?;
        check_layers(&self.backfill, section.height, "backfill")?;
        self.check_leans(section)?;
        self.check_clearances(section)
    }

    fn check_leans(&self, section: Section) -> Result<()> {
        let leans = [
            ("wall.back_angle", section.back_angle),
            ("domain.backfill_slope", self.backfill_slope),
        ];
        match leans.iter().find(|(_, lean)| lean.to_degrees().abs() > MAX_LEAN_DEGREES) {
            Some((key, _)) => {
                Err(Error::input(format!("the mesher takes at most {MAX_LEAN_DEGREES} degrees"))
                    .at_key(*key)
                    .with_remedy("draw the site in Gmsh and name the file in mesh.file"))
            }
            None => Ok(()),
        }
    }

    fn check_clearances(&self, section: Section) -> Result<()> {
        let refuse = |key: &str, cause: &str| Err(Error::input(cause).at_key(key));
        let [top_front, top_back] = section.stem_faces(section.height);
        if !(0.0..section.height).contains(&self.embedment) {
            return refuse("domain.embedment", "must lie between 0 and the wall's height");
        }
        if top_back >= self.behind {
            return refuse(
                "domain.behind",
                "the wall's back overhangs the right side of the model",
            );
        }
        if top_front <= -section.base_width - self.front {
            return refuse("domain.front", "the wall's front overhangs the left side of the model");
        }
        if section.height + self.far_rise(section) <= self.slope_floor(section) {
            let cause = "the ground falls below the top backfill layer within the model";
            return refuse("domain.backfill_slope", cause);
        }
        Ok(())
    }

    /// How far the backfill's surface at the right side stands above the wall's top.
    pub(super) fn far_rise(&self, section: Section) -> f64 {
        (self.behind - section.back_top()[0]) * self.backfill_slope.tan()
    }

    /// The highest level in the backfill that must stay horizontal.
    pub(super) fn slope_floor(&self, section: Section) -> f64 {
        let interface = interfaces(&self.backfill, section.height).next();
        interface.unwrap_or(0.0).max(section.footing().thickness)
    }
}

/// The levels at which one layer meets the next, from `top` downwards.
pub(super) fn interfaces(layers: &[Layer], top: f64) -> impl Iterator<Item = f64> {
    layers[..layers.len() - 1].iter().scan(top, |level, layer| {
        *level -= layer.thickness?;
        Some(*level)
    })
}

fn check_layers(layers: &[Layer], total: f64, stack: &str) -> Result<()> {
    let refuse = |cause: String| Err(Error::input(cause).at_key("domain"));
    let Some((last, upper)) = layers.split_last() else {
        return refuse(format!("the {stack} has no layer"));
    };
    if let Some(layer) = upper.iter().find(|layer| !layer.thickness.is_some_and(|t| t > 0.0)) {
        return refuse(format!("the {stack} layer `{}` needs a thickness", layer.material));
    }
    let stated: f64 = upper.iter().filter_map(|layer| layer.thickness).sum();
    if stated >= total {
        return refuse(format!(
            "the {stack} is {total} m thick, and the layers above `{}` already take {stated} m",
            last.material
        ));
    }
    match last.thickness.map(|thickness| stated + thickness) {
        Some(sum) if (sum - total).abs() > 1e-6 * total => refuse(format!(
            "the {stack} is {total} m thick, but its layers add up to {sum} m; \
             leave out the last thickness to let that layer take the rest"
        )),
        _ => Ok(()),
    }
}

/// Refuses a model past [`MAX_UNKNOWNS`].
pub fn check_dofs(dofs: f64) -> Result<()> {
    if dofs <= MAX_DOFS as f64 {
        return Ok(());
    }
    let count = if dofs < 1e12 { format!("{dofs:.0}") } else { format!("{dofs:.1e}") };
    Err(Error::input(format!(
        "the mesh would have about {count} degrees of freedom, past the limit of {MAX_DOFS}"
    )))
}

/// The extents in front and behind that hold all that a wall disturbs nearby: its active wedge, and
/// the soil at its toe. A slope goes on for longer.
pub fn near_field(section: Option<&Section>, depth: f64, backfill_slope: f64) -> [f64; 2] {
    let Some(section) = section else { return [depth / 4.0; 2] };
    let [top_front, top_back] = section.stem_faces(section.height);
    let overhangs = [-section.base_width - top_front, top_back].map(|overhang| overhang.max(0.0));
    let behind = if backfill_slope > 0.0 { 3.0 } else { 4.0 / 3.0 };
    [overhangs[0] + section.height / 2.0, overhangs[1] + behind * section.height]
}

#[cfg(test)]
pub(super) mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::site::mesh::{BaseGrading, Edge, Grading, Site, Sizing, Slab, polygon};

    fn layer(material: &str, thickness: Option<f64>) -> Layer {
        Layer { material: material.into(), thickness }
    }

    pub fn reference_wall() -> Layout {
        let section =
            Section { height: 6.0, top_width: 0.5, base_width: 3.57, back_angle: 0.0, slab: None };
        Layout {
            section: Some(section),
            depth: 18.0,
            front: 24.0,
            behind: 24.0,
            backfill_slope: 0.0,
            embedment: 0.0,
            foundation: vec![layer("foundation", None)],
            backfill: vec![layer("backfill", None)],
        }
    }

    pub fn uniform(size: f64, order: usize) -> Sizing {
        Sizing { size, by_material: Vec::new(), order, grading: None }
    }

    pub fn length(site: &Site, edges: &[Edge]) -> f64 {
        edges.iter().map(|&edge| site.mesh.edge_length(edge)).sum()
    }

    pub fn area_of(site: &Site, material: &str) -> f64 {
        let mesh = &site.mesh;
        let inside = |&element: &usize| mesh.regions[mesh.elements[element].region] == material;
        (0..mesh.elements.len()).filter(inside).map(|element| mesh.area(element)).sum()
    }

    prop_compose! {
        fn sections()(
            height in 3.0..10.0, base_width in 2.0..6.0, back_angle in -0.15..0.15,
            top_width in prop_oneof![Just(0.0), 0.2..1.0],
            slab in proptest::option::of((0.3..0.9, prop_oneof![Just(0.0), 0.1..0.7], 0.3..1.0)),
        ) -> Section {
            let slab = slab.map(|(thickness, toe_length, heel_length)| {
                Slab { thickness, toe_length, heel_length }
            });
            Section { height, top_width, base_width, back_angle, slab }
        }
    }

    prop_compose! {
        fn layouts()(
            section in sections(), depth in 4.0..15.0, front in 5.0..20.0, behind in 5.0..20.0,
            backfill_slope in prop_oneof![Just(0.0), -0.03..0.5],
            embedment in prop_oneof![Just(0.0), 0.2..2.0], crust in 0.5..3.5, fill in 1.0..2.0,
        ) -> Layout {
            Layout {
                section: Some(section), depth, front, behind, backfill_slope, embedment,
                foundation: vec![layer("crust", Some(crust)), layer("rock", None)],
                backfill: vec![layer("topsoil", Some(fill)), layer("fill", None)],
            }
        }
    }

    prop_compose! {
        fn sizings()(size in 0.8..3.0, order in 1..=2usize, graded: bool) -> Sizing {
            let grading = graded.then_some(Grading {
                near_wall: 0.6, growth: 1.4, smallest: 0.05, stretch: 0.0, at_base: None,
            });
            Sizing { size, by_material: vec![("crust".into(), 0.7 * size)], order, grading }
        }
    }

    /// The outline of the whole model, drawn without the mesher.
    fn outline(layout: &Layout, wall: Section) -> Vec<[f64; 2]> {
        let (toe, slab_top) = (-wall.base_width, wall.footing().thickness);
        let (left, ground) = (toe - layout.front, layout.embedment);
        let front_at = |y: f64| [wall.stem_faces(y)[0], y];
        let far_top =
            wall.height + (layout.behind - wall.back_top()[0]) * layout.backfill_slope.tan();
        let mut corners =
            vec![[left, ground], [left, -layout.depth], [layout.behind, -layout.depth]];
        corners.extend([[layout.behind, far_top], wall.back_top(), front_at(wall.height)]);
        corners.push(front_at(ground.max(slab_top)));
        if ground < slab_top {
            corners.extend([[toe, slab_top], [toe, ground]]);
        }
        corners
    }

    fn perimeter(path: &[[f64; 2]]) -> f64 {
        path.windows(2).map(|side| polygon::distance(side[0], side[1])).sum()
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
        })]

        #[test]
        fn a_mesh_fills_its_outline_and_conforms(layout in layouts(), sizing in sizings()) {
            let site = layout.mesh(&sizing).unwrap();
            let (mesh, section) = (&site.mesh, layout.section.unwrap());
            let mut outline = outline(&layout, section);
            let area: f64 = mesh.regions.iter().map(|name| area_of(&site, name)).sum();
            prop_assert!((area - polygon::area(&outline)).abs() < 1e-8);
            prop_assert!((area_of(&site, WALL) - polygon::area(&section.polygon())).abs() < 1e-9);
            let rock = layout.depth - layout.foundation[0].thickness.unwrap();
            prop_assert!((area_of(&site, "rock") - rock * length(&site, &site.base)).abs() < 1e-8);
            prop_assert_eq!(mesh.first_tangled(), None);

            // A hanging node or a crack would add free edges inside the outline.
            let free = crate::site::mesh::adjacency::Adjacency::new(mesh).unwrap().free_edges();
            outline.push(outline[0]);
            prop_assert!((length(&site, &free) - perimeter(&outline)).abs() < 1e-8);

            for (index, element) in mesh.elements.iter().enumerate() {
                let limit = sizing.largest_in(&mesh.regions[element.region]);
                prop_assert!(mesh.longest_edge(index) <= limit * (1.0 + 1e-9));
            }
            let estimate = layout.estimate_dofs(&sizing).unwrap();
            prop_assert!((estimate / site.dofs() as f64 - 1.0).abs() < 0.15);
        }

        #[test]
        fn the_wall_is_found_in_its_mesh(layout in layouts(), sizing in sizings()) {
            let site = layout.mesh(&sizing).unwrap();
            let (wall, section) = (site.wall.as_ref().unwrap(), layout.section.unwrap());
            let corners = [[0.0, 0.0], [-section.base_width, 0.0], section.back_top()];
            for (node, corner) in [wall.heel, wall.toe, wall.top].into_iter().zip(corners) {
                prop_assert!(polygon::distance(site.mesh.nodes[node], corner) < 1e-9);
            }
            let polygon = section.polygon();
            let top = polygon.iter().position(|&corner| corner == section.back_top()).unwrap();
            prop_assert!((length(&site, &wall.back) - perimeter(&polygon[..=top])).abs() < 1e-9);
            prop_assert!((length(&site, &wall.base) - section.base_width).abs() < 1e-9);
            prop_assert!((length(&site, &site.left) - layout.depth - layout.embedment).abs() < 1e-9);
            if let Some(grading) = sizing.grading {
                prop_assert!(site.mesh.edge_length(wall.back[0]) <= grading.smallest);
                prop_assert!(site.mesh.edge_length(wall.base[0]) <= grading.smallest);
            }
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 48, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Default::default()
        })]

        #[test]
        fn every_section_has_thin_rows_and_columns_at_toe_and_heel(mut layout in layouts()) {
            let at_base = Some(BaseGrading { size: 0.1, growth: 1.3 });
            let grading = Grading {
                near_wall: 0.8, growth: 1.1, smallest: f64::INFINITY, stretch: 0.0, at_base,
            };
            layout.merge_levels(0.03);
            let site = layout.mesh(&Sizing { grading: Some(grading), ..uniform(1.2, 1) }).unwrap();
            let (mesh, wall) = (&site.mesh, site.wall.as_ref().unwrap());
            let area: f64 = mesh.regions.iter().map(|name| area_of(&site, name)).sum();
            let outline = outline(&layout, layout.section.unwrap());
            prop_assert!((area - polygon::area(&outline)).abs() < 1e-8);
            for (index, element) in mesh.elements.iter().enumerate() {
                let is_at_corner = element.nodes.iter().any(|&n| n == wall.toe || n == wall.heel);
                if is_at_corner && mesh.centre(index)[1] < 0.0 {
                    prop_assert!((0.05..0.17).contains(&mesh.longest_edge(index)));
                }
            }
        }
    }

    #[test]
    fn a_flat_site_is_a_plain_grid() {
        let site = Layout { section: None, ..reference_wall() }.mesh(&uniform(2.0, 2)).unwrap();
        assert_eq!((site.mesh.elements.len(), site.mesh.nodes.len()), (24 * 9, 49 * 19));
        assert_eq!((site.left.len(), site.right.len(), site.wall), (9, 9, None));
    }

    #[test]
    fn an_absurd_size_is_refused_before_any_work() {
        for size in [0.01, 1e-300] {
            let error = reference_wall().mesh(&uniform(size, 1)).unwrap_err();
            assert_eq!(error.key(), Some("mesh.element_size"));
        }
    }
}
