"""nonlinear-column.toml in OpenSees: a shear column of PressureIndependMultiYield clay."""

import math

import openseespy.opensees as ops
from opensees_site import moduli, read_case, shake, store, use_newmark

SIZE = 0.5
SURFACES = 20


def main() -> None:
    case, dt, record = read_case("nonlinear-column.toml")
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.node(1, 0.0, 0.0)
    ops.node(2, SIZE, 0.0)
    ops.fix(1, 1, 1)
    ops.fix(2, 1, 1)
    level, travel_time = 0, 0.0
    for tag, layer in enumerate(reversed(case["domain"]["foundation_layers"]), 1):
        clay = case["materials"][layer["material"]]
        density, shear, bulk = moduli(clay)
        strength = clay["cohesion"] / 1000
        # Its own backbone is the hyperbola, and its cohesion √3/2 of the strength in simple shear.
        cohesion = math.sqrt(3) / 2 * strength
        ops.nDMaterial(
            "PressureIndependMultiYield", tag, 2, density, shear, bulk, cohesion, 0.1, SURFACES
        )
        for _ in range(round(layer["thickness"] / SIZE)):
            level += 1
            left, right = 2 * level + 1, 2 * level + 2
            ops.node(left, 0.0, level * SIZE)
            ops.node(right, SIZE, level * SIZE)
            ops.equalDOF(left, right, 1, 2)
            ops.element("quad", level, left - 2, right - 2, right, left, 1.0, "PlaneStrain", tag)
        ops.updateMaterialStage("-material", tag, "-stage", 1)
        travel_time += layer["thickness"] / clay["shear_wave_velocity"]

    # Rayleigh's damping, met at the first mode and the third.
    low = math.pi / (2 * travel_time)
    on_stiffness = 2 * clay["damping_ratio"] / (6 * low)
    ops.rayleigh(5 * low**2 * on_stiffness, 0.0, on_stiffness, 0.0)
    use_newmark(1e-9, 40)
    rows = shake(dt, record, 4, lambda: [ops.nodeDisp(left, 1), ops.nodeAccel(left, 1)])
    rows[: len(record), 1] += record
    results = {"surface_displacement": rows[:, 0], "surface_acceleration": rows[:, 1]}
    store("nonlinear_column.json", results)


if __name__ == "__main__":
    main()
