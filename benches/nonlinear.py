"""Nonlinear soil beside OpenSees on the same wall and record, both as whole processes.

Usage: python benches/nonlinear.py [--command PATH] [--peer SCRIPT CASE] [--random CASE]
`--peer` names a script that takes the path of a case. The defaults are in ../shared.
"""

import argparse
import sys
from pathlib import Path

from timing import COMMAND, PROJECT, fastest, run_case, run_process

LEAST_ELEMENTS = 450


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--command", default=COMMAND)
    shared = PROJECT.parent / "shared"
    peer = [shared / "peers/opensees_nonlinear.py", shared / "cases/sliding-wall.toml"]
    parser.add_argument("--peer", nargs=2, type=Path, default=peer, metavar=("SCRIPT", "CASE"))
    parser.add_argument("--random", type=Path, default=shared / "cases/ordinary/random.toml")
    parser.add_argument("--repeats", type=int, default=3, help="of which the fastest counts")
    options = parser.parse_args()
    script, case = options.peer

    unit = fastest(lambda: run_process([sys.executable, str(script), str(case)]), options.repeats)
    single = fastest(lambda: run_case(options.command, case), 5)
    elements = single.results["mesh"]["elements"]
    if elements < LEAST_ELEMENTS:
        raise SystemExit(f"the mesh has only {elements} elements")
    print(f"OpenSees: {unit.seconds:.1f} s")
    print(
        f"one run on {elements} elements: {single.seconds:.3f} s, "
        f"{unit.seconds / single.seconds:.0f} times as fast"
    )
    sampled = run_case(options.command, options.random)
    found = sampled.results["analyses"]["nonlinear"]["responses"]["residual_displacement"]
    found = found["monte_carlo"]
    print(
        f"{found['samples']} samples: {sampled.seconds:.1f} s and {sampled.megabytes:.0f} MB, "
        f"{sampled.seconds / unit.seconds:.2f} runs of OpenSees against at most 5"
    )
    probability = found["reliability"]["count"]["failure_probability"]
    print(f"  mean {found['mean']:.4f} m, std {found['std']:.4f} m, probability {probability}")


if __name__ == "__main__":
    main()
