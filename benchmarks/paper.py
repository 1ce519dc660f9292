#!/usr/bin/python3
"""Runs the paper's examples, and prints our figures beside its own, as Markdown."""
import argparse
import csv
import json
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PAPER = Path(__file__).resolve().parent.parent / "parameters" / "paper"
ENERGY_FILES = ["energy_ex4", "energy_ex1_alternating", "energy_ex1_central", "energy_ex1_sommerfeld"]
# The paper prints 8.2552e-3 here, with two digits swapped.
MISPRINTS = {("ex2_periodic", "2", "10"): 8.5252e-3}

Row = dict[str, str]


@dataclass
class Runner:
    program: Path
    output: Path

    def run(self, name: str, folder: str, settings: dict[str, str]) -> Any:
        command = [str(self.program), str(PAPER / f"{name}.prm"), "--quiet"]
        for entry, value in {**settings, "Output/Directory": str(self.output / folder)}.items():
            command += ["--set", f"{entry}={value}"]
        # Left to itself, Open MPI would bind all these runs to the first core.
        done = subprocess.run(command, capture_output=True, text=True,
                              env={**os.environ, "OMPI_MCA_hwloc_base_binding_policy": "none"})
        if done.returncode != 0:
            sys.exit(f"{name} failed:\n{done.stderr}")
        return json.loads((self.output / folder / "summary.json").read_text())["runs"][0]

    def table_row(self, row: Row) -> Any:
        settings = {"Convergence/Degrees": row["degree"], "Convergence/Cells": row["cells"]}
        return self.run(row["case"], "{case}/q{degree}_n{cells}".format(**row), settings)["errors"]

    def energy_line(self, name: str, full: bool) -> str:
        energy = self.run(name, name, {} if full else {"Time/End time": "0.1"})["energy"]
        return f"| {name} | {energy['initial']:.12f} | {energy['final'] / energy['initial'] - 1:.1e} |"

    def period_line(self, name: str) -> str:
        self.run(name, name, {})
        with open(self.output / name / "history.csv") as file:
            samples = [(float(row["time"]), float(row["probe_0"])) for row in csv.DictReader(file)]
        rises = [t0 - u0 * (t1 - t0) / (u1 - u0)
                 for (t0, u0), (t1, u1) in zip(samples, samples[1:]) if u0 < 0 <= u1]
        return f"| {name} | {(rises[-1] - rises[0]) / (len(rises) - 1):.4f} | about 0.39 |"


def read_rows(full: bool) -> list[Row]:
    """All of the tables, or the two coarsest of each degree's five meshes."""
    with open(PAPER / "tables.csv") as file:
        return [row for i, row in enumerate(csv.DictReader(file)) if full or i % 5 < 2]


def print_tables(rows: list[Row], results: list[Any]) -> float:
    """Returns the largest relative difference in u."""
    worst, case = 0.0, ""
    for row, errors in zip(rows, results):
        if row["case"] != case:
            case = row["case"]
            print(f"\n## {case}\n\n| q | N | u | paper | difference | v | paper | w | paper |")
            print("|---" * 9 + "|")
        key = (case, row["degree"], row["cells"])
        difference = errors["u"] / MISPRINTS.get(key, float(row["u"])) - 1
        worst = max(worst, abs(difference))
        note = " (misprint)" if key in MISPRINTS else ""
        print(f"| {row['degree']} | {row['cells']:>3} | {errors['u']:.4e} | {row['u']}{note} | "
              f"{difference:+.3%} | {errors['v']:.4e} | {row['v']} | {errors['w']:.4e} | {row['w']} |",
              flush=True)
    return worst


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/paper", description=__doc__)
    parser.add_argument("--full", action="store_true", help="all 120 rows, and the whole energy histories")
    parser.add_argument("--output", type=Path, default=Path("output/paper"), help="default: output/paper")
    parser.add_argument("--program", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()

    start = time.monotonic()
    runner, rows = Runner(arguments.program, arguments.output), read_rows(arguments.full)
    print(f"Running {len(rows)} rows of the tables, and the other examples", file=sys.stderr)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        energies = [pool.submit(runner.energy_line, name, arguments.full) for name in ENERGY_FILES]
        periods = pool.map(runner.period_line, ["example_three", "example_three_damped"])
        worst = print_tables(rows, list(pool.map(runner.table_row, rows)))
        print("\n## Energy\n\n| File | Initial energy | Relative change at the end |\n|---|---|---|")
        print("\n".join(line.result() for line in energies))
        print("\n## Example three\n\n| File | Period | paper |\n|---|---|---|\n" + "\n".join(periods))
    print(f"\nThe largest difference in u is {worst:.3%}. This took {time.monotonic() - start:.0f} s.")
    return 0 if worst <= 2e-3 else 1


if __name__ == "__main__":
    sys.exit(main())
