"""How the time for modes grows with the mesh, their number and the ranks."""
import math
from pathlib import Path
from typing import Any

from common import CANTILEVER, ledg, table

DISC = ("Mesh/Shape=disc", "Mesh/Cells=8", "Mesh/Refinements=3", "Boundary/Conditions=")


def scaling(build: Path) -> None:
    rows = []

    def run(case: str, degree: int, count: int, *settings: str, ranks: int = 1, rounds: int = 3) -> Any:
        best = min((ledg(build, CANTILEVER, f"Discretization/Degree={degree}", f"Modes/Count={count}",
                         *settings, ranks=ranks) for _ in range(rounds)), key=lambda run: float(run["total"]))
        rows.append(f"{case}, q = {degree} | {best['unknowns']:,} | {count} | {ranks} | "
                    f"{best['total']:.2f} s | {best['peak'] / 1e9:.2f} GB")
        return best

    run("Free disc", 8, 4, *DISC)
    for count in (125, 250, 500):
        run("Square", 6, count, "Mesh/Cells=20")
    small = run("Square", 4, 10, "Mesh/Cells=64")
    run("Square", 4, 10, "Mesh/Cells=64", ranks=2)
    large = run("Square", 4, 10, "Mesh/Cells=200", rounds=1)
    run("Square", 4, 10, "Mesh/Cells=200", ranks=2, rounds=1)
    table("Modes of larger problems", "Plate | Unknowns | Modes | Ranks | Time | Peak memory of a rank", rows)
    power = math.log(large["total"] / small["total"], large["unknowns"] / small["unknowns"])
    print(f"\nFrom 100,000 to a million unknowns, the time grows as N^{power:.2f}.")
