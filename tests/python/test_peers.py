"""The values that the validation page credits to the programs in tests/peers are theirs."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[2]
PEERS = PROJECT / "tests/peers"
PAGE = (PROJECT / "docs/theory/validation.md").read_text(encoding="utf-8")


def results(program, folder=PEERS):
    return json.loads((folder / f"{program}.json").read_text(encoding="utf-8"))


def printed_tables(source):
    """The name and the source's value in each row of the tables that have that heading."""
    bodies = re.findall(rf"^\| Quantity \| {source} \|.*\n.*\n((?:\|.*\n)+)", PAGE, flags=re.M)
    return [[line[2:].split(" | ")[:2] for line in body.splitlines()] for body in bodies]


def rounds_to(value, printed):
    """The page drops trailing zeros, so a bare 0 is held to be exact rather than to ±0.5."""
    decimals = len(printed.partition(".")[2])
    return value == 0 if printed == "0" else round(value, decimals) == float(printed)


@pytest.mark.parametrize(
    ("source", "program"),
    [
        ("Independent", "frequency_domain"),
        ("Without bounds", "unbounded"),
        ("Recomputed", "limit_equilibrium"),
    ],
)
def test_the_page_gives_the_stored_values_to_its_digits(source, program):
    """Tables and rows are matched by their order, so that they can be reworded."""
    printed, stored = printed_tables(source), results(program)["tables"].values()
    assert [len(rows) for rows in printed] == [len(rows) for rows in stored]
    misses = [
        (name, text, value)
        for rows, values in zip(printed, stored, strict=True)
        for (name, text), value in zip(rows, values.values(), strict=True)
        if not rounds_to(value, text)
    ]
    assert misses == []


def test_the_page_gives_the_stored_simulation():
    (printed,) = re.findall(r"two million samples gives ([\d.]+)%", PAGE)
    assert rounds_to(results("limit_equilibrium")["simulated_bearing_probability"], printed)


def test_limit_equilibrium_gives_its_stored_results(tmp_path):
    for name in ("limit_equilibrium.py", "wall_statics.py"):
        shutil.copy(PEERS / name, tmp_path)
    subprocess.run([sys.executable, tmp_path / "limit_equilibrium.py"], check=True)
    fresh, stored = results("limit_equilibrium", tmp_path), results("limit_equilibrium")

    assert list(fresh["tables"]) == list(stored["tables"])
    for title, rows in stored["tables"].items():
        assert list(fresh["tables"][title]) == list(rows)
        assert fresh["tables"][title] == pytest.approx(rows, rel=1e-6)
    # NumPy may change its random stream. Two runs then differ with a standard error of 0.04.
    key = "simulated_bearing_probability"
    assert fresh[key] == pytest.approx(stored[key], abs=0.15)
