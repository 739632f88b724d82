"""The linear rms responses of the two walls on a site that goes on without end to both sides.

There is no absorbing boundary. The outermost column of elements is repeated 131,072 times, and
cyclic reduction gives the stiffness that this strip offers to any departure from the free field.
"""

import json
import tomllib
from pathlib import Path
from typing import Any

import numpy as np
from bilinear_mesh import BACKFILL, Mesh
from random_vibration import small_strain_properties, spectrum
from scipy import sparse
from scipy.sparse.linalg import splu
from transfer_functions import element_matrices

HERE = Path(__file__).parent
WALLS = {"6 m": "reference-wall", "5 m": "woodland-hills"}
HALVINGS = 17
# The error falls with the element size, so these two extrapolate to none.
SIZES = (0.5, 0.25)
# From the wall to the start of the strips, in m.
MARGIN = 2.0


class Strip:
    """One side's outermost column of elements, as blocks on its inner and outer line of nodes."""

    def __init__(self, mesh: Mesh, blocks: dict[str, Any], normal: int) -> None:
        edges = [edge for edge in mesh.sides if edge.normal == normal]
        elements = [edge.element for edge in edges]
        # A node on the base is held, so each element adds only its two upper corners.
        upper_right, upper_left = mesh.elements[elements, 2:].T
        lines = (upper_left, upper_right)[::normal]
        inner, outer = (np.c_[2 * nodes, 2 * nodes + 1].ravel() for nodes in lines)
        chosen = np.isin(np.arange(len(mesh.elements)), elements)[:, None, None]
        stiffness, mass = (mesh.assemble(chosen * blocks[name]) for name in "KM")
        both = np.r_[inner, outer]
        self.stiffness, self.mass = (m[both][:, both].toarray() for m in (stiffness, mass))
        self.loads = np.split(-(mass @ np.tile([1.0, 0.0], len(mesh.nodes)))[both], 2)
        self.dofs = outer

    def support(self, omega: float) -> tuple[Any, Any]:
        """The dynamic stiffness and the load that the endless strip adds to the side."""
        rows = np.vsplit(self.stiffness - omega**2 * self.mass, 2)
        (near, forward), (backward, far) = (np.hsplit(row, 2) for row in rows)
        free_field = np.linalg.solve(near + forward + backward + far, sum(self.loads))
        reaction = (near + forward) @ free_field - self.loads[0]
        end, middle = near, near + far
        for _ in range(HALVINGS):
            onward, back = np.hsplit(np.linalg.solve(middle, np.c_[forward, backward]), 2)
            end = end - forward @ back
            middle = middle - forward @ back - backward @ onward
            forward, backward = -forward @ onward, -backward @ back
        return end, end @ free_field - reaction


def rms(case: dict[str, Any], size: float) -> Any:
    """Of the top's and the heel's displacement, and of the thrust."""
    mesh = Mesh(case | {"domain": case["domain"] | {"front": MARGIN, "behind": MARGIN}}, size)
    blocks = element_matrices(case, mesh, small_strain_properties(case, mesh))
    strips = [Strip(mesh, blocks, normal) for normal in (-1, 1)]
    stiffness, mass = (mesh.assemble(blocks[name]) for name in "KM")
    horizontal = np.tile([1.0, 0.0], len(mesh.nodes))
    on_back = np.repeat(np.isin(np.arange(len(mesh.nodes)), mesh.back), 2) * horizontal
    elastic, inertial = (on_back @ mesh.assemble(blocks[name], BACKFILL) for name in "KM")
    free = np.setdiff1d(np.arange(mesh.dof_count), [*2 * mesh.base, *2 * mesh.base + 1])

    def responses(omega: float) -> list[complex]:
        matrix, load = stiffness - omega**2 * mass, -(mass @ horizontal) + 0j
        for strip in strips:
            added, force = strip.support(omega)
            places = np.repeat(strip.dofs, len(force)), np.tile(strip.dofs, len(force))
            matrix = matrix + sparse.csr_matrix((added.ravel(), places), shape=matrix.shape)
            load[strip.dofs] += force
        factors = splu(
            matrix[free][:, free].tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=1e-3,
            options={"SymmetricMode": True},
        )
        u = np.zeros(mesh.dof_count, complex)
        u[free] = factors.solve(load[free])
        thrust = elastic @ u + inertial @ (horizontal - omega**2 * u)
        return [u[2 * mesh.probes["top"]], u[2 * mesh.probes["heel"]], thrust]

    highest = 2 * np.pi * case["excitation"]["max_frequency"]
    omegas = np.r_[np.linspace(0, 40, 201), np.geomspace(40.8, highest, 60)]
    gains = abs(np.array([responses(omega) for omega in omegas]).T) ** 2
    return np.sqrt(np.trapezoid(gains * spectrum(case["excitation"], omegas), omegas))


def main() -> None:
    names = {"top displacement (cm)": 100, "heel displacement (cm)": 100, "thrust (kN/m)": 1e-3}
    rows = {}
    for label, example in WALLS.items():
        case = tomllib.loads((HERE.parents[1] / f"examples/{example}.toml").read_text("utf-8"))
        coarse, fine = (rms(case, size) for size in SIZES)
        for (name, factor), value in zip(names.items(), 2 * fine - coarse, strict=True):
            rows[f"{label}: {name}"] = float(f"{factor * value:.6g}")
    tables = {"The two walls on unbounded sites": rows}
    (HERE / "unbounded.json").write_text(json.dumps({"tables": tables}, indent=2) + "\n")


if __name__ == "__main__":
    main()
