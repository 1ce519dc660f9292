"""The VTU frames of a run."""
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

import numpy as np

from .vtu import Array, read_pieces

__all__ = ["Array", "Frame", "read_frame"]

# Along a cell, in a picture.
MOST_POINTS = 25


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

    def surface(self, name: str = "u", n_across: int = 120, *,
                may_thin: bool = False) -> tuple[Array, Array, Array]:
        """Points, values and triangles that show a plate, or the middle slice of a 3D body.

        Few cells get more points than they have, about `n_across` a direction; many may get fewer.
        """
        if self.cells is None:
            from matplotlib.tri import Triangulation
            distance = np.abs(self.points[:, 2] - (self.points[:, 2].min() + self.points[:, 2].max()) / 2)
            middle = distance <= distance.min() + 1e-6 * distance.max()
            points = self.points[middle, :2]
            return points, self[name][middle], Triangulation(*points.T).triangles
        # Each cell's n x n points are interpolated to m x m.
        n, n_cells = self.cells.shape[1], len(self.cells)
        least = (3 if n_cells < n_across**2 else 2) if may_thin else n
        m = 2 if n == 2 else max(least, min(MOST_POINTS, round(n_across / n_cells ** 0.5)))
        to_fine = np.vander(np.linspace(-1, 1, m), n) @ np.linalg.inv(np.vander(np.linspace(-1, 1, n)))
        data = np.column_stack([self.points[:, :2], self[name]])[self.cells]
        data = np.einsum("ai,bj,cijk->cabk", to_fine, to_fine, data, optimize=True).reshape(-1, 3)
        corner = np.arange(len(data)).reshape(-1, m, m)[:, :-1, :-1].reshape(-1, 1)
        return data[:, :2], data[:, 2], np.vstack([corner + [0, 1, m + 1], corner + [0, m + 1, m]])


def read_frame(time: float, path: Path) -> Frame:
    """The frame in a .vtu or .pvtu file. A damaged one raises ValueError."""
    pieces = read_pieces(path)
    if not pieces or any(piece.fields.keys() != pieces[0].fields.keys() for piece in pieces):
        raise ValueError(f"the frame {path} is damaged: it lacks cells or fields")
    frame = Frame(time, np.vstack([piece.points for piece in pieces]).astype(float),
                  {name: np.concatenate([piece.fields[name] for piece in pieces]).astype(float)
                   for name in pieces[0].fields}, pieces[0].dimension)
    if frame.dimension == 2:
        # A cell's points are numbered row by row.
        offsets = np.cumsum([0] + [len(piece.points) for piece in pieces])
        cells = np.vstack([np.sort(piece.cells) + offset for piece, offset in zip(pieces, offsets)])
        n = round(cells.shape[1] ** 0.5)
        frame.cells = cells.reshape(-1, n, n)
    return frame
