"""Computes the "Independent" values of docs/theory/validation.md into frequency_domain.json.

It shares only the two case files with Quakewall. The tests read the stored file. To renew it:

    pip install numpy scipy
    python tests/peers/frequency_domain.py
"""

import copy
import json
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from bilinear_mesh import BACKFILL, FOUNDATION, REGIONS, Mesh
from random_vibration import Response, analyse
from scipy.stats import norm, qmc

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"
# Element sizes, in metres.
COARSE, MEDIUM, FINE = 1.0, 0.5, 0.25
# The step of the central differences, in standard deviations.
STEP = 0.1
SAMPLES = 1024
SEED = 1

# Each response's name on the page, and the factor from SI to its unit there.
RESPONSES = {
    "top": ("top displacement (cm)", 100),
    "middle": ("middle displacement (cm)", 100),
    "heel": ("heel displacement (cm)", 100),
    "toe": ("toe displacement (cm)", 100),
    "thrust": ("thrust (kN/m)", 1e-3),
    "thrust_moment": ("thrust moment (kN m/m)", 1e-3),
    "base_shear": ("base shear (kN/m)", 1e-3),
    "base_normal": ("base normal (kN/m)", 1e-3),
}
MAIN_INPUTS = {
    ("foundation", "density"): "foundation density",
    ("foundation", "youngs_modulus"): "foundation Young's modulus",
    ("foundation", "poisson_ratio"): "foundation Poisson's ratio",
    ("foundation", "damping_ratio"): "foundation damping ratio",
    ("backfill", "density"): "backfill density",
}

Case = dict[str, Any]
# A material and one of its keys.
Input = tuple[str, str]
Rows = Iterator[tuple[str, float]]


def example(name: str, **changes: dict[str, Any]) -> Case:
    """A case file, with some keys of its tables replaced."""
    case = tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))
    return case | {table: case.get(table, {}) | keys for table, keys in changes.items()}


ROLLERS = {"sides": "roller"}
CASES = {
    "6 m": example("reference-wall"),
    "6 m, rollers": example("reference-wall", boundaries=ROLLERS),
    "6 m, rollers, Rayleigh": example(
        "reference-wall", boundaries=ROLLERS, damping={"model": "rayleigh", "frequencies": [2.7, 8]}
    ),
    "6 m, ou-li": example(
        "reference-wall", excitation={"spectrum": "ou-li", "bedrock_omega": 25.13}
    ),
    "5 m": example("woodland-hills"),
    "5 m, 0.6 g": example("woodland-hills", excitation={"rms_acceleration": 2.03}),
}


def random_inputs(case: Case) -> dict[Input, dict[str, float]]:
    """The mean and standard deviation of each. They are normal and independent."""
    return {
        (region, key): value
        for region, material in case["materials"].items()
        for key, value in material.items()
        if isinstance(value, dict) and "std" in value
    }


def moved(case: Case, offsets: dict[Input, float]) -> Case:
    """The case with inputs set so many standard deviations from their means."""
    case = copy.deepcopy(case)
    for (region, key), offset in offsets.items():
        value = case["materials"][region][key]
        case["materials"][region][key] = value["mean"] + offset * value["std"]
    return case


def extrapolate(coarser: float, finer: float) -> float:
    """To zero size from two sizes, one half the other. Heel and toe limit the order to one."""
    return 2 * finer - coarser


@cache
def at_means(name: str, size: float, softens: bool) -> tuple[Mesh, Response]:
    mesh = Mesh(CASES[name], size)
    return mesh, analyse(CASES[name], mesh, softens=softens)


def rms(name: str, response: str, softens: bool) -> float:
    return extrapolate(*(at_means(name, size, softens)[1].rms(response) for size in (MEDIUM, FINE)))


@cache
def contributions(name: str, softens: bool) -> dict[Input, float]:
    """Each input's signed part in the cov of the top's rms: (∂rms/∂input) std / rms."""

    def contribution(key: Input, size: float) -> float:
        mesh, centre = at_means(name, size, softens)
        above, below = (
            analyse(moved(CASES[name], {key: step}), mesh, softens=softens, start=centre.softening)
            for step in (STEP, -STEP)
        )
        return (above.rms("top") - below.rms("top")) / (2 * STEP) / centre.rms("top")

    return {
        key: extrapolate(contribution(key, COARSE), contribution(key, MEDIUM))
        for key in random_inputs(CASES[name])
    }


def perturbation_cov(name: str, softens: bool) -> float:
    return float(np.linalg.norm(list(contributions(name, softens).values())))


def sampled_ratios(name: str) -> Any:
    """The top's rms on linear soil at scrambled Sobol points, over that at the means."""
    case, (mesh, centre) = CASES[name], at_means(name, COARSE, False)
    inputs = random_inputs(case)
    points = norm.ppf(qmc.Sobol(len(inputs), seed=SEED).random(SAMPLES))
    samples = (moved(case, dict(zip(inputs, point, strict=True))) for point in points)
    values = [analyse(sample, mesh, softens=False).rms("top") for sample in samples]
    return np.array(values) / centre.rms("top")


def gumbel_peak(rms: float, cov: float, upcrossings: float) -> tuple[float, float]:
    """The peak's mean and standard deviation: Davenport's (1964) factor times an uncertain rms."""
    mode = np.sqrt(2 * np.log(upcrossings))
    factor, factor_variance = mode + np.euler_gamma / mode, np.pi**2 / (6 * mode**2)
    return factor * rms, rms * np.sqrt(factor_variance + (factor_variance + factor**2) * cov**2)


def gumbel_index(mean: float, std: float, limit: float) -> float:
    reduced = np.pi / np.sqrt(6) * (limit - mean) / std + np.euler_gamma
    return float(norm.isf(-np.expm1(-np.exp(-reduced))))


def rms_rows() -> Rows:
    linear = [(name, False) for name in CASES if name.startswith("6 m")]
    for name, softens in [*linear, ("6 m", True), ("5 m", False), ("5 m", True)]:
        label = f"{name}, equivalent-linear" if softens else name
        for response, (words, factor) in RESPONSES.items():
            yield f"{label}: {words}", factor * rms(name, response, softens)
    mesh, softened = at_means("6 m", FINE, True)
    for region in (FOUNDATION, BACKFILL):
        ratio = np.exp(-softened.softening[mesh.region == region].mean())
        yield f"6 m: G/Gmax of the {REGIONS[region]}", ratio


def uncertainty_rows() -> Rows:
    for label, softens in [("Linear", False), ("Equivalent-linear", True)]:
        for key, words in MAIN_INPUTS.items():
            yield f"{label}: {words}", contributions("6 m", softens)[key]
        yield f"{label}: all eleven inputs", perturbation_cov("6 m", softens)
    ratios = sampled_ratios("6 m")
    yield "Sampled: mean rms over that at the mean inputs", ratios.mean()
    yield "Sampled: cov of the rms", ratios.std(ddof=1) / ratios.mean()


def reliability_rows() -> Rows:
    """Equivalent-linear soil and a one-sided limit."""
    for label, name in [("6 m", "6 m"), ("5 m, 0.4 g", "5 m"), ("5 m, 0.6 g", "5 m, 0.6 g")]:
        case, top = CASES[name], rms(name, "top", True)
        limit = case["reliability"]["limits"]["top_displacement"]
        zeroth, _, second = at_means(name, FINE, True)[1].moments["top"]
        upcrossings = case["excitation"]["duration"] * np.sqrt(second / zeroth) / (2 * np.pi)
        mean, std = gumbel_peak(top, perturbation_cov(name, True), upcrossings)
        certain = gumbel_peak(top, 0.0, upcrossings)
        yield f"{label}: mean peak (cm)", 100 * mean
        yield f"{label}: standard deviation of the peak (cm)", 100 * std
        yield f"{label}: index", gumbel_index(mean, std, limit)
        yield f"{label}: index without scatter", gumbel_index(*certain, limit)


def main() -> None:
    tables = {
        "Rms responses of the two walls": rms_rows(),
        "Uncertainty of the 6 m wall's top displacement": uncertainty_rows(),
        "Gumbel reliability of the top displacement": reliability_rows(),
    }
    stored = {
        title: {row: float(f"{value:.6g}") for row, value in rows} for title, rows in tables.items()
    }
    (HERE / "frequency_domain.json").write_text(json.dumps({"tables": stored}, indent=2) + "\n")


if __name__ == "__main__":
    main()
