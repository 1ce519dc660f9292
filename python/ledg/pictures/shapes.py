"""Pictures of frames."""
from typing import Any, Iterator

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.animation import FuncAnimation

from ..frames import Frame
from ..stored_run import StoredRun
from .surfaces import WarpedSurface, draw_flat, joined, nodal_lines

COLOURS = "RdBu_r"
TITLES = {"Mxx": "Moment Mxx", "Myy": "Moment Myy", "Mxy": "Twisting moment Mxy", "Qx": "Shear force Qx",
          "Nxx": "Membrane force Nxx", "stress": "Von Mises stress at the surface"}


def draw_beam(axes: Any, frame: Frame, name: str = "u", label: str = "") -> None:
    """Draws a field along a beam."""
    order = np.argsort(frame.points[:, 0], kind="stable")
    axes.plot(frame.points[order, 0], frame[name][order], label=label)
    axes.set(xlabel="x", ylabel=name)


def draw_warped(axes: Any, frame: Frame, peak: float = 0, n_across: int = 120) -> None:
    """Draws u as a surface in 3D axes, between -peak and peak."""
    points, u, triangles = frame.surface("u", n_across, may_thin=True)
    x, y = points.T
    peak = peak or np.abs(u).max() or 1.0
    axes.add_artist(WarpedSurface(points, u, triangles, peak))
    axes.set_box_aspect((np.ptp(x), np.ptp(y), 0.4 * max(np.ptp(x), np.ptp(y))))
    axes.set(xlabel="x", ylabel="y", xlim=(x.min(), x.max()), ylim=(y.min(), y.max()), zlim=(-peak, peak),
             zticks=[])
    for axis in "xy":
        axes.locator_params(axis=axis, nbins=3)


def draw_outline(axes: Any, result: StoredRun) -> None:
    """Draws a plate's edges."""
    lines = [line for edge in result.mesh.get("edges", []) for line in edge["lines"]]
    axes.plot(*joined(lines), "k", linewidth=1, solid_capstyle="round", clip_on=False, in_layout=False)


def label_of(result: StoredRun, frame: Frame) -> str:
    """A frame's frequency or time, for a title."""
    if result.response:
        return f"{frame.time:.5g} Hz"
    return f"t = {frame.time:.4g}" if len(result.frames) > 1 else "Displacement"


def spread(first: int, last: int, n: int) -> list[int]:
    """Up to n whole numbers, evenly from first to last."""
    return sorted({round(index) for index in np.linspace(first, last, n)})


def plot_shapes(result: StoredRun) -> Any:
    """Up to six frames, spread evenly over the run. A flat start is left out."""
    last = len(result.frames) - 1
    frames = [result.frames[i] for i in spread(int(last > 0 and not result.frames[0]["u"].any()), last, 6)]
    if frames[0].dimension == 1:
        figure, axes = plt.subplots(figsize=(8, 4.5), layout="constrained")
        for frame in frames:
            draw_beam(axes, frame, label=label_of(result, frame))
        axes.legend()
        return figure
    columns = min(3, len(frames))
    rows = -(-len(frames) // columns)
    figure = plt.figure(figsize=(max(7, 4.3 * columns), max(6, 4 * rows)))
    for i, frame in enumerate(frames):
        axes = figure.add_subplot(rows, columns, i + 1, projection="3d")
        draw_warped(axes, frame)
        where = ", middle z" if frame.dimension == 3 else ""
        axes.set_title(f"{label_of(result, frame)}{where}:  max |u| = {np.abs(frame['u']).max():.3g}", y=0.95)
    figure.subplots_adjust(0.02, 0.04, 0.96, 0.98, 0.08, 0.08)
    return figure


def plot_modes(result: StoredRun) -> Any:
    """The lowest 36 modes or buckling shapes. Black lines are nodal lines, where sand would gather."""
    titles = ([f"factor {factor:.5g}" for factor in result.buckling["factor"]] if result.buckling else
              [f"{hertz:.5g} Hz" for hertz in result.modes["hertz"]])
    frames = result.frames[:36]
    columns = min(len(frames), 3 if len(frames) <= 9 else 6)
    figure, grid = plt.subplots(-(-len(frames) // columns), columns, squeeze=False, layout="constrained")
    figure.set_size_inches(max(9, 2 * columns), (2.6 if columns <= 3 else 2.2) * len(grid))
    for axes in grid.flat:
        axes.set_axis_off()
    for number, (axes, frame, title) in enumerate(zip(grid.flat, frames, titles), 1):
        axes.set_title(f"{number}:  {title}")
        if frame.dimension == 1:
            axes.axhline(0, color="grey", linewidth=0.5)
            draw_beam(axes, frame)
            continue
        points, u, triangles = frame.surface(may_thin=True)
        peak = np.abs(u).max()
        draw_flat(axes, points, u, triangles, COLOURS, (-peak, peak))
        if min(u.max(), -u.min()) > 0.01 * peak:
            axes.plot(*nodal_lines(points, u, triangles), "k", linewidth=1, solid_capstyle="round")
        draw_outline(axes, result)
    return figure


def largest_moment(frame: Frame) -> float:
    return max(float(np.abs(frame[name]).max()) for name in ("Mxx", "Myy", "Mxy") if name in frame.fields)


def strongest_frame(result: StoredRun) -> Frame:
    """The frame of the largest moment, among 25 and the two around the run's largest deflection."""
    peak, last = result.largest.get("u", {}), len(result.frames) - 1
    when = peak.get("time", peak.get("hertz", result.frames.times[-1]))
    candidates = {*spread(0, last, 25), *np.argsort(np.abs(result.frames.times - when))[:2].tolist()}
    frames: Iterator[Frame] = (result.frames[int(i)] for i in sorted(candidates, reverse=True))
    return max(frames, key=largest_moment)


def title_of_forces(result: StoredRun, frame: Frame) -> str:
    """The label of a frame, which says so if a short blow has passed between two frames."""
    peak, own = result.largest.get("u", {}), np.abs(frame["u"]).max()
    if "time" not in peak or own >= 0.9 * abs(peak["value"]):
        return label_of(result, frame)
    return (f"{label_of(result, frame)}, with {own / abs(peak['value']):.0%} of the largest |u|."
            f" That comes at t = {peak['time']:.4g}")


def plot_forces(result: StoredRun) -> Any:
    """Moments and stresses, in the frame that has the most of them."""
    frame = strongest_frame(result)
    names = [name for name in TITLES if name in frame.fields]
    if frame.dimension == 1:
        figure, grid = plt.subplots(len(names), sharex=True, figsize=(8, 2.2 * len(names)),
                                    layout="constrained")
        for axes, name in zip(np.ravel(grid), names):
            axes.axhline(0, color="grey", linewidth=0.5)
            draw_beam(axes, frame, name)
            axes.set_title(TITLES[name])
    else:
        names = [name for name in names if name != "Qx"]
        columns = 2 if len(names) == 4 else 3
        width, depth, _ = frame.points.max(axis=0) - frame.points.min(axis=0)
        height = 3.2 * min(1.0, max(0.5, depth / width)) + 0.5
        figure, grid = plt.subplots(-(-len(names) // columns), columns, squeeze=False, layout="constrained")
        figure.set_size_inches(4.4 * columns, height * len(grid))
        for axes in grid.flat[len(names):]:
            axes.set_axis_off()
        for axes, name in zip(grid.flat, names):
            draw_field(axes, frame, name, result.runs[-1].get("unbounded_stresses", []) if result.runs
                       else [])
            draw_outline(axes, result)
    if len(result.frames) > 1:
        figure.suptitle(title_of_forces(result, frame))
    return figure


def draw_field(axes: Any, frame: Frame, name: str, singularities: list[dict[str, Any]]) -> None:
    """Draws a field of a plate in colours.

    They leave out the surroundings of points where the field has no bound. Crosses mark those.
    """
    points, values, triangles = frame.surface(name)
    far = np.ones(len(points), dtype=bool)
    for place in singularities:
        far &= np.hypot(*(points - place["position"]).T) > 0.03 * np.ptp(points, axis=0).max()
        axes.plot(*place["position"], "kx", clip_on=False)
    peak = np.abs(values[far] if far.any() else values).max() or 1.0
    image = draw_flat(axes, points, values, triangles, "YlOrRd" if name == "stress" else COLOURS,
                      (0 if name == "stress" else -peak, peak))
    axes.figure.colorbar(image, shrink=0.8)
    axes.set_title(TITLES[name])
    axes.ticklabel_format(scilimits=(-2, 4))


def animate(result: StoredRun) -> Any:
    """The frames of a transient run, as a Matplotlib animation."""
    if len(result.history.get("time", [])) < 2 or len(result.frames) < 2:
        raise ValueError("only a transient run with frames can be animated")
    frames = result.frames[::-(-len(result.frames) // 300)]
    peak = max(np.abs(frame["u"]).max() for frame in frames) or 1.0
    figure = plt.figure(figsize=(6, 4.5))
    axes = figure.add_subplot(projection=None if frames[0].dimension == 1 else "3d")

    def draw(frame: Frame) -> None:
        axes.clear()
        if frame.dimension == 1:
            draw_beam(axes, frame)
            axes.set_ylim(-1.05 * peak, 1.05 * peak)
        else:
            draw_warped(axes, frame, peak, 50)
        axes.set_title(label_of(result, frame))

    return FuncAnimation(figure, draw, frames, interval=80)
