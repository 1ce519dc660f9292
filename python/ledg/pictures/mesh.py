"""The mesh, with its named supports."""
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import LineCollection

MARKERS = {"support": "k^", "force": "rv", "mass": "ko", "spring": "gs", "damper": "gD", "probe": "bx"}
WIDTHS = {"clamped": 5.0, "hinged": 3.0, "guided": 3.0}


def plot_mesh(mesh: dict[str, Any]) -> Any:
    """From ledg.validate(), or Result.mesh."""
    if mesh["dimension"] == 3:
        raise ValueError("only beams and plates have a picture of their mesh")
    is_beam = mesh["dimension"] == 1
    figure, axes = plt.subplots(figsize=(9, 2.5 if is_beam else 6), layout="constrained")
    axes.add_collection(LineCollection(mesh["cells"], colors="0.7", linewidths=2 if is_beam else 0.5))
    if is_beam:
        axes.plot(*np.reshape(mesh["cells"], (-1, 2)).T, "|", color="0.5")

    for i, edge in enumerate(mesh["edges"]):
        # A dollar sign would start a formula.
        style = {"label": f" {edge['name']}: {edge['support']}".replace("$", r"\$"), "color": f"C{i}"}
        if is_beam:
            axes.plot(*np.reshape(edge["lines"], (-1, 2)).T, "|", markersize=25, markeredgewidth=4, **style)
        else:
            axes.add_collection(LineCollection(edge["lines"], linewidths=WIDTHS.get(edge["support"], 1.5),
                                               **style))
    for kind, positions in mesh["points"].items():
        axes.plot(*np.transpose(positions), MARKERS[kind], label=" " + kind)

    axes.autoscale()
    axes.set_xlabel("x")
    if is_beam:
        axes.set_yticks([])
    else:
        axes.set(ylabel="y", aspect="equal")
    if mesh["edges"] or mesh["points"]:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), ncols=1 + len(mesh["edges"]) // 24,
                    markerscale=0.7)
    return figure
