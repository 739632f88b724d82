"""A uniform mesh of four-node elements for a wall with a vertical back, its fill and the ground.

The heel is the origin and the backfill lies at x > 0. Node i moves horizontally with degree of
freedom 2i and vertically with 2i + 1.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

REGIONS = ["foundation", "backfill", "wall"]
FOUNDATION, BACKFILL, WALL = range(3)
# The natural coordinates of an element's corners.
CORNER_S, CORNER_T = np.array([-1, 1, 1, -1]), np.array([-1, -1, 1, 1])
# The parts of the plane-strain elasticity matrix that Lamé's constant and G multiply.
LAME_PART = np.array([[1.0, 1, 0], [1, 1, 0], [0, 0, 0]])
SHEAR_PART = np.diag([2.0, 2, 1])


class Edge(NamedTuple):
    """An element's edge on a side of the model. `normal` is the x of its outward normal."""

    lower: int
    upper: int
    element: int
    normal: int


class Mesh:
    """Nodes and elements, with each element's matrices for unit material properties."""

    def __init__(self, case: dict[str, Any], size: float) -> None:
        self._place(case["wall"], case["domain"], size)
        self.dof_count = 2 * len(self.nodes)
        self.dofs = np.stack([2 * self.elements, 2 * self.elements + 1], 2).reshape(-1, 8)
        self._integrate()

    def _place(self, wall: dict[str, float], domain: dict[str, float], size: float) -> None:
        def count(length: float) -> int:
            """Whole metres are divided, so that halving `size` splits every element in four."""
            return round(np.ceil(length - 1e-9) / size)

        height, width = wall["height"], wall["base_width"]
        toe = count(domain["front"])
        heel = toe + count(width)
        xs = np.r_[
            np.linspace(-width - domain["front"], -width, toe, endpoint=False),
            np.linspace(-width, 0, heel - toe, endpoint=False),
            np.linspace(0, domain["behind"], count(domain["behind"]) + 1),
        ]
        # The wall has an even number of rows, to put a node at its middle.
        ground, last = count(domain["depth"]), len(xs) - 1
        top = ground + count(height) + count(height) % 2

        def position(i: int, j: int) -> tuple[float, float]:
            if j <= ground:
                return xs[i], domain["depth"] * (j / ground - 1)
            rise = (j - ground) / (top - ground)
            taper = 1 + (wall["top_width"] / width - 1) * rise if i < heel else 1
            return xs[i] * taper, height * rise

        cells = [(i, j) for j in range(top) for i in range(0 if j < ground else toe, last)]
        corners = [[(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)] for i, j in cells]
        points = dict.fromkeys(point for four in corners for point in four)
        node = {point: number for number, point in enumerate(points)}
        element = {cell: number for number, cell in enumerate(cells)}

        self.nodes = np.array([position(*point) for point in points])
        self.elements = np.array([[node[point] for point in four] for four in corners])
        self.region = np.array(
            [FOUNDATION if j < ground else WALL if i < heel else BACKFILL for i, j in cells]
        )
        self.probes = {
            "top": node[heel, top],
            "middle": node[heel, (ground + top) // 2],
            "heel": node[heel, ground],
            "toe": node[toe, ground],
        }
        self.back = np.array([node[heel, j] for j in range(ground, top + 1)])
        self.base = np.array([node[i, 0] for i in range(last + 1)])
        self.sides = [Edge(node[0, j], node[0, j + 1], element[0, j], -1) for j in range(ground)]
        self.sides += [
            Edge(node[last, j], node[last, j + 1], element[last - 1, j], 1) for j in range(top)
        ]

    def _at(self, s: float, t: float) -> tuple[Any, Any, Any]:
        """Each element's strain matrix and Jacobian determinant, and the shape functions."""
        along_s, along_t = 1 + CORNER_S * s, 1 + CORNER_T * t
        slopes = np.array([CORNER_S * along_t, CORNER_T * along_s]) / 4
        jacobian = slopes @ self.nodes[self.elements]
        by_x, by_y = (np.linalg.inv(jacobian) @ slopes).transpose(1, 0, 2)
        strain = np.zeros((len(self.elements), 3, 8))
        strain[:, 0, ::2] = strain[:, 2, 1::2] = by_x
        strain[:, 1, 1::2] = strain[:, 2, ::2] = by_y
        return strain, np.linalg.det(jacobian)[:, None, None], along_s * along_t / 4

    def _integrate(self) -> None:
        """Gauss's rule with two points each way."""
        self.lame_stiffness, self.shear_stiffness, self.mass = np.zeros((3, len(self.dofs), 8, 8))
        for s, t in zip(CORNER_S / 3**0.5, CORNER_T / 3**0.5, strict=True):
            strain, weight, shape = self._at(s, t)
            self.lame_stiffness += weight * strain.transpose(0, 2, 1) @ LAME_PART @ strain
            self.shear_stiffness += weight * strain.transpose(0, 2, 1) @ SHEAR_PART @ strain
            self.mass += weight * np.kron(np.outer(shape, shape), np.eye(2))
        self.centre_strain = self._at(0, 0)[0]
        self.area = self.mass.sum((1, 2)) / 2

    def assemble(self, blocks: Any, region: int | None = None) -> Any:
        """The sparse sum of the elements' matrices, over one region or all."""
        chosen = slice(None) if region is None else self.region == region
        dofs = self.dofs[chosen]
        places = np.repeat(dofs, 8, 1).ravel(), np.tile(dofs, 8).ravel()
        return sparse.csr_matrix((blocks[chosen].ravel(), places), shape=(self.dof_count,) * 2)
