import _thread
import json
import pickle
import runpy
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest

import quakewall


def top(results, soil="linear"):
    return results["analyses"][soil]["responses"]["top_displacement"]


def test_the_reference_wall_meets_an_independent_solver(project):
    changes = {"analysis.soil": ["linear"], "analysis.uncertainty": []}
    results = quakewall.run(project / "examples/reference-wall.toml", changes=changes)
    assert top(results)["rms"] == pytest.approx(0.01409, rel=0.015)
    assert top(results)["impulse_response"]["values"].shape == (1000,)
    assert results["mesh"]["geometry"]["points"].shape[1] == 2


def test_results_are_those_of_the_file_with_arrays_and_samples(small, tmp_path):
    results = quakewall.run(small, changes={"wall.height": np.float32(4.5)}, out=tmp_path)
    written = json.loads((tmp_path / "results.json").read_text())
    assert json.loads(json.dumps(results, default=np.ndarray.tolist)) == written
    assert written["case"]["wall"]["height"] == 4.5

    rms = results.samples["linear"]["rms"]["top_displacement"]
    assert rms.mean() == pytest.approx(top(results)["monte_carlo"]["mean"], rel=1e-12)
    assert rms.std(ddof=1) == pytest.approx(top(results)["monte_carlo"]["std"], rel=1e-12)
    assert pickle.loads(pickle.dumps(results)).summary == results.summary


def test_bad_input_names_its_file_line_and_key(project, tmp_path):
    path = tmp_path / "case.toml"
    text = (project / "tests/data/small-wall.toml").read_text()
    path.write_text(text.replace("height = 4.0", "height = -4.0"))
    with pytest.raises(quakewall.InputError) as raised:
        quakewall.run(path)
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.file, error.line, error.key) == (path, 4, "wall.height")
    assert isinstance(error, ValueError)


def test_other_failures_have_their_own_exceptions(small):
    with pytest.raises(quakewall.InputError, match="cannot read"):
        quakewall.run("no-such-case.toml")
    with pytest.raises(quakewall.InputError, match="a case file cannot"):
        quakewall.run(small, changes={"wall.height": float("nan")})
    with pytest.raises(TypeError):
        quakewall.run(3)
    changes = {"analysis.soil": "equivalent-linear", "equivalent_linear.max_iterations": 1}
    with pytest.raises(quakewall.ConvergenceError):
        quakewall.run(small, changes=changes)


def test_warnings_reach_the_caller(small):
    with pytest.warns(quakewall.QuakewallWarning, match="unphysical"):
        quakewall.run(small, changes={"materials.backfill.damping_ratio.cov": 1.0})


@pytest.fixture
def ctrl_c():
    """A process that a shell starts in the background ignores Ctrl-C."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c")
def test_a_run_frees_the_gil_and_obeys_ctrl_c(small, tmp_path):
    checkpoint = tmp_path / "checkpoint.jsonl"

    def interrupt_once_it_samples():
        while not (checkpoint.exists() and checkpoint.read_text().count("\n") > 1):
            time.sleep(0.01)
        _thread.interrupt_main()

    threading.Thread(target=interrupt_once_it_samples, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        quakewall.run(small, changes={"monte_carlo.samples": 100_000}, out=tmp_path)
    assert checkpoint.exists()
    assert not (tmp_path / "results.json").exists()


def test_a_record_is_read_in_si(record):
    found = quakewall.read_record(record, dt=0.01, unit="g")
    assert found.acceleration == pytest.approx(0.980665 * np.sin(4 * np.pi * found.time), abs=1e-12)
    assert found.arias_intensity == pytest.approx(np.pi * 9.80665 * 0.01, rel=1e-6)
    with pytest.raises(quakewall.InputError):
        quakewall.read_record(record)


@pytest.mark.parametrize("reduced", [False, True])
def test_a_model_repeats_the_samples_of_a_run(small, reduced):
    soil = {"analysis.soil": ["linear", "equivalent-linear"], "monte_carlo.samples": 6}
    samples = quakewall.run(small, changes=soil).samples["equivalent_linear"]
    model = quakewall.Model(small, "equivalent-linear", changes=soil, reduced=reduced)
    values = np.array([samples["inputs"][key] for key in model.inputs]).T
    expected = np.array([samples["rms"][name] for name in model.outputs]).T
    assert model.evaluate(values) == pytest.approx(expected, rel=1e-2 if reduced else 1e-12)
    assert model.evaluate(model.means).shape == (8,)
    longer = quakewall.Model(small, "equivalent-linear", changes=soil, own_responses=True)
    assert longer.outputs == (*model.outputs, "tilt", "relative_displacement")
    assert longer.evaluate(values)[:, -1] == pytest.approx(samples["rms"]["relative_displacement"])


def test_a_model_rejects_rows_openly(small):
    model = quakewall.Model(small)
    values = [model.means, -model.means]
    with pytest.raises(quakewall.InputError, match=r"row 1: `materials\.foundation\.density`"):
        model.evaluate(values)
    with pytest.warns(quakewall.QuakewallWarning, match="1 of 2 rows"):
        outputs = model.evaluate(values, rejected="nan")
    assert np.isnan(outputs).all(axis=1).tolist() == [False, True]
    with pytest.raises(quakewall.InputError, match="rows of 3 values"):
        model.evaluate([[1.0, 2.0]])


def test_a_pseudo_static_model_gives_the_factors_of_a_run(project):
    case, key = project / "examples/pseudo-static.toml", "materials.backfill.friction_angle"
    model = quakewall.Model(case, changes={f"{key}.std": 2.0})
    found = dict(zip(model.outputs, model.evaluate([29.0]), strict=True))
    expected = quakewall.run(case, changes={key: 29.0})["pseudo_static"]
    assert found["thrust"] == pytest.approx(expected["thrust"])
    assert found["sliding"] == pytest.approx(expected["modes"]["sliding"]["factor_of_safety"])


def test_the_example_draws_its_plot(project, tmp_path):
    runpy.run_path(project / "examples/woodland_hills.py")["main"](tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_the_package_installs_the_command(project, tmp_path):
    command = Path(sys.executable).with_name("quakewall")
    case = project / "examples/pseudo-static.toml"
    done = subprocess.run([command, "run", case, "--out", tmp_path], capture_output=True, text=True)
    assert done.returncode == 0
    assert "factor of safety" in done.stdout
    assert subprocess.run([command, "run", tmp_path / "none.toml"], check=False).returncode == 2
