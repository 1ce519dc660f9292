#!/usr/bin/python3
"""Measures the ratios of doc/performance.md, and the orders of doc/verification.md."""
import argparse
import json
import os
from pathlib import Path
from typing import Any

from check import check
from common import CANTILEVER, ROOT, ledg, output_of, table
from gong import gong
from orders import orders
from races import modes, race
from reading import reading
from scaling import scaling

EXAMPLE_FIVE = ROOT / "parameters" / "paper" / "example_five.prm"


def kernels(build: Path, part: str) -> list[Any]:
    return [json.loads(line) for line in output_of(str(build / "ledg_kernels"), part).splitlines()]


def stages(build: Path) -> None:
    cases = kernels(build, "stages")
    names = [f"{case['dim']}D, q = {case['degree']}, {case['unknowns']:,}" for case in cases]
    table("An explicit stage, in ns an unknown", "Case, unknowns | Baseline | General path | Box path | "
          "Formulas / compiled",
          [f"{name} | {c['baseline']:.1f} | {c['general']:.1f} ({c['baseline'] / c['general']:.1f}×) | "
           f"{c['box']:.2f} ({c['baseline'] / c['box']:.1f}×) | {c['box'] / c['box_compiled']:.2f}"
           for name, c in zip(names, cases)])
    table("MatrixFree's operator alone, in ns an unknown", "Case, unknowns | One lane | SIMD",
          [f"{name} | {c['operator_one_lane']:.1f} | {c['operator']:.1f} "
           f"({c['operator_one_lane'] / c['operator']:.1f}×)" for name, c in zip(names, cases)])


def sizes(build: Path) -> None:
    # For one unknown in one stage of degree 3. Stencils: 2 couplings x 2 directions x 2 blocks x 8.
    # f: 2 x 360 / 16 to the points and back, and 3 there. Local terms: 10. Update: 10.8 on average.
    flops = 64 + 45 + 3 + 10 + 10.8
    # Three fields are read, summed into and (in four stages of five) written; g has two shapes.
    traffic = 8 * (3 + 6 + 2.4 + 2)
    machine, *cases = kernels(build, "sizes")
    bandwidth, peak = machine["bytes_per_second"] / 1e9, machine["flops_per_second"] / 1e9
    table("The box path on large meshes",
          f"Unknowns | ns a stage | Share of {bandwidth:.0f} GB/s | Share of {peak:.0f} GFlop/s",
          [f"{c['unknowns']:,} | {c['box']:.2f} | {traffic / c['box'] / bandwidth:.0%} | "
           f"{flops / c['box'] / peak:.0%}" for c in cases])
    growth = cases[2]["box"] / cases[1]["box"] - 1
    print(f"\nFrom 1 to 10 million unknowns, the time changes by {growth:+.0%}.")


def memory(build: Path) -> None:
    short = ("Time/End time=2e-7", "Time/Step=1e-7", "Output/Frames=1", "Output/Samples=1")
    start_up, *runs = (ledg(build, EXAMPLE_FIVE, f"Mesh/Cells={cells}", *short) for cells in (2, 250, 791))
    table("Peak memory of a whole run, with frames and a checkpoint", "Unknowns | Bytes an unknown",
          [f"{run['unknowns']:,} | {(run['peak'] - start_up['peak']) / run['unknowns']:.0f}" for run in runs])


def ranks(build: Path) -> None:
    rows = []
    for cells, steps in ((64, 2000), (250, 200)):
        settings = (f"Mesh/Cells={cells}", f"Time/End time={steps}e-6", "Time/Step=1e-6", "Output/Frames=0",
                    "Output/Samples=1")
        rounds = [[ledg(build, EXAMPLE_FIVE, *settings, ranks=n) for n in (1, 2)] for _ in range(3)]
        one, two = (min(run["seconds"]["solve"] for run in runs) for runs in zip(*rounds))
        rows.append(f"{rounds[0][0]['unknowns']:,} | {one:.2f} s | {two:.2f} s ({one / two:.2f}×)")
    table("Two ranks", "Unknowns | One rank | Two ranks", rows)


def material(build: Path) -> None:
    steps = ("Equation/Forcing=sin(t)", "Exact solution/Displacement=", "Initial conditions/Velocity=x",
             "Mesh/Cells=64", "Time/End time=4e-5", "Time/Step=1e-7", "Output/Frames=0", "Output/Samples=1")
    varied = ("Equation/Density=1 + x/9", "Equation/Bending stiffness=1 + y/9")
    wood = ("Material/Thickness=1 + x/9", "Material/Mass density=1", "Material/Young modulus=20, 2",
            "Material/Shear modulus=1", "Material/Grain angle=30 + y")
    kirchhoff = ("Equation/Model=kirchhoff",)
    few = ("Discretization/Degree=4", "Mesh/Cells=32", "Modes/Count=10")
    rows = []
    for case, file, same, change in (("Explicit steps, box path", EXAMPLE_FIVE, steps, varied),
                                     ("Explicit steps, wood", EXAMPLE_FIVE, steps + kirchhoff, wood),
                                     ("Modes, wood", CANTILEVER, few, wood)):
        rounds = [[ledg(build, file, *same, *more)["total"] for more in ((), change)] for _ in range(4)]
        plain, varying = (float(min(times)) for times in zip(*rounds))
        rows.append(f"{case} | {plain:.2f} s | {varying:.2f} s ({varying / plain:.2f}×)")
    table("A material that varies", "Case | Constant | Varying", rows)


def main() -> None:
    parts = {part.__name__: part for part in (
        stages, sizes, memory, ranks, race, modes, scaling, check, material, gong, reading, orders)}
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(parts)} (default: all)")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")

    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    for name in arguments.parts or parts:
        parts[name](arguments.build)


if __name__ == "__main__":
    main()
