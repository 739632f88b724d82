//! Gmsh files and the built-in mesher's sites, from the file to the responses.

use serde_json::{Value, json};

use crate::harness::{Scratch, example, number, project};

const RESPONSES: [&str; 8] = [
    "top_displacement",
    "middle_displacement",
    "heel_displacement",
    "toe_displacement",
    "thrust",
    "thrust_moment",
    "base_shear",
    "base_normal",
];

/// The reference wall's rms values from an independent solver, extrapolated to zero element size.
const LINEAR: [f64; 8] = [0.01409, 0.01289, 0.01167, 0.01159, 330.5e3, 476.7e3, 408.5e3, 220.2e3];
const SOFTENED: [f64; 8] = [0.03339, 0.03212, 0.03083, 0.03080, 95.8e3, 52.5e3, 119.8e3, 47.3e3];

const VISCOELASTIC: &str = "boundaries.sides=viscoelastic";
const ONLY_LINEAR: [&str; 2] = ["analysis.soil=[\"linear\"]", "analysis.uncertainty=[]"];

fn rms(results: &Value, soil: &str) -> [f64; 8] {
    RESPONSES.map(|name| number(results, &format!("analyses.{soil}.responses.{name}.rms")))
}

/// `tolerances` are for displacements and for forces.
#[track_caller]
fn assert_near(found: [f64; 8], expected: [f64; 8], tolerances: [f64; 2], what: &str) {
    for (index, name) in RESPONSES.iter().enumerate() {
        let error = found[index] / expected[index] - 1.0;
        assert!(error.abs() < tolerances[index / 4], "{what}: {name} is off by {error:.2e}");
    }
}

fn describe(scratch: &Scratch, arguments: &[&str]) -> Value {
    let ending = scratch.quakewall(&[&["mesh", "--json"], arguments].concat()).succeeds();
    serde_json::from_str(&ending.stdout).unwrap()
}

/// An ASCII MSH 2.2 file that a test can redraw.
#[derive(Clone)]
struct Drawing {
    head: String,
    nodes: Vec<[f64; 2]>,
    /// The type, the physical group and the nodes.
    elements: Vec<(usize, usize, Vec<usize>)>,
}

impl Drawing {
    /// The reference wall's own mesh.
    fn exported(scratch: &Scratch, overrides: &[&str]) -> Self {
        scratch.write("wall.toml", example("reference-wall"));
        let sets = ONLY_LINEAR.iter().chain(overrides).flat_map(|set| ["--set", set]);
        describe(
            scratch,
            &["wall.toml", "--export", "own.msh"].into_iter().chain(sets).collect::<Vec<_>>(),
        );
        let text = scratch.read("own.msh");
        let rows = |section: &str| -> Vec<Vec<f64>> {
            let lines = text.lines().skip_while(|line| *line != section).skip(2);
            let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect();
            lines.take_while(|line| !line.starts_with('$')).map(numbers).collect()
        };
        let element = |row: &Vec<f64>| {
            (row[1] as usize, row[3] as usize, row[5..].iter().map(|&n| n as usize).collect())
        };
        Self {
            head: text.split("$Nodes").next().unwrap().to_owned(),
            nodes: rows("$Nodes").iter().map(|row| [row[1], row[2]]).collect(),
            elements: rows("$Elements").iter().map(element).collect(),
        }
    }

    fn moved(mut self, place: fn([f64; 2]) -> [f64; 2]) -> Self {
        self.nodes.iter_mut().for_each(|node| *node = place(*node));
        self
    }

    /// Replaces every `stride`th element of type `from` by `parts` of its nodes, of type `to`.
    fn recut(mut self, stride: usize, [from, to]: [usize; 2], parts: &[&[usize]]) -> Self {
        for (index, (kind, group, nodes)) in
            std::mem::take(&mut self.elements).into_iter().enumerate()
        {
            if kind == from && index % stride == 0 {
                let part = |part: &&[usize]| (to, group, part.iter().map(|&k| nodes[k]).collect());
                self.elements.extend(parts.iter().map(part));
            } else {
                self.elements.push((kind, group, nodes));
            }
        }
        self
    }

    fn text(&self) -> String {
        let mut text = format!("{}$Nodes\n{}\n", self.head, self.nodes.len());
        for ([x, y], tag) in self.nodes.iter().zip(1..) {
            text += &format!("{tag} {x} {y} 0\n");
        }
        text += &format!("$EndNodes\n$Elements\n{}\n", self.elements.len());
        for ((kind, group, nodes), tag) in self.elements.iter().zip(1..) {
            let nodes: Vec<String> = nodes.iter().map(usize::to_string).collect();
            text += &format!("{tag} {kind} 2 {group} {group} {}\n", nodes.join(" "));
        }
        text + "$EndElements\n"
    }

    fn linear_rms(&self, scratch: &Scratch, overrides: &[&str]) -> [f64; 8] {
        scratch.write("drawn.msh", self.text());
        let overrides =
            [&ONLY_LINEAR, &["mesh.file=drawn.msh", VISCOELASTIC][..], overrides].concat();
        rms(&scratch.run(&example("gmsh-wall"), &overrides), "linear")
    }
}

#[test]
fn the_reference_wall_from_gmsh_meets_the_reference_values() {
    let scratch = Scratch::new();
    let case = project("examples/gmsh-wall.toml");
    scratch.quakewall(&["run", case.to_str().unwrap()]).succeeds();
    // From tests/peers/unbounded.py.
    let [top, _, heel, _, thrust, ..] = rms(&scratch.json("out/results.json"), "linear");
    for (ours, expected, tolerance) in
        [(top, 0.01301, 0.002), (heel, 0.01089, 0.002), (thrust, 263.1e3, 0.02)]
    {
        assert!((ours / expected - 1.0).abs() < tolerance, "{ours} against {expected}");
    }
    let as_published = ["--set", VISCOELASTIC, "--set", "analysis.strain_averaging=stratum"];
    scratch.quakewall(&[&["run", case.to_str().unwrap()][..], &as_published].concat()).succeeds();
    let results = scratch.json("out/results.json");
    assert_near(rms(&results, "linear"), LINEAR, [0.002, 0.02], "linear");
    assert_near(rms(&results, "equivalent_linear"), SOFTENED, [0.002, 0.02], "softened");
}

#[test]
fn every_kind_of_element_meets_the_reference_values() {
    let scratch = Scratch::new();
    let quadratic = Drawing::exported(&scratch, &[]);
    let linear = Drawing::exported(&scratch, &["mesh.order=1"]);
    let halves: &[&[usize]] = &[&[0, 1, 2, 4, 5, 8], &[0, 2, 3, 8, 6, 7]];
    let drawings = [
        ("quad8", quadratic.clone().recut(1, [10, 16], &[&[0, 1, 2, 3, 4, 5, 6, 7]])),
        ("tri6", quadratic.clone().recut(1, [10, 9], halves)),
        ("tri6 and quad9", quadratic.recut(3, [10, 9], halves)),
        ("tri3", linear.clone().recut(1, [3, 2], &[&[0, 1, 2], &[0, 2, 3]])),
        ("tri3 and quad4", linear.clone().recut(3, [3, 2], &[&[0, 1, 2], &[0, 2, 3]])),
        ("quad4", linear),
    ];
    for (kinds, drawing) in drawings {
        // Linear elements converge slowly at the singular corners, and triangles are stiff besides.
        let tolerances = if kinds.contains(['3', '4']) { [0.005, 0.05] } else { [0.002, 0.02] };
        assert_near(drawing.linear_rms(&scratch, &[]), LINEAR, tolerances, kinds);
    }
}

#[test]
fn origin_orientation_and_unit_do_not_change_the_answer() {
    let scratch = Scratch::new();
    let own = Drawing::exported(&scratch, &[]);
    let built_in = rms(&scratch.run(&example("reference-wall"), &ONLY_LINEAR), "linear");
    let clockwise = own.clone().recut(2, [10, 10], &[&[1, 0, 3, 2, 4, 7, 6, 5, 8]]);
    let drawings = [
        ("half clockwise", clockwise, "m"),
        ("on a survey grid", own.clone().moved(|[x, y]| [x + 512_345.6, y + 1234.5]), "m"),
        ("mirrored", own.clone().moved(|[x, y]| [40.0 - x, y + 18.0]), "m"),
        ("in feet", own.moved(|point| point.map(|metres| metres / 0.3048)), "ft"),
    ];
    for (how, drawing, unit) in drawings {
        let found = drawing.linear_rms(&scratch, &[&format!("mesh.unit={unit}")]);
        assert_near(found, built_in, [2e-4; 2], how);
    }
}

#[test]
fn each_kind_of_site_converges_with_its_mesh() {
    let slab = "wall.cantilever={slab_thickness=0.6, toe_length=0.9, heel_length=2.0}";
    let layers =
        "domain.foundation_layers=[{material='backfill', thickness=3}, {material='foundation'}]";
    let sites = [
        "wall.back_angle=15",
        "wall.back_angle=-10",
        "domain.backfill_slope=15",
        "domain.embedment=1.5",
        slab,
        layers,
    ];
    let (scratch, case) = (Scratch::new(), example("reference-wall"));
    let run = |sets: &[&str]| scratch.run(&case, &[&ONLY_LINEAR, sets].concat());
    let plain = rms(&run(&[]), "linear");
    for site in sites {
        let results = run(&[site, "analysis.convergence_check=true"]);
        let halved = "analyses.linear.convergence_check.finer_mesh.shifts";
        let ratios = RESPONSES.map(|name| 1.0 + number(&results, &format!("{halved}.{name}")));
        assert_near(ratios, [1.0; 8], [0.002, 0.01], site);
        let default = rms(&results, "linear");
        let differs = default.iter().zip(plain).any(|(a, b)| (a / b - 1.0).abs() > 0.02);
        assert!(differs, "{site} changes nothing");
    }
}

#[test]
fn layers_of_one_soil_are_that_soil() {
    let (scratch, case) = (Scratch::new(), example("reference-wall"));
    let twin = "materials.twin={density=1944, youngs_modulus=2.964e8, poisson_ratio=0.3, \
        damping_ratio=0.05}";
    let layers =
        "domain.foundation_layers=[{material='twin', thickness=5}, {material='foundation'}]";
    let [whole, layered] = [&[][..], &[twin, layers]]
        .map(|sets| rms(&scratch.run(&case, &[&ONLY_LINEAR, sets].concat()), "linear"));
    assert_near(layered, whole, [0.002, 0.005], "layered");
}

#[test]
fn the_command_describes_a_file() {
    let scratch = Scratch::new();
    let file = project("tests/data/meshes/linear-22.msh");
    let found = describe(&scratch, &[file.to_str().unwrap()]);
    let names = ["base", "left", "right", "Wall", "foundation", "backfill", "all soil"];
    assert_eq!(found["groups"], json!(names));
    assert_eq!(found["wall"], json!({"height": 4.0, "base_width": 3.0}));
    let in_group = |index: usize| number(&found, &format!("group_details.{index}.elements"));
    assert_eq!(number(&found, "elements"), in_group(3) + in_group(6));
}

#[test]
fn a_bad_mesh_is_refused_with_its_cause() {
    let scratch = Scratch::new();
    let sound = Drawing::exported(&scratch, &["mesh.order=1", "mesh.element_size=3"]);
    let run = || scratch.try_run(&example("gmsh-wall"), &["mesh.file=bad.msh"]);

    scratch.write("bad.msh", sound.text().replace("\"base\"", "\"bottom\""));
    run().exits(2, &["bad.msh", "`base` is missing", "`bottom`, `left`, `right`"]);
    assert!(describe(&scratch, &["bad.msh"])["unusable"].as_str().unwrap().contains("`base`"));

    scratch.write("bad.msh", sound.recut(97, [3, 3], &[&[0, 2, 1, 3]]).text());
    run().exits(2, &["bad.msh", "tangled"]);
    scratch.quakewall(&["mesh", "bad.msh"]).exits(2, &["bad.msh", "tangled"]);

    scratch.quakewall(&["mesh", "own.msh", "--export", "x.msh"]).exits(2, &["need a case"]);
    scratch.quakewall(&["mesh", "wall.toml", "--export", "wall.toml"]).exits(2, &["overwrite"]);
}

#[test]
#[ignore = "needs ../shared/data"]
fn public_meshes_are_read_to_their_counts() {
    let scratch = Scratch::new();
    let path = |name: &str| project(&format!("../shared/data/meshes/{name}.msh"));
    let expected = [
        ("square_quad", 250, json!({"quad4": 196}), 5),
        ("square_bin_physnames", 142, json!({"tri3": 242}), 9),
        ("gmsh-qua-8node", 21, json!({"quad8": 4}), 2),
        ("square", 109, json!({"tri3": 184}), 4),
        ("internal", 158, json!({"tri3": 274}), 6),
        ("mixedtriquad", 56, json!({"quad4": 36, "tri3": 16}), 2),
        ("cylinder_stokes", 171, json!({"tri3": 293}), 0),
    ];
    for (name, nodes, kinds, groups) in expected {
        let found = describe(&scratch, &[path(name).to_str().unwrap()]);
        let elements: u64 = kinds.as_object().unwrap().values().filter_map(Value::as_u64).sum();
        assert_eq!((&found["nodes"], &found["elements"]), (&json!(nodes), &json!(elements)));
        assert_eq!(found["element_kinds"], kinds, "{name}");
        assert_eq!(found["groups"].as_array().unwrap().len(), groups, "{name}");
    }
    scratch.quakewall(&["mesh", path("gmsh-3d-binary-64").to_str().unwrap()]).exits(2, &["3D"]);
}
