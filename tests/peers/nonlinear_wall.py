"""nonlinear-wall.toml in OpenSees, on a mesh of its own.

The soil is PressureDependMultiYield without dilatancy, the wall is elastic, and the two meet in
frictional contact elements. A very thick last column on each side is the free field.
"""

import math
from itertools import count, pairwise

import numpy as np
import openseespy.opensees as ops
from opensees_site import GRAVITY, Table, moduli, read_case, shake, store, use_newmark

FOUNDATION, BACKFILL, WALL = 1, 2, 3
REFERENCE_PRESSURE = 100.0
CONTACT_STIFFNESS = 1e6
# SSPquad's hourglass stiffness never yields, and at its full size would hold the wall back.
HOURGLASS = 0.002
FREE_FIELD_THICKNESS = 1e4
node_tags, element_tags = count(1), count(1)


def hyperbola(reference_strain: float, surfaces: int) -> list[float]:
    """The arguments that give a multi-yield material Hardin and Drnevich's backbone."""
    pairs = [(x * reference_strain, 1 / (1 + x)) for x in np.geomspace(0.02, 100, surfaces)]
    return [-surfaces, *(float(number) for pair in pairs for number in pair)]


def add_soil(tag: int, soil: Table) -> None:
    """The cone's apex enters as the residual pressure, which is 1e-4 of the atmosphere's."""
    density, shear, bulk = moduli(soil)
    friction = math.radians(soil["friction_angle"])
    apex = max(0.2, soil.get("cohesion", 0.0) / 1000 / math.tan(friction))
    strength = (REFERENCE_PRESSURE + apex) * math.sin(friction)
    # With a backbone given the angles are idle, and the zeros switch off all change of volume.
    cone = (80.0, 0.1, REFERENCE_PRESSURE, 0.0, 80.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    state = (0.6, 0.9, 0.02, 0.7, 1e4 * apex, 0.0)
    backbone = hyperbola(strength / shear, 18)
    ops.nDMaterial(
        "PressureDependMultiYield", tag, 2, density, shear, bulk, *cone, *backbone, *state
    )


def lines(size: float, even: int, reach: float) -> list[float]:
    """From zero: `even` steps of `size`, and then growing ones until past `reach`."""
    found = [size * step for step in range(even + 1)]
    while found[-1] < reach:
        found.append(found[-1] + 1.3 * (found[-1] - found[-2]))
    return found


def add_node(x: float, y: float) -> int:
    tag = next(node_tags)
    ops.node(tag, float(x), float(y))
    return tag


def add_block(tag: int, material: Table, columns: list[list[int]], free: list[int]) -> list[int]:
    """Elements between columns of nodes. `free` lists those of the free field."""
    weight, elements = GRAVITY * material["density"] / 1000, []

    def set_moduli(factor: float) -> None:
        for name, value in zip(["shearModulus", "bulkModulus"], moduli(material)[1:], strict=True):
            ops.setParameter("-val", factor * value, "-ele", elements[0], name, str(tag))

    # The first element keeps its whole hourglass stiffness, so start far from the wall.
    for place in reversed(range(len(columns) - 1)):
        thickness = FREE_FIELD_THICKNESS if place in free else 1.0
        sides = zip(pairwise(columns[place]), pairwise(columns[place + 1]), strict=True)
        for (a, d), (b, c) in sides:
            elements.append(next(element_tags))
            ops.element(
                "SSPquad", elements[-1], a, b, c, d, tag, "PlaneStrain", thickness, 0.0, -weight
            )
            if tag != WALL and len(elements) == 1:
                set_moduli(HOURGLASS)
    if tag != WALL:
        set_moduli(1.0)
    return elements


def add_contact(pairs: list[tuple[int, int]], length: float, degrees: float, axis: int) -> None:
    for place, pair in enumerate(pairs):
        share = 0.5 if place in (0, len(pairs) - 1) else 1.0
        stiffness = CONTACT_STIFFNESS * share * length / (len(pairs) - 1)
        law = (stiffness, stiffness, math.tan(math.radians(degrees)))
        normal = ("-orient", 1 - axis, axis, 0, "-intType", 0)
        ops.element("zeroLengthContactASDimplex", next(element_tags), *pair, *law, *normal)


def main() -> None:
    case, dt, record = read_case("nonlinear-wall.toml")
    height, top, width = (case["wall"][key] for key in ["height", "top_width", "base_width"])
    depth, materials, friction = case["domain"]["depth"], case["materials"], case["pseudo_static"]
    foundation, backfill, wall = (materials[name] for name in ["foundation", "backfill", "wall"])
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    add_soil(FOUNDATION, foundation)
    add_soil(BACKFILL, backfill)
    concrete = (wall["youngs_modulus"] / 1000, wall["poisson_ratio"], wall["density"] / 1000)
    ops.nDMaterial("ElasticIsotropic", WALL, *concrete)

    size, reach = height / 6, 8 * (height + depth)
    ahead, behind = lines(size, 3, reach), lines(size, 8, reach)
    under, levels = np.linspace(-1, 0, 5), np.linspace(0, height, 7)
    xs = [*(-width - x for x in ahead[:0:-1]), *(width * under), *behind[1:]]
    ground = [[add_node(x, y) for y in np.linspace(-depth, 0, 8)] for x in xs]
    toe, heel = len(ahead) - 1, len(ahead) + 3
    fill = [
        [below[-1], *(add_node(x, y) for y in levels[1:])]
        for x, below in zip(behind, ground[heel:], strict=True)
    ]
    # The backfill's corner rests on the foundation, but may follow the wall.
    fill[0][0] = add_node(0, 0)
    ops.equalDOF(ground[heel][-1], fill[0][0], 2)
    body = [
        [add_node(x * np.interp(y, [0, height], [width, top]), y) for y in levels] for x in under
    ]

    soils = add_block(FOUNDATION, foundation, ground, [0, len(ground) - 2])
    soils += add_block(BACKFILL, backfill, fill, [len(fill) - 2])
    add_block(WALL, wall, body, [])
    for column in ground:
        ops.fix(column[0], 1, 1)
    for near, far in [(ground[1], ground[0]), (ground[-2], ground[-1]), (fill[-2], fill[-1])]:
        for pair in zip(near[1:], far[1:], strict=True):
            ops.equalDOF(*pair, 1, 2)
    base = [(ground[toe + place][-1], column[0]) for place, column in enumerate(body)]
    add_contact(base, width, friction["base_friction"], 1)
    add_contact(list(zip(body[-1], fill[0], strict=True)), height, friction["wall_friction"], 0)

    use_newmark(1e-6, 30, gamma=1.5)
    for stage in [0, 1]:
        for tag in [FOUNDATION, BACKFILL]:
            ops.updateMaterialStage("-material", tag, "-stage", stage)
        ops.analyze(15, 0.05)
    # Damping on the tangent stiffness, met at the site's period, does not resist plastic flow.
    period = 4 * (
        depth / foundation["shear_wave_velocity"] + height / backfill["shear_wave_velocity"]
    )
    on_tangent = backfill["damping_ratio"] * period / math.pi
    ops.region(1, "-eleOnly", *soils, "-rayleigh", 0.0, 0.0, 0.0, on_tangent)

    def read() -> list[float]:
        slips = [ops.nodeDisp(soil, 1) - ops.nodeDisp(own, 1) for soil, own in base]
        return [ops.nodeDisp(body[-1][-1], 1), float(np.mean(slips))]

    use_newmark(1e-5, 20)
    rows = shake(dt, record, 2, read)
    moved, slip = rows[-round(1 / dt) :].mean(axis=0)
    results = {
        "top_displacement": rows[:, 0],
        "residual_displacement": -moved,
        "residual_slip": slip,
    }
    store("nonlinear_wall.json", results)


if __name__ == "__main__":
    main()
