"""Computes the "Recomputed" values of docs/theory/validation.md into limit_equilibrium.json.

They are the examples of three papers, worked from the numbers below. To renew the stored file:

    pip install numpy scipy
    python tests/peers/limit_equilibrium.py
"""

import itertools
import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.integrate import quad
from scipy.stats import norm
from wall_statics import Backfill, Dubrova, Seismic, Wall, bearing_capacity, cos, sin, tan

HERE = Path(__file__).parent
SAMPLES = 2_000_000
SEED = 1

Rows = Iterator[tuple[str, float]]


def brasil_cavalcante_rows() -> Rows:
    """Overturning by the point estimates of Rosenblueth (1975), in kN and m."""
    height, crest, batter, concrete, least_factor = 5.5, 0.4, 1.4, 24.0, 1.15
    resisting = concrete * height * (batter**2 / 3 + crest * (batter + crest / 2))

    def factors(kh: float, cov: float, kv: float) -> Any:
        """At a standard deviation above and below each mean, in the order of their Table 4."""
        inputs = [(18, 0.9), (20, 1.8), (12, 1.32), (kh, kh * cov)]
        points = itertools.product(*((mean + std, mean - std) for mean, std in inputs))
        thrusts = [
            Backfill(weight, height, phi, cohesion=cohesion).shukla(Seismic(shaking, kv))
            for weight, phi, cohesion, shaking in points
        ]
        return np.array([resisting / (force * lever) for force, lever in thrusts])

    for point, factor in enumerate(factors(0.2, 0.26, 0), 1):
        yield f"Table 4, point {point}: factor", factor

    table_7 = [(0.2, 0.26, kv) for kv in (0, 0.1, 0.2)]
    table_6 = [(0.035, 0.015, 0), (0.1, 0.05, 0), (0.2, 0.05, 0), (0.3, 0.15, 0), (0.4, 0.25, 0)]
    for kh, cov, kv in [*table_7, *table_6]:
        label, values = f"kh {kh}, cov {cov}, kv {kv}", factors(kh, cov, kv)
        yield f"{label}: mean factor", values.mean()
        yield f"{label}: its standard deviation", values.std()
        yield f"{label}: probability (%)", 100 * norm.cdf(least_factor, values.mean(), values.std())

    fill = Backfill(18, height, phi=20, cohesion=12)
    for label, doubled in [("Means, paper's crack", True), ("Means", False)]:
        force, lever = fill.shukla(Seismic(0.2), doubled_crack=doubled)
        yield f"{label}: thrust (kN/m)", force
        yield f"{label}: height (m)", lever
        yield f"{label}: factor", resisting / (force * lever)


def grivas_wall_rows() -> Rows:
    """In lb and ft. The wall's levers are inferred from the paper's numbers."""
    fill = Backfill(unit_weight=100, height=16, phi=34, delta=15.5, beta=-5)
    wall = Wall(
        weight=13680,
        weight_lever=6.2,
        centroid_height=6.7,
        thrust_lever=9,
        thrust_dip=fill.delta + fill.beta,
        base_friction=34,
    )
    lighter, heavier = Seismic(0.24, 0.16), Seismic(0.24, -0.16)

    yield "Coulomb, passive: coefficient", fill.coefficient(passive=True)
    yield "Mononobe-Okabe, passive: coefficient", fill.coefficient(lighter, passive=True)
    ratio = wall.weight_per_thrust(lighter)
    yield "Richards-Elms: static weight per thrust", wall.weight_per_thrust()
    yield "Richards-Elms: weight per thrust", ratio
    yield "Richards-Elms: weight (lb/ft)", ratio * fill.mononobe_okabe(lighter).force
    for seismic in (lighter, heavier):
        label, thrust = f"Mononobe-Okabe, kv {seismic.kv} throughout", fill.mononobe_okabe(seismic)
        yield f"{label}: overturning factor", wall.overturning_factor(thrust, seismic)
        yield f"{label}: sliding factor", wall.sliding_factor(thrust, seismic)
    yield "Seed-Whitman, increment at 0.6 H: height (ft)", fill.seed_whitman(heavier.kh).height

    # The friction mobilised at top and base, for each centre of rotation (their Table 2.1).
    rotations = {
        "top, outward": (0, 1),
        "top, inward": (0, -1),
        "toe, outward": (1, 0),
        "toe, inward": (-1, 0),
        "centre": (-1, 1),
    }
    for rotation, (at_top, at_base) in rotations.items():
        static = Dubrova(replace(fill, beta=0), at_top, at_base)
        force, height = static.thrust()
        yield f"Dubrova, {rotation}: thrust (lb/ft)", force
        yield f"Dubrova, {rotation}: height (ft)", height
        yield f"Dubrova, {rotation}: pressure 4 ft down (psf)", static.pressure(4)
    for rotation in ("toe, outward", "top, outward"):
        force, height = Dubrova(fill, *rotations[rotation], heavier).thrust()
        yield f"Saran-Prakash, {rotation}: thrust (lb/ft)", force
        yield f"Saran-Prakash, {rotation}: height (ft)", height


def grivas_hazard_rows() -> Rows:
    """Truncated Gutenberg-Richter magnitudes and the paper's attenuation, in km and cm/s²."""
    decay, least, most, growth, threshold = 1.35, 2.0, 6.0, 0.5, 50.0
    kept = -np.expm1(-decay * (most - least))

    def peak(magnitude: float, distance: float) -> float:
        return float(1100 * np.exp(growth * magnitude) * (distance + 25) ** -1.32)

    def moments(of: Callable[[float], float]) -> tuple[float, float]:
        """The mean and variance of a function of the magnitude."""

        def term(magnitude: float, order: int) -> Any:
            return of(magnitude) ** order * decay * np.exp(-decay * (magnitude - least)) / kept

        first, second = (quad(term, least, most, args=(order,))[0] for order in (1, 2))
        return first, second - first**2

    def exceedance(distance: float) -> float:
        magnitude = np.clip(np.log(threshold / peak(0, distance)) / growth, least, most)
        return float(1 + np.expm1(-decay * (magnitude - least)) / kept)

    mean, variance = moments(lambda magnitude: magnitude)
    yield "Magnitude: mean", mean
    yield "Magnitude: variance", variance
    peak_mean, peak_variance = moments(lambda magnitude: peak(magnitude, 1))
    yield "At 1 km, exact: mean peak (cm/s²)", peak_mean
    yield "At 1 km, exact: its standard deviation (cm/s²)", peak_variance**0.5
    yield "At 1 km, Taylor: mean peak (cm/s²)", peak(mean, 1) * (1 + growth**2 * variance / 2)
    yield "At 1 km, Taylor: its standard deviation (cm/s²)", peak(mean, 1) * growth * variance**0.5
    sources = {
        "Point at 10 km": exceedance(10),
        "Line of 40 km at 10 km": quad(lambda x: exceedance(np.hypot(10, x)), 0, 20)[0] / 20,
        "Area from 10 to 30 km": quad(lambda r: exceedance(r) * 2 * r, 10, 30)[0] / (30**2 - 10**2),
    }
    for source, probability in sources.items():
        yield f"{source}: probability above 50 cm/s²", probability


def slices_rows() -> Rows:
    """Moments by the ordinary method of slices. Depths are of centroids below the centre."""
    radius, cohesion, phi, kh, kv = 10, 10, 30, 0.1, -0.05
    weights, angles = np.array([100, 200, 150]), np.array([-10, 15, 40])
    lengths, depths = np.array([3, 3, 4]), np.array([9, 8, 6])

    def capacity(kh: float) -> Any:
        normal = weights * ((1 - kv) * cos(angles) - kh * sin(angles))
        return radius * np.sum(cohesion * lengths + normal * tan(phi))

    yield "Three slices: capacity", capacity(kh)
    yield "Three slices: capacity without kh, as in the paper", capacity(0)
    yield "Three slices: demand", weights @ (radius * (1 - kv) * sin(angles) + kh * depths)


# The cantilever wall of Haddad et al., in kN and m, as inferred from their numbers.
BASE_WIDTH, RETAINED_HEIGHT, EMBEDMENT = 3.6, 9.5, 0.5
# The soil's unit weight, cohesion and friction angle, and the concrete's unit weight.
HADDAD_MEANS, HADDAD_STDS = np.array([18, 10, 30, 23.5]), np.array([2, 5, 5, 5])


def haddad_base_load(soil: Any, phi: Any, concrete: Any) -> tuple[Any, Any]:
    """The vertical load and its eccentricity, under Rankine's thrust without cohesion."""
    # The weights of the soil on the heel, the stem and the slab, with their levers from the toe.
    parts = [(3 * 9 * soil, 2.1), (0.3 * 9 * concrete, 0.45), (BASE_WIDTH * 0.5 * concrete, 1.8)]
    load = sum(weight for weight, _ in parts)
    thrust = tan(45 - phi / 2) ** 2 * soil * RETAINED_HEIGHT**2 / 2
    moment = sum(weight * lever for weight, lever in parts) - thrust * RETAINED_HEIGHT / 3
    return load, BASE_WIDTH / 2 - moment / load


def haddad_bearing_factor(inputs: Any, author: str) -> Any:
    """The paper's rule: capacity over the peak of a linear pressure, which may pull."""
    soil, cohesion, phi, concrete = inputs
    load, eccentricity = haddad_base_load(soil, phi, concrete)
    pressure = load / BASE_WIDTH * (1 + 6 * eccentricity / BASE_WIDTH)
    return bearing_capacity(soil, cohesion, phi, BASE_WIDTH, EMBEDMENT, author) / pressure


def haddad_rows() -> Rows:
    soil, cohesion, phi, concrete = HADDAD_MEANS
    load, eccentricity = haddad_base_load(soil, phi, concrete)
    effective_width = BASE_WIDTH - 2 * eccentricity
    full, effective = (
        bearing_capacity(soil, cohesion, phi, width, EMBEDMENT, "Vesic")
        for width in (BASE_WIDTH, effective_width)
    )
    yield "Bearing factor without tension", full / (4 * load / (3 * effective_width))
    for author in ("Meyerhof", "Hansen"):
        factor = haddad_bearing_factor(HADDAD_MEANS, author)
        yield f"Bearing factor with {author}'s N\N{GREEK SMALL LETTER GAMMA}", factor
    yield "Capacity of the effective width over the weight", effective * effective_width / load


def haddad_bearing_probability() -> float:
    """In %, by Monte Carlo, with friction and cohesion correlated by +0.6."""
    correlation = [[1, 0.1, 0.7, 0], [0.1, 1, 0.6, 0], [0.7, 0.6, 1, 0], [0, 0, 0, 1]]
    normals = np.random.default_rng(SEED).standard_normal((SAMPLES, 4))
    inputs = HADDAD_MEANS + HADDAD_STDS * (normals @ np.linalg.cholesky(correlation).T)
    return float(100 * np.mean(haddad_bearing_factor(inputs.T, "Vesic") < 1))


def main() -> None:
    brasil, grivas = "Brasil-Cavalcante & Rodriguez-Rebolledo (2017)", "Grivas & Vlavianos (1982)"
    tables = {
        f"{brasil}, with a consistent crack": brasil_cavalcante_rows(),
        f"{grivas}: values that it does not print": grivas_wall_rows(),
        f"{grivas}: hazard and slices": itertools.chain(grivas_hazard_rows(), slices_rows()),
        "Haddad, Rezazadeh Eidgahee & Naderpour (2017): other rules": haddad_rows(),
    }
    results = {
        "tables": {
            title: {row: float(f"{value:.8g}") for row, value in rows}
            for title, rows in tables.items()
        },
        "simulated_bearing_probability": round(haddad_bearing_probability(), 3),
    }
    text = json.dumps(results, indent=2, ensure_ascii=False) + "\n"
    (HERE / "limit_equilibrium.json").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
