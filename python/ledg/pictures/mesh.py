"""The mesh, with its named supports."""
from collections import Counter
from typing import Any, Optional

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.transforms import Affine2D

from .surfaces import joined

MARKERS = {"support": "k^", "force": "rv", "mass": "ko", "spring": "gs", "damper": "gD", "probe": "bx"}
WIDTHS = {"clamped": 5.0, "hinged": 3.0, "guided": 3.0}
# Beyond this, edges without a name of their own share the legend's entries.
MOST_ENTRIES = 12

# In points: the labels' letters, and the squares in which their room is booked.
FONT_SIZE = 8
SQUARE = 2.5
# Where a label may stand beside its edge, the nearest first. 1 is away from the plate.
OFFSETS = [distance * np.exp(1j * turn) for distance in (10, 22, 36, 52)
           for turn in (0, 0.6, -0.6, 1.2, -1.2, np.pi, 1.9, -1.9, 2.5, -2.5)]


def number_of(edge: dict[str, Any]) -> Optional[str]:
    """The number of a drawing's curve, or of a file's group. Earlier releases stored only the first name."""
    return next((name for name in edge.get("names", [edge["name"]]) if name.isdigit() and name != "0"), None)


def entries_of(edges: list[dict[str, Any]]) -> list[str]:
    """The legend's entry for each edge. Of many numbered edges, those that are alike share one."""
    kinds = [(edge.get("names", [""])[-1], edge["support"]) for edge in edges]
    counts, entries = Counter(kinds), []
    for edge, (last, support) in zip(edges, kinds):
        name = edge["name"]
        if len(edges) > MOST_ENTRIES and name.isdigit() and counts[last, support] > 2:
            name = last if last in ("outer", "holes") else "others"
        # A dollar sign would start a formula.
        entries.append(f" {name}: {support}".replace("$", r"\$"))
    return entries


def anchor_of(edge: dict[str, Any]) -> tuple[complex, complex]:
    """The point of an edge that is nearest to its mean, and the direction across the edge there."""
    points = np.array(edge["lines"]) @ [1, 1j]
    middles, steps = ((points[:, 1:] + points[:, :-1]) / 2).ravel(), np.diff(points).ravel()
    nearest = np.argmin(np.abs(middles - np.average(middles, weights=np.abs(steps))))
    return middles[nearest], -1j * steps[nearest] / abs(steps[nearest])


def label_edges(axes: Any, edges: list[dict[str, Any]], colours: list[str]) -> int:
    """Writes their numbers beside them, and none over another. Returns how many find no room."""
    axes.figure.draw_without_rendering()
    axes.figure.set_layout_engine(None)
    in_points = (axes.transData + Affine2D().scale(72 / axes.figure.dpi)).frozen()
    booked: set[tuple[int, int]] = set()
    n_missing = 0
    for edge, colour in zip(edges, colours):
        if (text := number_of(edge)) is None:
            continue
        point, across = anchor_of(edge)
        x, y = in_points.transform((point.real, point.imag))
        # Within a small hole, the number would hide it.
        reach = np.ptp(in_points.transform(np.vstack(edge["lines"])), axis=0).max()
        across *= -1 if edge.get("names", [""])[-1] == "holes" and reach < 3 * FONT_SIZE else 1
        half_width, half_height = 0.33 * FONT_SIZE * len(text) + 1, 0.5 * FONT_SIZE + 1
        for offset in (across * offset for offset in OFFSETS):
            left, right, bottom, top = (round(side / SQUARE) for side in (
                x + offset.real - half_width, x + offset.real + half_width,
                y + offset.imag - half_height, y + offset.imag + half_height))
            squares = {(i, j) for i in range(left, right + 1) for j in range(bottom, top + 1)}
            if booked.isdisjoint(squares):
                booked |= squares
                ends = in_points.inverted().transform([(x, y), (x + offset.real, y + offset.imag)])
                axes.plot(*np.transpose(ends), color="0.2", linewidth=0.5, scalex=False, scaley=False,
                          clip_on=False)
                axes.text(*ends[1], text, fontsize=FONT_SIZE, ha="center", va="center",
                          bbox={"boxstyle": "square,pad=0.1", "facecolor": "w", "edgecolor": colour})
                break
        else:
            n_missing += 1
    return n_missing


def plot_mesh(mesh: dict[str, Any]) -> Any:
    """The cells, edges and points of a mesh from ledg.validate(), or of Result.mesh."""
    if mesh["dimension"] == 3:
        raise ValueError("only beams and plates have a picture of their mesh")
    is_beam, edges = mesh["dimension"] == 1, mesh["edges"]
    n_numbers = 0 if is_beam else sum(number_of(edge) is not None for edge in edges)
    zoom = min(3, max(1, (n_numbers / 80) ** 0.5))
    outline = [line for edge in edges for line in edge["lines"]] or [[0, 0], [1, 1]]
    width, depth = np.ptp(np.vstack(outline), axis=0)
    height = 2.5 if is_beam else zoom * np.clip(8 * depth / (width or depth), 3, 6)
    figure, axes = plt.subplots(figsize=(9 * zoom, height), layout="constrained")
    axes.plot(*joined(mesh["cells"]), color="0.7", linewidth=2 if is_beam else 0.5)
    if is_beam:
        axes.plot(*np.reshape(mesh["cells"], (-1, 2)).T, "|", color="0.5")

    entries = entries_of(edges)
    colours = {entry: f"C{i}" for i, entry in enumerate(dict.fromkeys(entries))}
    for entry, colour in colours.items():
        alike = [edge for edge, own in zip(edges, entries) if own == entry]
        lines = joined([line for edge in alike for line in edge["lines"]])
        if is_beam:
            axes.plot(*lines, "|", markersize=25, markeredgewidth=4, label=entry, color=colour)
        else:
            axes.plot(*lines, linewidth=WIDTHS.get(alike[0]["support"], 1.5), label=entry, color=colour,
                      solid_capstyle="round")
    for kind, positions in mesh["points"].items():
        axes.plot(*np.transpose(positions), MARKERS.get(kind, "k*"), label=" " + kind)

    axes.set_xlabel("x")
    if is_beam:
        axes.set_yticks([])
    else:
        axes.set(ylabel="y", aspect="equal")
        axes.margins(0.08 / zoom)
    if edges or mesh["points"]:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), ncols=1 + len(colours) // 24, markerscale=0.7)
    if n_numbers and (n_missing := label_edges(axes, edges, [colours[entry] for entry in entries])):
        axes.set_xlabel(f"x      ({n_missing} numbers have no room)")
    return figure
