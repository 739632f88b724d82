//! How much of each material lies above each element, which sets its confining stress.

use crate::site::mesh::Mesh;

/// For each element, the thickness of each region on the vertical above its centre.
pub fn overburden_thickness(mesh: &Mesh) -> Vec<Vec<f64>> {
    let centres: Vec<_> = (0..mesh.elements.len()).map(|element| mesh.centre(element)).collect();
    let mut from_left: Vec<usize> = (0..centres.len()).collect();
    from_left.sort_by(|&a, &b| centres[a][0].total_cmp(&centres[b][0]));

    // The vertical leaves a counter-clockwise element through a side that runs leftwards, and
    // enters through one that runs rightwards, so the signed heights of the crossings sum to the
    // thickness.
    let mut thickness = vec![vec![0.0; mesh.regions.len()]; centres.len()];
    for element in &mesh.elements {
        let corners = &element.nodes[..element.kind.corner_count()];
        for (side, &corner) in corners.iter().enumerate() {
            let ([x0, y0], [x1, y1]) =
                (mesh.nodes[corner], mesh.nodes[corners[(side + 1) % corners.len()]]);
            let first_at = |x: f64| from_left.partition_point(|&other| centres[other][0] < x);
            for &below in &from_left[first_at(x0.min(x1))..first_at(x0.max(x1))] {
                let [x, y] = centres[below];
                let crossing = y0 + (y1 - y0) * (x - x0) / (x1 - x0);
                thickness[below][element.region] += (x0 - x1).signum() * (crossing - y).max(0.0);
            }
        }
    }
    thickness
}
