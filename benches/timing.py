"""Times the command as a whole process with all its output written."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).resolve().parents[1]
COMMAND = str(PROJECT / "target/release/quakewall")
MESH = "mesh.element_size=1.0"
LEAST_UNKNOWNS = 9000
WALL = PROJECT / "examples/reference-wall.toml"
LINEAR = ["analysis.soil=linear", "analysis.uncertainty=[]"]
SOFTENED = "analysis.soil=equivalent-linear"
SAMPLED = "analysis.uncertainty=monte-carlo"


@dataclass
class Measurement:
    seconds: float
    cpu_seconds: float
    megabytes: float
    results: dict[str, Any]


def run_process(arguments: list[str]) -> Measurement:
    with tempfile.TemporaryFile("w+") as messages:
        start = time.perf_counter()
        with subprocess.Popen(arguments, stdout=messages, stderr=messages) as process:
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            messages.seek(0)
            raise SystemExit(messages.read())
    return Measurement(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, {})


def run_case(command: str, case: Path, *changes: str) -> Measurement:
    """One run on two threads."""
    with tempfile.TemporaryDirectory() as out:
        arguments = [command, "run", str(case), "--out", out, "--quiet", "--threads", "2"]
        found = run_process(arguments + [f"--set={change}" for change in changes])
        found.results = json.loads(Path(out, "results.json").read_text())
    return found


def fastest(run: Callable[[], Measurement], repeats: int) -> Measurement:
    return min((run() for _ in range(repeats)), key=lambda found: found.seconds)


def measure(command: str, *changes: str) -> Measurement:
    """Of the reference wall."""
    found = run_case(command, WALL, MESH, *changes)
    results = found.results
    if results["mesh"]["dofs"] < LEAST_UNKNOWNS:
        raise SystemExit(f"the mesh has only {results['mesh']['dofs']} unknowns")
    return found
