#!/usr/bin/python3
"""Draws the results in a ledg output directory, as PNG files in that directory."""
import argparse
import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import meshio
import numpy as np
from matplotlib.tri import Triangulation

Array = Any
Figure = Any
COLOURS = "RdBu_r"
ENERGY_COLOURS = {"energy": "k", "kinetic": "C0", "bending": "C1", "springs": "C2", "foundation": "C3",
                  "nonlinear": "C4"}


@dataclass
class Shape:
    """u on a beam (no triangles), on a plate, or on a slice through a 3D body."""

    points: Array
    u: Array
    triangles: Optional[Array]
    is_slice: bool = False


def refine_cells(values: Array, n: int, m: int) -> Array:
    """From each cell's n x n equally spaced values to m x m."""
    to_fine = np.vander(np.linspace(-1, 1, m), n) @ np.linalg.inv(np.vander(np.linspace(-1, 1, n)))
    return np.einsum("ai,bj,cijk->cabk", to_fine, to_fine, values.reshape(-1, n, n, 4)).reshape(-1, 4)


def read_piece(path: Path) -> Shape:
    mesh = meshio.read(path)
    kind, cells = mesh.cells[0].type.lower(), np.vstack([block.data for block in mesh.cells])
    data = np.column_stack([mesh.points, mesh.point_data["u"].ravel()]).astype(float)
    if "quad" not in kind:
        return Shape(data[:, :3], data[:, 3], None, "hexa" in kind)
    if "lagrange" in kind:
        n = round(cells.shape[1] ** 0.5)
        m = max(n, min(25, round(120 / len(cells) ** 0.5)))
        data = refine_cells(data, n, m)
        corner = np.arange(len(data)).reshape(-1, m, m)[:, :-1, :-1].reshape(-1, 1)
        cells = corner + np.array([0, 1, m + 1, m])
    return Shape(data[:, :3], data[:, 3], np.vstack([cells[:, [0, 1, 2]], cells[:, [0, 2, 3]]]))


def read_frame(path: Path) -> Shape:
    files = [path]
    if path.suffix == ".pvtu":
        files = [path.parent / piece.attrib["Source"] for piece in ElementTree.parse(path).iter("Piece")]
    pieces = [read_piece(file) for file in files if b'NumberOfCells="0"' not in file.read_bytes()]
    points, u = np.vstack([p.points for p in pieces]), np.concatenate([p.u for p in pieces])
    if pieces[0].is_slice:
        distance = np.abs(points[:, 2] - (points[:, 2].min() + points[:, 2].max()) / 2)
        middle = distance <= distance.min() + 1e-6 * distance.max()
        return Shape(points[middle], u[middle], Triangulation(*points[middle, :2].T).triangles, True)
    offsets = np.cumsum([0] + [len(p.u) for p in pieces])
    triangles = [p.triangles + offset for p, offset in zip(pieces, offsets) if p.triangles is not None]
    return Shape(points, u, np.vstack(triangles) if triangles else None)


def list_frames(directory: Path) -> list[tuple[float, Path]]:
    if not (directory / "solution.pvd").exists():
        return []
    frames = ElementTree.parse(directory / "solution.pvd").iter("DataSet")
    return [(float(frame.attrib["timestep"]), directory / frame.attrib["file"]) for frame in frames]


def read_table(path: Path) -> Array:
    return np.atleast_1d(np.genfromtxt(path, delimiter=",", names=True))


def draw_beam(axes: Any, shape: Shape, label: str = "") -> None:
    order = np.argsort(shape.points[:, 0], kind="stable")
    axes.plot(shape.points[order, 0], shape.u[order], label=label)
    axes.set(xlabel="x", ylabel="u")


def draw_warped(axes: Any, shape: Shape) -> None:
    x, y = shape.points[:, :2].T
    peak = np.abs(shape.u).max() or 1.0
    axes.plot_trisurf(x, y, shape.triangles, shape.u, cmap="coolwarm", vmin=-peak, vmax=peak,
                      linewidth=0, antialiased=False)
    axes.set_box_aspect((np.ptp(x), np.ptp(y), 0.4 * max(np.ptp(x), np.ptp(y))))
    axes.set(xlabel="x", ylabel="y", zlim=(-peak, peak), zticks=[])
    for axis in "xy":
        axes.locator_params(axis=axis, nbins=3)


def plot_shapes(frames: list[tuple[float, Path]]) -> Figure:
    """Up to six frames, spread evenly over the run."""
    chosen = [frames[i] for i in sorted(set(np.linspace(0, len(frames) - 1, 6).round().astype(int)))]
    columns = min(3, len(chosen))
    rows = -(-len(chosen) // columns)
    shapes = [read_frame(path) for _, path in chosen]
    labels = [f"t = {time:.4g}" for time, _ in chosen] if len(frames) > 1 else ["Displacement"]
    if shapes[0].triangles is None:
        figure, axes = plt.subplots(figsize=(8, 4.5), layout="constrained")
        for shape, label in zip(shapes, labels):
            draw_beam(axes, shape, label)
        axes.legend()
        return figure
    figure = plt.figure(figsize=(max(7, 4.3 * columns), max(6, 4 * rows)))
    for i, (shape, label) in enumerate(zip(shapes, labels)):
        axes = figure.add_subplot(rows, columns, i + 1, projection="3d")
        draw_warped(axes, shape)
        where = ", middle z" if shape.is_slice else ""
        axes.set_title(f"{label}{where}:  max |u| = {np.abs(shape.u).max():.3g}", y=0.95)
    figure.subplots_adjust(0.02, 0.04, 0.96, 0.98, 0.08, 0.08)
    return figure


def plot_modes(frames: list[tuple[float, Path]], modes: Array) -> Figure:
    """The lowest 36. Black lines are nodal lines, where sand would gather."""
    frames = frames[:36]
    columns = min(len(frames), 3 if len(frames) <= 9 else 6)
    figure, grid = plt.subplots(-(-len(frames) // columns), columns, squeeze=False, layout="constrained")
    figure.set_size_inches(max(9, 2 * columns), (2.6 if columns <= 3 else 2.2) * len(grid))
    for axes in grid.flat:
        axes.set_axis_off()
    for axes, (_, path), mode in zip(grid.flat, frames, modes):
        shape = read_frame(path)
        axes.set_title(f"{mode['mode']:.0f}:  {mode['hertz']:.5g} Hz")
        if shape.triangles is None:
            axes.axhline(0, color="grey", linewidth=0.5)
            draw_beam(axes, shape)
            continue
        mesh = Triangulation(*shape.points[:, :2].T, shape.triangles)
        peak = np.abs(shape.u).max()
        axes.tripcolor(mesh, shape.u, cmap=COLOURS, vmin=-peak, vmax=peak, shading="gouraud")
        # Contour two levels next to 0, because a nodal line may run along cell faces.
        away_from_edge = shape.u.min() < -0.01 * peak and shape.u.max() > 0.01 * peak
        if away_from_edge:
            axes.tricontour(mesh, shape.u, [-2e-3 * peak, 2e-3 * peak], colors="k", linestyles="solid",
                            linewidths=0.8)
        axes.set_aspect("equal")
        axes.margins(0)
    return figure


def plot_history(history: Array) -> Figure:
    names, time = history.dtype.names, history["time"]
    energies = [name for name in ENERGY_COLOURS if name == "energy" or history[name].any()]
    groups = {
        "energy": {name: history[name] for name in reversed(energies)},
        "change of energy": {"energy - initial energy": history["energy"] - history["energy"][0]},
        "u at the probes": {name: history[name] for name in names if name.startswith("probe_")},
        "L2 error": {name: history[name] for name in names if name.startswith("error_")},
    }
    groups = {title: curves for title, curves in groups.items() if curves}
    figure, grid = plt.subplots(len(groups), sharex=True, figsize=(9, 2.5 * len(groups)),
                                layout="constrained")
    for axes, (title, curves) in zip(grid, groups.items()):
        for name, values in curves.items():
            axes.plot(time, values, label=name, linewidth=1, color=ENERGY_COLOURS.get(name))
        axes.set_ylabel(title)
        if title == "L2 error" and any(values.any() for values in curves.values()):
            axes.set_yscale("log", nonpositive="mask")
        if len(curves) > 1:
            axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    grid[-1].set_xlabel("time")
    return figure


def plot_convergence(summary: dict[str, Any]) -> Figure:
    runs, fields = summary["runs"], list(summary["runs"][0]["errors"])
    figure, grid = plt.subplots(1, len(fields), sharey=True, figsize=(4 * len(fields), 4),
                                layout="constrained")
    for axes, field in zip(grid, fields):
        for degree in sorted({run["degree"] for run in runs}):
            own = [run for run in runs if run["degree"] == degree]
            cells = np.array([run["cells"] for run in own]) ** (1 / summary["dimension"])
            errors = np.array([run["errors"][field] for run in own])
            label = f"q = {degree}"
            if len(own) > 1 and errors[-1] > 0:
                label += f", order {np.log(errors[-2] / errors[-1]) / np.log(cells[-1] / cells[-2]):.1f}"
            axes.loglog(cells, errors, "o-", label=label)
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter("{x:g}")
        axes.set(xlabel="cells per direction", title=f"L2 error of {field}")
        axes.grid(alpha=0.3)
        axes.legend()
    return figure


def figures_of(directory: Path) -> dict[str, Figure]:
    figures = {}
    frames = list_frames(directory)
    if frames and (directory / "modes.csv").exists():
        figures["modes"] = plot_modes(frames, read_table(directory / "modes.csv"))
    elif frames:
        figures["shape"] = plot_shapes(frames)
    if (directory / "history.csv").exists() and len(history := read_table(directory / "history.csv")) > 1:
        figures["history"] = plot_history(history)
    if (directory / "summary.json").exists():
        summary = json.loads((directory / "summary.json").read_text())
        if len(summary["runs"]) > 1 and "errors" in summary["runs"][0]:
            figures["convergence"] = plot_convergence(summary)
    return figures


def main() -> int:
    parser = argparse.ArgumentParser(prog="ledg-plot", description=__doc__)
    parser.add_argument("directory", type=Path)
    directory = parser.parse_args().directory
    plt.switch_backend("Agg")
    try:
        figures = figures_of(directory)
        for name, figure in figures.items():
            figure.savefig(directory / f"ledg-{name}.png", dpi=110)
            print(directory / f"ledg-{name}.png")
    except (OSError, ValueError, ElementTree.ParseError, meshio.ReadError) as error:
        parser.error(f"cannot draw {directory}: {error}")
    if not figures:
        parser.error(f"{directory} has no frames, history or convergence study to draw")
    return 0


if __name__ == "__main__":
    sys.exit(main())
