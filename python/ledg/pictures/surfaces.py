"""Many triangles and lines. Matplotlib's own functions make an object of each, which takes seconds."""
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.collections import TriMesh
from matplotlib.tri import Triangulation
from mpl_toolkits.mplot3d import proj3d

from ..frames import Array


def draw_flat(axes: Any, points: Array, values: Array, triangles: Array, cmap: str,
              limits: tuple[float, float]) -> Any:
    """Draws values on triangles, in colours between the limits."""
    image = TriMesh(Triangulation(*points.T, triangles), array=values, cmap=cmap, clim=limits,
                    in_layout=False, rasterized=True)
    axes.add_collection(image, autolim=False)
    axes.set(xlim=(points[:, 0].min(), points[:, 0].max()), ylim=(points[:, 1].min(), points[:, 1].max()),
             aspect="equal")
    return image


def nodal_lines(points: Array, values: Array, triangles: Array) -> Array:
    """The joined() lines where the values change sign. Next to a clamp that is noise, and is left out."""
    # A line may run between cells, so their values are averaged there.
    places = np.round(points / (1e-5 * np.ptp(points, axis=0).max())) @ [1, 1j]
    _, shared, counts = np.unique(places, return_inverse=True, return_counts=True)
    values = (np.bincount(shared, values) / counts)[shared]
    triangles = triangles[np.abs(values[triangles]).max(axis=1) > 1e-3 * np.abs(values).max()]
    sides = np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=-1).reshape(-1, 2)
    # A triangle has two such sides, or none.
    start, end = sides[np.diff(values[sides] > 0).ravel()].T
    share = values[start] / (values[start] - values[end])
    return joined((points[start] + share[:, None] * (points[end] - points[start])).reshape(-1, 2, 2))


def joined(lines: Array) -> Array:
    """x and y of one line with gaps, which is drawn far more quickly than many."""
    points = np.array(lines, dtype=float) if len(lines) else np.empty((0, 0, 2))
    return np.pad(points, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2).T


class WarpedSurface(Artist):  # type: ignore[misc]
    """A surface in 3D axes, whose height and colour are the values, from -peak to peak."""

    def __init__(self, points: Array, values: Array, triangles: Array, peak: float) -> None:
        super().__init__()
        self.coordinates, self.triangles = (*points.T, values), triangles
        self.colours = colormaps["coolwarm"](0.5 + 0.5 * values / peak)
        self.set(in_layout=False, rasterized=True, zorder=3)

    @allow_rasterization  # type: ignore[misc]
    def draw(self, renderer: Any) -> None:
        x, y, depth = proj3d.proj_transform(*self.coordinates, self.axes.M)
        far_first = self.triangles[np.argsort(-depth[self.triangles].sum(axis=1))]
        context = renderer.new_gc()
        renderer.draw_gouraud_triangles(context, np.column_stack([x, y])[far_first], self.colours[far_first],
                                        self.axes.transData.frozen())
        context.restore()
