"""How the time to read a mesh grows with its size."""
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import table

# For each format: the text around the nodes and the cells, and a line of each.
FORMATS = {
    "inp": ("*Node\n{nodes}*Element, type=S4R, elset=Plate\n{cells}", "{}, {}, {}, 0.\n",
            "{}, {}, {}, {}, {}\n"),
    "bdf": ("{nodes}{cells}", "GRID,{},,{},{},0.\n", "CQUAD4  {:8}       1{:8}{:8}{:8}{:8}\n"),
    "msh": ("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{n_nodes}\n{nodes}$EndNodes\n"
            "$Elements\n{n_cells}\n{cells}$EndElements\n", "{} {} {} 0\n", "{} 3 2 1 1 {} {} {} {}\n")}


def grid(kind: str, n_x: int, n_y: int) -> str:
    whole, node, cell = FORMATS[kind]
    row = n_x + 1
    nodes = [node.format(k + 1, k % row / 8, k // row / 8) for k in range(row * (n_y + 1))]
    cells = [cell.format(k, k, k + 1, k + row + 1, k + row) for k in range(1, row * n_y) if k % row]
    return whole.format(nodes="".join(nodes), cells="".join(cells), n_nodes=len(nodes), n_cells=len(cells))


def seconds_to_read(build: Path, file: Path) -> float:
    """So many refinements are refused as soon as the triangulation stands."""
    settings = ["Mesh/Shape=file", f"Mesh/File={file}", "Mesh/Refinements=20", "Discretization/Degree=2"]
    start = time.perf_counter()
    done = subprocess.run([build / "ledg", *(f"--set={setting}" for setting in settings)],
                          capture_output=True, text=True)
    if "Error: Mesh/Refinements" not in done.stderr:
        sys.exit(f"{file} is not read:\n{done.stderr}")
    return time.perf_counter() - start


def reading(build: Path) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for kind in FORMATS:
            file, seconds = Path(folder) / f"plate.{kind}", []
            sizes = [(1, 1), (250, 250), (500, 500), (1000, 1000), (1, 1000000)]
            for size in sizes:
                file.write_text(grid(kind, *size))
                seconds.append(min(seconds_to_read(build, file) for _ in range(3)))
            rows.append(f"`.{kind}` | " + " | ".join(
                f"{1e6 * (total - seconds[0]) / (n_x * n_y):.1f}"
                for total, (n_x, n_y) in zip(seconds[1:], sizes[1:])))
    table("Reading a mesh, in µs a cell", "Format | 250² | 500² | 1000² | 1 × 10⁶", rows)
