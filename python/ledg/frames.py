"""The VTU frames of a run."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional
from xml.etree import ElementTree

import numpy as np

Array = Any


@dataclass
class Frame:
    """Fields at points. Cells do not share points, since the solution may jump between them."""

    time: float
    points: Array
    fields: dict[str, Array]
    dimension: int
    # Of a plate: the points of each cell, in a square.
    cells: Optional[Array] = None

    def __getitem__(self, name: str) -> Array:
        return self.fields[name]

    def surface(self, name: str = "u", n_across: int = 120) -> tuple[Array, Array, Array]:
        """Points, values and triangles that show a plate, or the middle slice of a 3D body."""
        if self.cells is None:
            from matplotlib.tri import Triangulation
            distance = np.abs(self.points[:, 2] - (self.points[:, 2].min() + self.points[:, 2].max()) / 2)
            middle = distance <= distance.min() + 1e-6 * distance.max()
            points = self.points[middle, :2]
            return points, self[name][middle], Triangulation(*points.T).triangles
        n = self.cells.shape[1]
        m = 2 if n == 2 else max(n, min(25, round(n_across / len(self.cells) ** 0.5)))
        to_fine = np.vander(np.linspace(-1, 1, m), n) @ np.linalg.inv(np.vander(np.linspace(-1, 1, n)))
        data = np.column_stack([self.points[:, :2], self[name]])[self.cells]
        data = np.einsum("ai,bj,cijk->cabk", to_fine, to_fine, data, optimize=True).reshape(-1, 3)
        corner = np.arange(len(data)).reshape(-1, m, m)[:, :-1, :-1].reshape(-1, 1)
        return data[:, :2], data[:, 2], np.vstack([corner + [0, 1, m + 1], corner + [0, m + 1, m]])


def pieces_of(path: Path) -> list[Path]:
    if path.suffix != ".pvtu":
        return [path]
    return [path.parent / piece.attrib["Source"] for piece in ElementTree.parse(path).iter("Piece")]


def read_frame(time: float, path: Path) -> Frame:
    import meshio
    meshes = [meshio.read(file) for file in pieces_of(path) if b'NumberOfCells="0"' not in file.read_bytes()]
    kind = meshes[0].cells[0].type.lower()
    frame = Frame(time, np.vstack([mesh.points for mesh in meshes]).astype(float),
                  {name: np.concatenate([mesh.point_data[name].ravel() for mesh in meshes]).astype(float)
                   for name in meshes[0].point_data},
                  2 if "quad" in kind else 3 if "hexa" in kind else 1)
    if frame.dimension == 2:
        # A cell's points are numbered row by row.
        offsets = np.cumsum([0] + [len(mesh.points) for mesh in meshes])
        cells = np.vstack([np.sort(block.data) + offset
                           for mesh, offset in zip(meshes, offsets) for block in mesh.cells])
        n = round(cells.shape[1] ** 0.5)
        frame.cells = cells.reshape(-1, n, n)
    return frame
