"""Pictures of tables."""
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

from ..results import Result

ENERGY_COLOURS = {"energy": "k", "kinetic": "C0", "bending": "C1", "springs": "C2", "foundation": "C3",
                  "nonlinear": "C4", "tension": "C5", "mounts": "C6", "stretching": "C8"}


def plot_history(result: Result) -> Any:
    history = result.history
    names, time = list(history), history["time"]
    energies = [name for name in ENERGY_COLOURS if name == "energy" or np.any(history.get(name, 0))]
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


def plot_convergence(result: Result) -> Any:
    summary = result.summary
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


def plot_response(result: Result) -> Any:
    table = result.response
    order = np.argsort(table["hertz"])
    hertz, style = table["hertz"][order], "o-" if len(order) < 40 else "-"
    probes = [name.split("_")[1] for name in table if name.startswith("amplitude_")]
    figure, grid = plt.subplots(1 + bool(probes), sharex=True, squeeze=False,
                                figsize=(9, 3.5 + 2 * bool(probes)),
                                height_ratios=[2, 1][:1 + bool(probes)], layout="constrained")
    top, bottom = grid[0, 0], grid[-1, 0]
    top.semilogy(hertz, table["rms"][order], style, color="grey", linewidth=1, label="root mean square")
    for probe in probes:
        top.semilogy(hertz, table[f"amplitude_{probe}"][order], style, label=f"probe {probe}")
        bottom.plot(hertz, np.unwrap(table[f"phase_{probe}"][order], period=360), style)
        bottom.set_ylabel("phase in degrees")
    top.set_ylabel("amplitude of u")
    top.legend()
    bottom.set_xlabel("frequency in Hz")
    for axes in grid.flat:
        axes.grid(alpha=0.3)
    return figure


def plot_path(result: Result) -> Any:
    figure, axes = plt.subplots(figsize=(7, 4.5), layout="constrained")
    for name, values in list(result.path.items())[1:]:
        axes.plot(values, result.path["load_factor"], ".-", label=name.replace("_", " "))
    axes.set(xlabel="deflection", ylabel="share of the load")
    axes.grid(alpha=0.3)
    axes.legend()
    return figure


def plot_spectrogram(result: Result) -> Any:
    """Of the first probe's velocity, over 80 dB."""
    from scipy import signal

    from ..sound import signal_of
    time = result.history["time"]
    rate = (len(time) - 1) / (time[-1] - time[0])
    velocity = signal_of(result.history, 0, "velocity")(np.linspace(time[0], time[-1], len(time)))
    length = 2 ** int(np.log2(len(time) / 24))
    hertz, times, power = signal.spectrogram(velocity, rate, "blackmanharris", length, length * 7 // 8)
    level = 10 * np.log10(power / (power.max() or 1) + 1e-30)
    shown = slice(1, max(9, 2 + int(1.3 * np.flatnonzero(level.max(axis=1) >= level.max() - 70)[-1])))
    figure, axes = plt.subplots(figsize=(9, 5), layout="constrained")
    image = axes.pcolormesh(time[0] + times, hertz[shown], level[shown], vmin=-80, vmax=0, cmap="magma")
    figure.colorbar(image, label="dB")
    axes.set(xlabel="time", ylabel="frequency in Hz", yscale="log", ylim=(hertz[3], hertz[shown][-1]))
    return figure
