"""The stationary response of a wall on linear or equivalent-linear soil (Li, Li & Kong 2010).

Spectra are one-sided, per rad/s. The moment λk is the integral of ω^k |H|² S, and the rms is √λ0.
"""

from typing import Any, NamedTuple

import numpy as np
from bilinear_mesh import BACKFILL, FOUNDATION, REGIONS, WALL, Mesh
from scipy import linalg
from transfer_functions import Properties, Solution, solve

TOLERANCE = 1e-5
MAX_ITERATIONS = 100
# Anderson's mixing combines this many iterates.
MEMORY = 5


class Response(NamedTuple):
    """λ0, λ1 and λ2 of each response, and ln(Gmax/G) of each element."""

    moments: dict[str, Any]
    softening: Any

    def rms(self, name: str) -> float:
        return float(np.sqrt(self.moments[name][0]))


def spectrum(excitation: dict[str, Any], omega: Any) -> Any:
    """Kanai-Tajimi, or `ou-li`: Eq. 41 of Li, Li & Kong (2010), which is not rescaled."""
    ground, damping = excitation["ground_omega"], excitation["ground_damping"]
    intensity = 4 * damping * excitation["rms_acceleration"] ** 2
    intensity /= np.pi * ground * (1 + 4 * damping**2)
    ratio = (omega / ground) ** 2
    density = intensity * (1 + 4 * damping**2 * ratio) / ((1 - ratio) ** 2 + 4 * damping**2 * ratio)
    if excitation["spectrum"] == "ou-li":
        return density * ground**2 / (excitation["bedrock_omega"] ** 2 + omega**2)
    return density


def quadrature(excitation: dict[str, Any]) -> tuple[Any, Any]:
    """Frequencies, and their weights in the trapezoidal rule times the spectrum."""
    highest = 2 * np.pi * excitation["max_frequency"]
    omega = np.r_[np.linspace(0, 50, 501), np.linspace(50.4, highest, 260)]
    weights = np.gradient(omega) * spectrum(excitation, omega)
    weights[[0, -1]] /= 2
    return omega, weights


def small_strain_properties(case: dict[str, Any], mesh: Mesh) -> Properties:
    """Each element's properties, with random inputs at their means."""

    def mean(key: str) -> Any:
        values = [case["materials"][region][key] for region in REGIONS]
        return np.array([v["mean"] if isinstance(v, dict) else v for v in values])[mesh.region]

    shear_modulus = mean("youngs_modulus") / 2 / (1 + mean("poisson_ratio"))
    return Properties(mean("density"), shear_modulus, mean("poisson_ratio"), mean("damping_ratio"))


def softened_properties(case: dict[str, Any], mesh: Mesh, softening: Any) -> Properties:
    """Hardin & Drnevich (1972): damping rises from its least to its most as G/Gmax falls to 0."""
    properties, ratio = small_strain_properties(case, mesh), np.exp(-softening)
    for region in (FOUNDATION, BACKFILL):
        curves, inside = case["materials"][REGIONS[region]]["curves"], mesh.region == region
        least, most = curves["min_damping"], curves["max_damping"]
        properties.damping_ratio[inside] = least + (most - least) * (1 - ratio[inside])
    return properties._replace(shear_modulus=properties.shear_modulus * ratio)


def implied_softening(case: dict[str, Any], mesh: Mesh, solution: Solution, weights: Any) -> Any:
    """ln(1 + strain / reference strain), from the strain's variance averaged over each soil."""
    covariance = (solution.coordinates * weights) @ solution.coordinates.conj().T
    xx, yy, xy = (mesh.centre_strain @ solution.basis[mesh.dofs]).transpose(1, 0, 2)
    variance = sum(((part @ covariance) * part.conj()).sum(1).real for part in (xy, xx - yy))
    softening = np.zeros(len(mesh.elements))
    for region in (FOUNDATION, BACKFILL):
        curves, inside = case["materials"][REGIONS[region]]["curves"], mesh.region == region
        strain = np.sqrt(np.pi / 2 * np.average(variance[inside], weights=mesh.area[inside]))
        softening[inside] = np.log1p(strain / curves["reference_strain"])
    return softening


def iterate(case: dict[str, Any], mesh: Mesh, start: Any) -> tuple[Solution, Any]:
    """The solution whose strains give back the softening that it was solved with."""
    omega, weights = quadrature(case["excitation"])
    softening = np.where(mesh.region == WALL, 0.0, 1.0) if start is None else start
    images, residuals = [], []
    for _ in range(MAX_ITERATIONS):
        solution = solve(case, mesh, softened_properties(case, mesh, softening), omega)
        images.append(implied_softening(case, mesh, solution, weights))
        residuals.append(images[-1] - softening)
        if abs(residuals[-1]).max() < TOLERANCE:
            return solution, softening
        softening = images[-1]
        if len(images) > 1:
            steps, changes = (np.diff(past[-MEMORY:], axis=0).T for past in (images, residuals))
            softening = softening - steps @ linalg.lstsq(changes, residuals[-1], cond=1e-8)[0]
    raise RuntimeError("the equivalent-linear iteration did not converge")


def analyse(case: dict[str, Any], mesh: Mesh, *, softens: bool, start: Any = None) -> Response:
    """`start` is a first guess at the softening."""
    omega, weights = quadrature(case["excitation"])
    if softens:
        solution, softening = iterate(case, mesh, start)
    else:
        solution = solve(case, mesh, small_strain_properties(case, mesh), omega)
        softening = np.zeros(len(mesh.elements))
    moments = {
        name: [abs(transfer) ** 2 * omega**order @ weights for order in range(3)]
        for name, transfer in solution.transfer.items()
    }
    return Response(moments, softening)
