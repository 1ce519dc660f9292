"""Holds the errors that ledg states against far finer runs of random problems.

Usage: stated_errors.py PROGRAM FIRST COUNT [--jobs N] [--folder DIR]

PROGRAM is ledg_random. A folder keeps each seed's rows, so that a long draw can go on later.
The exit status is 1 if a figure falls short of what doc/verification.md claims. Those of shear forces
and reactions are only reported.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
from collections import Counter, namedtuple
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TARGET = 1e-4
PATIENCE = 180  # seconds, after which a seed is given up
OF_U = ["frequency", "buckling", "u", "history"]
CLAIMED = OF_U + ["stress"]
KINDS = CLAIMED + ["shear", "reaction"]

Row = namedtuple("Row", "seed run kind true stated of_finer flags")


def rows_of(program, seed, folder):
    path = folder / f"{seed}.csv"
    if not path.exists():
        done = subprocess.run([program, "--stated-errors", str(seed), "1", str(PATIENCE)],
                              capture_output=True, text=True)
        path.write_text(done.stdout if done.returncode == 0 else f"{done.stdout}{seed},all,failed,0,0,0,\n")
    text = path.read_text()
    if f"Seed {seed} is given up" in text:
        text += f"\n{seed},all,given up,0,0,0,"
    fields = [line.split(",") for line in text.splitlines() if line.startswith(f"{seed},")]
    return [Row(seed, run, kind, *map(float, numbers), flags.split())
            for _, run, kind, *numbers, flags in fields]


def is_judged(row):
    """Whether the finer run is fine enough to tell the true error, or that it is far below the stated."""
    return row.kind in KINDS and 0 < row.stated and row.of_finer <= max(row.stated / 10, row.true / 3)


def report_kind(name, rows):
    """Prints a line of the table, and returns what falls short."""
    if not rows:
        return []
    within = sum(row.true <= 2 * row.stated for row in rows) / len(rows)
    silent = [row for row in rows if row.true > 5 * row.stated and "warned" not in row.flags]
    median = statistics.median(row.stated / max(row.true, 1e-300) for row in rows)
    print(f"| {name} | {len({row.seed for row in rows})} | {len(rows)} | {within:.1%} | {len(silent)} "
          f"| {median:.1f} |")
    faults = [f"silently over five times: {row}" for row in silent]
    # One miss tells nothing in a draw of under a hundred values.
    if within < 0.99 and sum(row.true > 2 * row.stated for row in rows) > 1:
        faults.append(f"{name}: only {within:.1%} are within twice the stated error")
    if median > 5 and len(rows) >= 100:
        faults.append(f"{name}: the median stated error is {median:.1f} times the true one")
    return faults


def report_target(rows):
    """A run misses if u is off by more than the target, or a stress by ten times as much."""
    rows = [row for row in rows if row.run == "target" and (row.kind in OF_U or "relative" in row.flags)]
    seeds = {row.seed for row in rows}
    said = {row.seed for row in rows if "unmet" in row.flags}
    missed = {row.seed for row in rows
              if row.true - row.of_finer > TARGET * (1 if row.kind in OF_U else 10)} - said
    print(f"Accuracy = {TARGET}: {len(seeds - said - missed)} met, {len(said)} said not to be, "
          f"{len(missed)} missed in silence")
    return [f"the target is missed in silence: {sorted(missed)}"] * (len(missed) > len(seeds) / 100)


def report(rows):
    judged = [row for row in rows if is_judged(row)]
    print("| Figure | Problems | Values | True ≤ 2 × stated | Over 5 ×, silently | Median stated / true |")
    print("|---|---|---|---|---|---|")
    faults = []
    for kind in KINDS:
        short = report_kind(kind, [row for row in judged if row.kind == kind])
        faults += short if kind in CLAIMED else []
    report_kind("all that are called rough", [row for row in judged if "rough" in row.flags])
    report_kind("all", judged)
    faults += report_target(rows)

    others = Counter(kind for _, kind in {(row.seed, row.kind) for row in rows if row.kind not in KINDS})
    print(f"{len({row.seed for row in judged})} problems were judged. Besides: {dict(others)}")
    faults += [f"seed {row.seed} failed" for row in rows if row.kind == "failed"]
    return faults + ["nothing was judged"] * (not judged)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("program")
    parser.add_argument("first", type=int)
    parser.add_argument("count", type=int)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--folder", type=Path)
    given = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(given.jobs) as pool:
        folder = given.folder or Path(scratch)
        folder.mkdir(exist_ok=True)
        seeds = range(given.first, given.first + given.count)
        by_seed = list(pool.map(lambda seed: rows_of(given.program, seed, folder), seeds))
    faults = report([row for rows in by_seed for row in rows])
    print(*faults, sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
