"""What the two nonlinear OpenSees models share. Units are kN, m and t."""

import json
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import openseespy.opensees as ops
from numpy.typing import NDArray

HERE = Path(__file__).parent
GRAVITY = 9.80665
Table = dict[str, Any]
Numbers = NDArray[np.float64]


def read_case(name: str) -> tuple[Table, float, Numbers]:
    """A case beside this file, with the step and the accelerations of its record."""
    case = tomllib.loads((HERE / name).read_text())
    times, values = np.loadtxt(HERE / case["excitation"]["record"], delimiter=",", skiprows=1).T
    return case, times[1], values * case["excitation"]["peak_acceleration"] / abs(values).max()


def moduli(material: Table) -> tuple[float, float, float]:
    """Density, shear modulus and bulk modulus."""
    density, poisson = material["density"] / 1000, material["poisson_ratio"]
    shear = density * material["shear_wave_velocity"] ** 2
    return density, shear, 2 * shear * (1 + poisson) / (3 * (1 - 2 * poisson))


def use_newmark(tolerance: float, iterations: int, gamma: float = 0.5) -> None:
    """A gamma above a half damps the motion. A step goes on after its last iteration."""
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("SparseGeneral")
    ops.test("NormDispIncr", tolerance, iterations, 5)
    ops.algorithm("KrylovNewton")
    ops.integrator("Newmark", gamma, (gamma + 0.5) ** 2 / 4)
    ops.analysis("Transient")


def shake(dt: float, record: Numbers, substeps: int, read: Callable[[], list[float]]) -> Numbers:
    """What `read` gives at each step of the record, and for two seconds after it."""
    ops.setTime(0.0)
    ops.timeSeries("Path", 1, "-dt", dt, "-values", *record.tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    rows = [read()]
    for _ in range(len(record) - 1 + round(2 / dt)):
        if ops.analyze(substeps, dt / substeps) != 0:
            raise SystemExit(f"OpenSees stopped at {ops.getTime():.2f} s")
        rows.append(read())
    return np.array(rows) - rows[0]


def store(name: str, results: dict[str, Numbers | float]) -> None:
    rounded = {key: np.round(value, 6).tolist() for key, value in results.items()}
    text = json.dumps({"opensees": ops.version(), **rounded}, separators=(",", ":"))
    (HERE / name).write_text(text + "\n")
