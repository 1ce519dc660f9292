"""Random boards with holes, slots and rounded corners, each from .geo, STEP and DXF.

Usage: boards.py PROGRAM FIRST COUNT [--jobs N] [--folder DIRECTORY]

Each must have its exact area to 1e-6, and the same frequencies from all three within their stated errors.
"""
import argparse
import cmath
import json
import math
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from pathlib import Path

import ezdxf

THICKNESS = 1.6
SUPPORTS = ["all: free", "outer: clamped, holes: free", "outer: hinged, holes: free",
            "outer: free, holes: clamped"]


class Board:
    """In millimetres. Points are complex numbers. An opening is a slot, or a hole if it has no length."""

    def __init__(self, seed):
        self.dice = dice = random.Random(seed)
        self.width = dice.uniform(50, 200)
        self.height = self.width * dice.uniform(0.4, 1)
        self.rounding = self.height * dice.choice([0, 0.01, 0.03, 0.1, 0.3]) * dice.uniform(1, 1.5)
        self.is_solid = dice.random() < 0.5
        self.supports = dice.choice(SUPPORTS)
        self.openings = []
        for n in range(dice.randint(2, 6)):
            radius = self.width / 200 * (1 if n == 0 else 12 ** dice.random())
            length = radius * dice.uniform(0.5, 12) * (n == 1 or (n > 1 and dice.random() < 0.3))
            self.place(radius, min(length, self.height / 3))

    def place(self, radius, length):
        """Half of them come close to the rim, as screw holes do. Webs are a third of a radius at least."""
        dice, reach = self.dice, radius + length / 2
        for _ in range(1000):
            centre = complex(dice.uniform(0, self.width), dice.uniform(0, self.height))
            clearance = self.depth(centre) - reach
            if (radius / 3 < clearance < dice.choice([2 * radius, self.height / 20]) or
                    (clearance > radius and dice.random() < 0.1)):
                if all(abs(centre - c) - reach - r - abs(half) > radius / 3 for c, r, half in self.openings):
                    self.openings.append((centre, radius, cmath.rect(length / 2, dice.uniform(0, math.pi))))
                    return

    def depth(self, point):
        """Its distance from the rim."""
        x = abs(point.real - self.width / 2) - self.width / 2 + self.rounding
        y = abs(point.imag - self.height / 2) - self.height / 2 + self.rounding
        return self.rounding - math.hypot(max(x, 0), max(y, 0)) - min(max(x, y), 0)

    def area(self):
        return (self.width * self.height - (4 - math.pi) * self.rounding**2
                - sum(math.pi * r * r + 4 * r * abs(half) for _, r, half in self.openings))

    def geo(self):
        lines = ['SetFactory("OpenCASCADE");',
                 f"Rectangle(1) = {{0, 0, 0, {self.width}, {self.height}, {self.rounding}}};"]
        for n, (centre, r, half) in enumerate(self.openings):
            first = 100 * (n + 1)
            if not half:
                lines.append(f"Disk({n + 2}) = {{{centre.real}, {centre.imag}, 0, {r}}};")
                continue
            along = half / abs(half) * r
            points = [centre + sign * (half + along * turn) for sign in (1, -1) for turn in (-1j, 1, 1j)]
            for i, point in enumerate([*points, centre + half, centre - half]):
                lines.append(f"Point({first + i}) = {{{point.real}, {point.imag}, 0}};")
            for i in range(6):
                ends = first + i, first + (i + 1) % 6
                lines.append(f"Line({first + i}) = {{{ends[0]}, {ends[1]}}};" if i % 3 == 2 else
                             f"Circle({first + i}) = {{{ends[0]}, {first + 6 + i // 3}, {ends[1]}}};")
            lines.append(f"Curve Loop({first}) = {{{first}:{first + 5}}};"
                         f" Plane Surface({n + 2}) = {{{first}}};")
        lines.append("BooleanDifference(99) = {Surface{1}; Delete;}"
                     f"{{Surface{{2:{len(self.openings) + 1}}}; Delete;}};")
        return "\n".join(lines) + "\n"

    def write_dxf(self, path):
        """The rim's lines and arcs come in any order and direction. Slots are polylines in blocks."""
        document, dice = ezdxf.new(), self.dice
        space, r = document.modelspace(), self.rounding
        centres = [complex(x, y) for x, y in [(self.width - r, self.height - r), (r, self.height - r), (r, r),
                                              (self.width - r, r)]]
        steps = []
        for k, centre in enumerate(centres):
            ends = [centre + r * 1j**(k + 1), centres[(k + 1) % 4] + r * 1j**(k + 1)]
            steps.append((space.add_line, *((z.real, z.imag) for z in ends[::dice.choice([1, -1])])))
            if r:
                steps.append((space.add_arc, (centre.real, centre.imag), r, 90 * k, 90 * k + 90))
        for n, (centre, radius, half) in enumerate(self.openings):
            if not half:
                steps.append((space.add_circle, (centre.real, centre.imag), radius))
                continue
            a = abs(half)
            document.blocks.new(f"slot {n}").add_lwpolyline(
                [(-a, -radius, 0), (a, -radius, 1), (a, radius, 0), (-a, radius, 1)], "xyb", close=True)
            steps.append((space.add_blockref, f"slot {n}", (centre.real, centre.imag),
                          {"rotation": math.degrees(cmath.phase(half))}))
        dice.shuffle(steps)
        for add, *arguments in steps:
            add(*arguments)
        document.saveas(path)

    def write(self, folder):
        (folder / "board.geo").write_text(self.geo())
        (folder / "export.geo").write_text(
            self.geo() + f"Extrude {{0, 0, {THICKNESS}}} {{ Surface{{99}}; }}\n" * self.is_solid)
        subprocess.run(["gmsh", "export.geo", "-0", "-o", "board.step"], cwd=folder, check=True,
                       capture_output=True)
        self.write_dxf(folder / "board.dxf")


def faults_of(program, seed, folder):
    folder.mkdir(parents=True, exist_ok=True)
    board = Board(seed)
    board.write(folder)
    faults, runs = [], {}
    for kind in ("geo", "step", "dxf"):
        entries = {"Analysis": "modes", "Modes/Count": 6, "Material/Young modulus": 2e10,
                   "Material/Mass density": 1850, "Mesh/Shape": "file", "Mesh/File": f"board.{kind}",
                   "Material/Thickness": "" if kind == "step" and board.is_solid else THICKNESS * 1e-3,
                   "Mesh/Scale": 1e-3, "Boundary/Conditions": board.supports, "Output/Frames": 0,
                   "Output/Directory": kind}
        settings = [f"--set={name}={value}" for name, value in entries.items()]
        done = subprocess.run([program, f"--mesh={kind}.json", *settings],
                              cwd=folder, capture_output=True, text=True)
        if done.returncode != 0:
            faults.append(f"{kind} fails: {done.stderr.strip()}")
            continue
        runs[kind] = json.loads((folder / kind / "summary.json").read_text())["runs"][0]
        error = json.loads((folder / f"{kind}.json").read_text())["area"] * 1e6 / board.area() - 1
        if abs(error) > 1e-6:
            faults.append(f"the area from {kind} is off by {error:.1e}")
    for (kind, run), (other_kind, other) in combinations(runs.items(), 2):
        for mode in range(3 * (board.supports == "all: free"), 6):
            gap = abs(run["frequencies"][mode] / other["frequencies"][mode] - 1)
            stated = run["estimated_errors"][mode] + other["estimated_errors"][mode]
            if not gap <= stated:
                faults.append(f"mode {mode + 1} of {kind} and {other_kind} differs by {gap:.1e},"
                              f" and their errors are {stated:.1e}")
    print(f"{seed}: {board.supports}; cells {[run['cells'] for run in runs.values()]}", *faults,
          sep="\n  ", flush=True)
    return faults


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=lambda name: Path(name).resolve())
    parser.add_argument("first", type=int)
    parser.add_argument("count", type=int)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--folder", type=Path, help="keeps the files")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary, ThreadPoolExecutor(options.jobs) as pool:
        folder = options.folder or Path(temporary)
        faults = list(pool.map(lambda seed: faults_of(options.program, seed, folder / str(seed)),
                               range(options.first, options.first + options.count)))
    print(f"{faults.count([])} of {options.count} boards hold.")
    return int(any(faults))


if __name__ == "__main__":
    sys.exit(main())
