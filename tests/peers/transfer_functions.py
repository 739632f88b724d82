"""The harmonic response of a wall, bonded to its soil, to horizontal shaking of a rigid base.

    (K + iωC - ω²M) u = -M r,    r = 1 on horizontal degrees of freedom

u is relative to the base, for a unit acceleration exp(iωt). The sides are rollers or viscoelastic.
"""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
from bilinear_mesh import BACKFILL, WALL, Mesh
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

# The equations are projected on Krylov vectors taken at these frequencies, in rad/s.
SHIFTS = (7, 17, 50, 110)
VECTORS_PER_SHIFT = 9


class Properties(NamedTuple):
    """One value of each for every element."""

    density: Any
    shear_modulus: Any
    poisson_ratio: Any
    damping_ratio: Any

    @property
    def lame(self) -> Any:
        return 2 * self.shear_modulus * self.poisson_ratio / (1 - 2 * self.poisson_ratio)


class Solution(NamedTuple):
    """The displacements are `basis @ coordinates`, with a column for each frequency."""

    basis: Any
    coordinates: Any
    transfer: dict[str, Any]


def each(values: Any) -> Any:
    """Shapes values to scale a stack of matrices."""
    return values[:, None, None]


def element_matrices(case: dict[str, Any], mesh: Mesh, properties: Properties) -> dict[str, Any]:
    """K, C and M of each element. Damping is hysteretic, G (1 + 2iξ), or Rayleigh's."""
    stiffness = each(properties.lame) * mesh.lame_stiffness
    stiffness += each(properties.shear_modulus) * mesh.shear_stiffness
    mass, ratio = each(properties.density) * mesh.mass, each(properties.damping_ratio)
    if case.get("damping", {}).get("model") == "rayleigh":
        low, high = 2 * np.pi * np.array(case["damping"]["frequencies"])
        damping = 2 * ratio / (low + high) * (low * high * mass + stiffness)
        return {"K": stiffness + 0j, "C": damping, "M": mass}
    return {"K": stiffness * (1 + 2j * ratio), "C": 0 * mass, "M": mass}


def viscoelastic_sides(mesh: Mesh, properties: Properties) -> tuple[dict[str, Any], Any, list[int]]:
    """The springs and dashpots of Liu, Gu & Du (2006), tied to a free-field column on each side.

    The columns' degrees of freedom follow the mesh's. Returns the additions to K, C and M, the
    columns' loads, and their degrees of freedom on the base.
    """
    nodes = dict.fromkeys(node for edge in mesh.sides for node in (edge.lower, edge.upper))
    column = {node: mesh.dof_count + number for number, node in enumerate(nodes)}
    load = np.zeros(mesh.dof_count + len(column))
    entries = defaultdict(list)
    for lower, upper, element, normal in mesh.sides:
        local = Properties(*(values[element] for values in properties))
        length = mesh.nodes[upper, 1] - mesh.nodes[lower, 1]
        damped_modulus = local.shear_modulus * (1 + 2j * local.damping_ratio)
        p_dashpot = np.sqrt(local.density * (local.lame + 2 * local.shear_modulus)) * length / 2
        s_dashpot = np.sqrt(local.density * local.shear_modulus) * length / 2
        for node in (lower, upper):
            x, y, field = 2 * node, 2 * node + 1, column[node]
            spring = local.shear_modulus / np.linalg.norm(mesh.nodes[node]) * length / 2
            entries["K"] += [(x, x, spring), (x, field, -spring), (y, y, spring / 2)]
            entries["C"] += [(x, x, p_dashpot), (x, field, -p_dashpot), (y, y, s_dashpot)]
            load[field] -= local.density * length / 2
            for other in (lower, upper):
                stiffness = damped_modulus / length * (1 if other == node else -1)
                traction = normal * damped_modulus / 2 * (1 if other == upper else -1)
                mass = local.density * length / 6 * (2 if other == node else 1)
                entries["K"] += [(field, column[other], stiffness), (y, column[other], -traction)]
                entries["M"] += [(field, column[other], mass)]
    matrices = {}
    for name, triples in entries.items():
        rows, columns, values = zip(*triples, strict=True)
        matrices[name] = sparse.csr_matrix((values, (rows, columns)), shape=(len(load),) * 2)
    return matrices, load[mesh.dof_count :], [column[node] for node in mesh.base if node in column]


def sweep(stiffness: Any, damping: Any, mass: Any, load: Any, omega: Any) -> tuple[Any, Any]:
    """An orthonormal rational Krylov basis, and the solution in it at each frequency."""
    vectors = []
    for shift in SHIFTS:
        factors = splu(
            (stiffness + 1j * shift * damping - shift**2 * mass).tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=1e-3,
            options={"SymmetricMode": True},
        )
        # The terms of the solution's Taylor series about the shift.
        term, previous = factors.solve(load + 0j), np.zeros(len(load))
        for _ in range(VECTORS_PER_SHIFT):
            vectors.append(term / np.linalg.norm(term))
            forcing = mass @ (2 * shift * term + previous) - 1j * (damping @ term)
            term, previous = factors.solve(forcing), term
    basis = linalg.orth(np.array(vectors).T, 1e-13)
    k, c, m = (basis.conj().T @ (matrix @ basis) for matrix in (stiffness, damping, mass))
    dynamic = k + 1j * each(omega) * c - each(omega**2) * m
    return basis, np.linalg.solve(dynamic, (basis.conj().T @ load)[None, :, None])[..., 0].T


def solve(case: dict[str, Any], mesh: Mesh, properties: Properties, omega: Any) -> Solution:
    """The wall's four displacements and four forces at the frequencies `omega`, in rad/s."""
    blocks = element_matrices(case, mesh, properties)
    matrices = {name: mesh.assemble(block) for name, block in blocks.items()}
    horizontal = np.tile([1.0, 0.0], len(mesh.nodes))
    load, fixed = -(matrices["M"] @ horizontal), [*2 * mesh.base, *2 * mesh.base + 1]
    if case["boundaries"]["sides"] == "roller":
        fixed += [2 * node + 1 for edge in mesh.sides for node in (edge.lower, edge.upper)]
    else:
        additions, column_load, column_base = viscoelastic_sides(mesh, properties)
        load, fixed = np.r_[load, column_load], fixed + column_base
        for name, addition in additions.items():
            matrices[name].resize(addition.shape)
            matrices[name] = matrices[name] + addition

    free = np.setdiff1d(np.arange(len(load)), fixed)
    stiffness, damping, mass = (matrices[name][free][:, free] for name in "KCM")
    vectors, coordinates = sweep(stiffness, damping, mass, load[free], omega)
    basis = np.zeros((len(load), vectors.shape[1]), complex)
    basis[free] = vectors
    basis = basis[: mesh.dof_count]

    def force(region: int, weights: Any) -> Any:
        """A weighted sum of a region's nodal forces, inertia included."""
        rows = [weights @ mesh.assemble(blocks[name], region) for name in "KCM"]
        k, c, m = (row @ basis @ coordinates for row in rows)
        return k + 1j * omega * c - omega**2 * m + rows[2] @ horizontal

    on_back = np.repeat(np.isin(np.arange(len(mesh.nodes)), mesh.back), 2)
    vertical, heights = 1 - horizontal, np.repeat(mesh.nodes[:, 1], 2)
    transfer = {name: basis[2 * node] @ coordinates for name, node in mesh.probes.items()}
    transfer["thrust"] = force(BACKFILL, on_back * horizontal)
    transfer["thrust_moment"] = force(BACKFILL, on_back * horizontal * heights)
    transfer["base_shear"] = force(WALL, horizontal) + transfer["thrust"]
    transfer["base_normal"] = force(WALL, vertical) + force(BACKFILL, on_back * vertical)
    return Solution(basis, coordinates, transfer)
