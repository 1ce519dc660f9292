"""Measures the orders of convergence in doc/verification.md, and prints them as Markdown."""
import math
import random
import tempfile
from pathlib import Path

from common import ledg, table

SQUARE = "(sin(pi*x)*sin(pi*y))^2"
CASES = {
    "Periodic box, `none`": (SQUARE, ["Boundary/Default=periodic"]),
    "Clamped box, `none`": (SQUARE, ["Discretization/Stabilization=none"]),
    "Clamped box, `edges`": (SQUARE, ["Discretization/Stabilization=edges"]),
    "Clamped box, `all`": (SQUARE, ["Discretization/Stabilization=all"]),
    "Distorted square, `all`": (SQUARE, ["Mesh/Shape=file"]),
    "Distorted square, kirchhoff": (SQUARE, ["Mesh/Shape=file", "Equation/Model=kirchhoff"]),
    "Disc, `all`": ("(1 - x^2 - y^2)^2*cos(x + 2*y)", ["Mesh/Shape=disc"]),
    "Disc, kirchhoff": ("(1 - x^2 - y^2)^2*cos(x + 2*y)", ["Mesh/Shape=disc", "Equation/Model=kirchhoff"]),
}


def distorted_square(n: int) -> str:
    """In the UCD format. Inner vertices move by up to 20% of a cell."""
    generator = random.Random(n)
    lines = [f"{(n + 1) ** 2} {n * n} 0 0 0"]
    for j in range(n + 1):
        for i in range(n + 1):
            reach = 0.2 if 0 < i < n and 0 < j < n else 0
            x, y = ((k + generator.uniform(-reach, reach)) / n for k in (i, j))
            lines.append(f"{j * (n + 1) + i} {x} {y} 0")
    for v in (j * (n + 1) + i for j in range(n) for i in range(n)):
        lines.append(f"{v} 0 quad {v} {v + 1} {v + n + 2} {v + n + 1}")
    return "\n".join(lines) + "\n"


def case_orders(build: Path, folder: Path, shape: str, settings: list[str], degree: int) -> str:
    errors = []
    for n in (8, 32):
        (folder / "mesh.inp").write_text(distorted_square(n))
        mesh = (f"Mesh/Refinements={n.bit_length() - 3}" if "Mesh/Shape=disc" in settings else
                f"Mesh/File={folder}/mesh.inp" if "Mesh/Shape=file" in settings else f"Mesh/Cells={n}")
        errors.append(ledg(build, folder / "empty.prm", mesh, *settings, f"Discretization/Degree={degree}",
                           f"Exact solution/Displacement={shape}*cos(3*t)", "Equation/Forcing=manufactured",
                           "Time/Method=implicit", "Time/Step=0.02", "Time/End time=0.4",
                           "Output/Frames=0", "Output/Samples=1")["errors"])
    return ", ".join(f"{math.log(errors[0][field] / errors[1][field], 4):.1f}" for field in "uvw")


def orders(build: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "empty.prm").touch()
        rows = [" | ".join([name] + [case_orders(build, Path(folder), *case, q) for q in (2, 3, 4)])
                for name, case in CASES.items()]
    table("Orders of u, v and w", "Mesh, stabilization | q = 2 | q = 3 | q = 4", rows)
