"""Pictures of tables."""
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.ticker import LogLocator

from ..frames import Array
from ..stored_run import StoredRun

ENERGY_COLOURS = {"energy": "k", "kinetic": "C0", "bending": "C1", "springs": "C2", "foundation": "C3",
                  "nonlinear": "C4", "tension": "C5", "mounts": "C6", "stretching": "C8"}


def plot_history(result: StoredRun) -> Any:
    """The energies, the probes and the errors over time."""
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


def plot_convergence(result: StoredRun) -> Any:
    """The L2 errors of a study against the cells, with the order of each degree."""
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


def plot_response(result: StoredRun) -> Any:
    """The amplitudes and phases of a harmonic run against the frequency."""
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


def plot_path(result: StoredRun) -> Any:
    """The load against the deflections, on the way to a large one."""
    figure, axes = plt.subplots(figsize=(7, 4.5), layout="constrained")
    for name, values in list(result.path.items())[1:]:
        axes.plot(values, result.path["load_factor"], ".-", label=name.replace("_", " "))
    axes.set(xlabel="deflection", ylabel="share of the load")
    axes.grid(alpha=0.3)
    axes.legend()
    return figure


def lowest_tone(values: Array, rate: float) -> float:
    """The first peak of the spectrum, in Hz, that is within 40 dB of the highest and sounds for 8 periods."""
    from scipy import signal
    spectrum = np.abs(np.fft.rfft(values * signal.windows.tukey(len(values), 0.1)))
    peaks, _ = signal.find_peaks(spectrum, prominence=0.01 * spectrum.max())
    return float(next((peak for peak in peaks if peak >= 8), 8) * rate / len(values))


def plot_spectrogram(result: StoredRun) -> Any:
    """The spectrum of the first probe's velocity over time, down to -80 dB."""
    from scipy import signal

    from ..sound import signal_of
    time = result.history["time"]
    rate = (len(time) - 1) / (time[-1] - time[0])
    velocity = signal_of(result.history, 0, "velocity")(np.linspace(time[0], time[-1], len(time)))
    # A window of 12 periods parts the lowest tone from one that is a third higher.
    lowest = lowest_tone(velocity, rate)
    length = int(np.clip(12 * rate / lowest, len(time) / 24, len(time) / 2))
    hertz, times, amplitudes = signal.stft(velocity, rate, "blackmanharris", length,
                                           length - len(time) // 200, 2 ** int(np.log2(4 * length)),
                                           padded=False)
    # The windows that reach beyond the end would show a click that is not there.
    is_heard = times <= (len(time) - length / 3) / rate
    times, amplitudes = times[is_heard], amplitudes[:, is_heard]
    level = 20 * np.log10(np.abs(amplitudes) / (np.abs(amplitudes).max() or 1) + 1e-15)
    # The rows of the picture are evenly spaced in pitch, and each keeps its loudest tone.
    highest = max(4 * lowest, 1.3 * hertz[level.max(axis=1) >= level.max() - 60][-1])
    rows = np.unique(np.searchsorted(hertz, np.geomspace(lowest / 2, min(highest, hertz[-2]), 500)))
    figure, axes = plt.subplots(figsize=(9, 5), layout="constrained")
    image = axes.pcolormesh(time[0] + times, hertz[rows], np.maximum.reduceat(level[:rows[-1] + 1], rows),
                            vmin=-80, vmax=0, cmap="magma", rasterized=True)
    figure.colorbar(image, label="dB")
    axes.set(xlabel="time", ylabel="frequency in Hz", yscale="log", ylim=hertz[rows[[0, -1]]])
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_formatter("")
    return figure
