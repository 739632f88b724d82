"""The frequency-domain analyses beside their peers, each timed in this run.

Usage: python benches/speed.py [--command PATH] [--shared FOLDER]
Every time is the fastest of three or more, but those of 10,000 samples. The peers need
`pip install openseespy pystrata pandas`, and Debian's libblas3 and liblapack3. The cases of real
sites are in the shared folder; without it they are left out.
"""

import argparse
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import opensees_impulse
from timing import COMMAND, LINEAR, PROJECT, SAMPLED, SOFTENED, WALL, fastest, measure, run_case

REPEATS = 3
UNBOUNDED = ["boundaries.sides=unbounded", "domain.front=", "domain.behind="]


class Row(NamedTuple):
    work: str
    seconds: float
    yardstick: float
    target: float


def seconds(command: str, case: Path, *changes: str, repeats: int = REPEATS) -> float:
    return fastest(partial(run_case, command, case, *changes), repeats).seconds


def of_the_reference_wall(command: str, unit: float) -> Iterator[Row]:
    linear = fastest(partial(measure, command, *LINEAR), 21)
    yield Row("one linear analysis", linear.seconds, unit, 1 / 300)
    yield Row("the whole case", fastest(partial(measure, command), 5).seconds, unit, 0.05)
    for soil, target in [("analysis.soil=linear", 0.25), (SOFTENED, 1.0)]:
        found = measure(command, SAMPLED, "monte_carlo.samples=10000", soil)
        yield Row(f"10,000 samples, {soil}", found.seconds, unit, target)
    unbounded, bounded = (
        seconds(command, WALL, *LINEAR, *sides, repeats=21) for sides in (UNBOUNDED, [])
    )
    yield Row("unbounded over viscoelastic sides", unbounded, bounded, 2.0)


def of_real_sites(command: str, unit: float, shared: Path) -> Iterator[Row]:
    for name, target in [("soft-site", 0.1), ("sliced-profile", 0.05)]:
        yield Row(name, seconds(command, shared / f"faults/cases/{name}.toml"), unit, target)

    column = shared / "cases/deep-column.toml"
    peer = [sys.executable, str(shared / "peers/pystrata_column.py"), str(column)]
    pystrata = min(float(subprocess.check_output(peer).split()[-1]) for _ in range(REPEATS))
    yield Row("deep-column over pyStrata", seconds(command, column), pystrata, 0.2)

    many, samples = shared / "faults/cases/many-inputs.toml", "monte_carlo.samples=1000"
    automatic, full = (
        seconds(command, many, SAMPLED, samples, f"monte_carlo.model={model}")
        for model in ("automatic", "full")
    )
    yield Row("many-inputs, automatic over full", automatic, full, 1.2)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--command", default=COMMAND)
    parser.add_argument("--shared", type=Path, default=PROJECT.parent / "shared")
    options = parser.parse_args()
    unit = min(opensees_impulse.seconds() for _ in range(REPEATS))
    rows = list(of_the_reference_wall(options.command, unit))
    if options.shared.is_dir():
        rows += of_real_sites(options.command, unit, options.shared)
    missed = [row for row in rows if row.seconds > row.target * row.yardstick]
    for row in rows:
        print(
            f"{row.work:48}{row.seconds:8.3f} s over {row.yardstick:7.3f} s: "
            f"{row.seconds / row.yardstick:.4f}, against {row.target:.4f}",
            "MISSED" if row in missed else "",
        )
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
