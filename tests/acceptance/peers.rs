//! Time histories against pyStrata and OpenSees, whose results are stored in tests/peers.

use serde_json::Value;

use crate::harness::{Scratch, number, project};

fn run(case: &str) -> Value {
    run_with(case, &[])
}

fn run_with(case: &str, options: &[&str]) -> Value {
    let (scratch, case) = (Scratch::new(), project(case));
    scratch
        .quakewall(&[&["run", case.to_str().unwrap(), "--out", "out"], options].concat())
        .succeeds();
    scratch.json("out/results.json")
}

fn stored(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(project(&format!("tests/peers/{name}"))).unwrap())
        .unwrap()
}

fn list(value: &Value) -> Vec<f64> {
    serde_json::from_value(value.clone()).unwrap()
}

/// The largest difference at any step, as a share of the peer's peak.
fn gap(ours: &Value, peers: &Value) -> f64 {
    let (ours, peers) = (list(ours), list(peers));
    assert!(ours.len() >= peers.len() && peers.len() > 500);
    let peak = peers.iter().fold(0.0, |peak, value| value.abs().max(peak));
    ours.iter().zip(&peers).fold(0.0, |gap, (a, b)| (a - b).abs().max(gap)) / peak
}

#[test]
fn a_layered_site_agrees_with_pystrata() {
    let (results, peer) = (run("examples/layered-site.toml"), stored("site_response.json"));
    let geometry = &results["mesh"]["geometry"];
    for soil in ["linear", "equivalent_linear"] {
        let (ours, peer) = (&results["analyses"][soil], &peer[soil]);
        for name in ["surface_acceleration", "top_of_clay"] {
            let ratio = number(ours, &format!("responses.{name}.max_abs"))
                / number(peer, &format!("max_abs.{name}"));
            assert!((ratio - 1.0).abs() < 1.5e-3, "{soil} {name}: {ratio}");
        }
        let surface = &ours["time_histories"][0]["responses"]["surface_acceleration"];
        assert!(gap(surface, &peer["surface_acceleration"]) < 3e-3, "{soil}");

        let by_metre_of_depth = list(&peer["effective_strain"]);
        for (cell, strain) in list(&ours["fields"]["effective_strain"]).into_iter().enumerate() {
            let corners = list(&geometry["cells"][cell]);
            let height = |corner: &f64| number(geometry, &format!("points.{corner}.1"));
            let depth = -corners.iter().map(height).sum::<f64>() / corners.len() as f64;
            let ratio = strain / by_metre_of_depth[depth as usize];
            assert!((ratio - 1.0).abs() < 0.005, "{soil} strain at {depth} m: {ratio}");
        }
    }
}

#[test]
fn a_wall_agrees_with_opensees_at_every_step() {
    let (results, peer) = (run("tests/peers/wall.toml"), stored("wall_history.json"));
    let ours = &results["analyses"]["linear"]["time_histories"][0]["responses"];
    for name in ["top_displacement", "heel_displacement", "top_acceleration", "thrust"] {
        let gap = gap(&ours[name], &peer["responses"][name]);
        // The thrust comes from the singular corner at the heel, where the two meshes differ.
        assert!(gap < if name == "thrust" { 0.013 } else { 0.005 }, "{name}: {gap}");
    }
}

#[test]
fn a_nonlinear_column_agrees_with_opensees() {
    let (results, peer) =
        (run("tests/peers/nonlinear-column.toml"), stored("nonlinear_column.json"));
    let ours = &results["analyses"]["nonlinear"];
    let gap = gap(
        &ours["time_histories"][0]["responses"]["surface_displacement"],
        &peer["surface_displacement"],
    );
    let size =
        |history: &Value| list(history).iter().map(|value| value * value).sum::<f64>().sqrt();
    let ratio = size(&ours["time_histories"][0]["responses"]["surface_acceleration"])
        / size(&peer["surface_acceleration"]);
    // Eight sliders stand against twenty surfaces, and relaxation against Rayleigh's damping.
    assert!(gap < 0.1 && (ratio - 1.0).abs() < 0.1, "{gap}, {ratio}");
}

#[test]
fn a_sliding_wall_agrees_with_opensees() {
    // The peer's soil does not dilate.
    let [backfill, foundation] =
        ["backfill", "foundation"].map(|soil| format!("--set=materials.{soil}.dilation_angle=0"));
    let results = run_with("tests/peers/nonlinear-wall.toml", &[&backfill, &foundation]);
    let peer = stored("nonlinear_wall.json");
    let ours = &results["analyses"]["nonlinear"];
    // The two differ in mesh, yield surface, damping and contact.
    for name in ["residual_displacement", "residual_slip"] {
        let ratio = number(ours, &format!("responses.{name}.value")) / number(&peer, name);
        assert!((ratio - 1.0).abs() < 0.2, "{name}: {ratio}");
    }
    assert!(
        gap(&ours["time_histories"][0]["responses"]["top_displacement"], &peer["top_displacement"])
            < 0.2
    );
}
