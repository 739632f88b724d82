use std::path::Path;

use rand::{Rng, SeedableRng};

use super::{MshFile, to_msh};
use crate::site::mesh::layout::tests::{area_of, length, reference_wall, uniform};
use crate::site::mesh::{Site, WALL, polygon};

const MATERIALS: [&str; 3] = [WALL, "foundation", "backfill"];
const CANTILEVERS: [&str; 4] =
    ["linear-22", "quadratic-22-binary", "serendipity-41", "partitioned-41-binary"];

fn bytes_of(path: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn cantilever(name: &str) -> Vec<u8> {
    bytes_of(&format!("tests/data/meshes/{name}.msh"))
}

fn site_of(bytes: &[u8]) -> crate::Result<Site> {
    Ok(MshFile::parse(bytes)?.to_site(&MATERIALS, 1.0)?.0)
}

fn coarse_site() -> Site {
    reference_wall().mesh(&uniform(3.0, 1)).unwrap()
}

fn refusal(text: &str) -> String {
    site_of(text.as_bytes()).unwrap_err().to_string()
}

fn assert_corners(site: &Site, toe: f64, top: [f64; 2]) {
    let wall = site.wall.as_ref().unwrap();
    for (node, expected) in [(wall.heel, [0.0, 0.0]), (wall.toe, [toe, 0.0]), (wall.top, top)] {
        assert!(polygon::distance(site.mesh.nodes[node], expected) < 1e-9);
    }
}

#[test]
fn every_format_gives_the_cantilever_that_was_drawn() {
    for name in CANTILEVERS {
        let (site, warnings) =
            MshFile::parse(&cantilever(name)).unwrap().to_site(&MATERIALS, 1.0).unwrap();
        assert_eq!(
            warnings.iter().map(|w| w.code.as_str()).collect::<Vec<_>>(),
            ["mesh-mirrored", "ungraded-corners"]
        );
        assert_corners(&site, -3.0, [-2.0, 4.0]);
        let wall = site.wall.as_ref().unwrap();
        let parts = [&wall.back, &wall.base, &site.base, &site.left, &site.right];
        for (edges, expected) in parts.into_iter().zip([6.0, 3.0, 18.0, 5.5, 10.0]) {
            assert!((length(&site, edges) - expected).abs() < 1e-9, "{name}");
        }
        assert!((area_of(&site, WALL) - 3.25).abs() < 1e-9);
        assert_eq!(Site::from_blocks(site.mesh.clone()).unwrap(), site, "{name}");
        assert_eq!(site.mesh.first_tangled(), None);
    }
}

#[test]
fn the_example_meshes_hold_the_example_walls() {
    for (name, height, width) in [("reference-wall", 6.0, 3.57), ("woodland-hills", 5.0, 2.99)] {
        let file = MshFile::parse(&bytes_of(&format!("meshes/{name}.msh"))).unwrap();
        let (site, warnings) = file.to_site(&MATERIALS, 1.0).unwrap();
        assert_eq!(warnings, []);
        assert_corners(&site, -width, [0.0, height]);
        assert!((area_of(&site, WALL) - height * (width + 0.5) / 2.0).abs() < 1e-9);
    }
}

#[test]
fn a_written_site_reads_back() {
    for order in [1, 2] {
        let site = coarse_site().with_order(order);
        let again = site_of(to_msh(&site).as_bytes()).unwrap();
        let corners = |site: &Site| -> Vec<_> {
            (0..site.mesh.elements.len()).map(|element| site.mesh.corners(element)).collect()
        };
        assert_eq!((corners(&again), again.dofs()), (corners(&site), site.dofs()));
        assert_eq!((again.base, again.left, again.right), (site.base, site.left, site.right));
    }
}

#[test]
fn text_encodings_and_line_endings_do_not_matter() {
    let clean = cantilever("linear-22");
    let windows = format!("\u{feff}{}", String::from_utf8_lossy(&clean).replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for variant in [windows.as_bytes(), &utf16] {
        assert_eq!(MshFile::parse(variant).unwrap(), MshFile::parse(&clean).unwrap());
    }
}

#[test]
fn a_missing_group_is_named_beside_those_found() {
    let text = to_msh(&coarse_site());
    for name in ["base", "right", "wall", "backfill"] {
        let message = refusal(&text.replace(&format!("\"{name}\""), "\"other\""));
        assert!(message.contains(name) && message.contains("`other`"), "{message}");
        assert!(message.contains("`foundation`") && message.contains("`left`"), "{message}");
    }
}

#[test]
fn unsound_meshes_are_refused_with_their_cause() {
    let refusal_after = |damage: fn(&mut Site)| {
        let mut site = coarse_site();
        damage(&mut site);
        refusal(&to_msh(&site))
    };
    fn detach(site: &mut Site, element: usize, corners: usize) {
        for corner in 0..corners {
            let point = site.mesh.nodes[site.mesh.elements[element].nodes[corner]];
            site.mesh.elements[element].nodes[corner] = site.mesh.add_node(point);
        }
    }
    assert!(refusal_after(|site| site.mesh.nodes[25][0] += 4.0).contains("tangled"));
    assert!(refusal_after(|site| site.mesh.nodes[25][1] += 12.0).contains("tangled"));
    assert!(refusal_after(|site| detach(site, 25, 4)).contains("is not joined"));
    assert!(refusal_after(|site| detach(site, 25, 1)).contains("crack"));
    assert!(refusal_after(|site| site.right.truncate(6)).contains("`right` leaves out"));
    assert!(refusal_after(|site| site.mesh.nodes[0][0] -= 1.0).contains("not vertical"));
    let text = to_msh(&coarse_site());
    assert!(refusal(&text.replacen(" -18 0\n", " -18 1\n", 1)).contains("3D"));
    assert!(refusal(&text.replace("2.2 0 8", "4 0 8")).contains("version 4 "));
    assert!(refusal("Point(1) = {0, 0, 0};").contains("gmsh -2"));
}

#[test]
fn every_truncation_is_refused() {
    for bytes in CANTILEVERS.map(cantilever) {
        let end = bytes.windows(12).position(|window| window == b"$EndElements").unwrap();
        for length in (0..end + 11).step_by(37) {
            assert!(MshFile::parse(&bytes[..length]).is_err());
        }
    }
}

#[test]
fn mutated_files_give_a_sound_site_or_an_error() {
    let mut rng = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(4);
    let mut below = |limit: usize| rng.next_u32() as usize % limit;
    let splices: [&[u8]; 6] = [b"", b"-", b"9999999999999", b" 0 ", b"nan", &[0xff; 8]];
    let mut refused = 0;
    for clean in CANTILEVERS.map(cantilever) {
        for _ in 0..1500 {
            let (mut bytes, at) = (clean.clone(), below(clean.len() - 8));
            match below(3) {
                0 => bytes[at] = below(256) as u8,
                1 => bytes[at] = b'0' + below(10) as u8,
                _ => drop(bytes.splice(at..at + below(9), splices[below(6)].iter().copied())),
            }
            let _ = MshFile::parse(&bytes).and_then(|file| file.check_body());
            match site_of(&bytes) {
                Ok(site) => assert_eq!(site.mesh.first_tangled(), None),
                Err(error) => {
                    assert_eq!(error.kind(), crate::ErrorKind::BadInput);
                    refused += 1;
                }
            }
        }
    }
    assert!(refused > 1000);
}
