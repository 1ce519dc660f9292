"""Writes the history of a probe as a WAV file of 16 bits and 44.1 kHz. Times count as seconds."""
import argparse
import sys
from pathlib import Path
from typing import Any, Sequence

import numpy as np
from scipy import interpolate, signal
from scipy.io import wavfile

from .frames import Array
from .stored_run import read_table

RATE = 44100
LONGEST = 3600.0  # seconds
LOWEST = 20.0  # Hz: slower motion is no sound
PEAK = 0.9 * 32767  # a little below the largest sample of 16 bits
PASSBAND = 0.84  # of the run's filter, over the highest tone that its samples hold
QUANTITIES = ["displacement", "velocity", "acceleration"]


def drift_of(history: dict[str, Array], column: str) -> Any:
    """A column of the rigid motion, or 0.

    A run that was resumed with another method may have it for only a part of the time.
    """
    drift = history.get(column, 0.0)
    return drift if np.isfinite(drift).all() else 0.0


def vibration_of(history: dict[str, Array], probe: int) -> Array:
    """The probe's motion, without that of the plate as a rigid body."""
    return history[f"probe_{probe}"] - drift_of(history, f"drift_{probe}")


def column_of(history: dict[str, Array], probe: int) -> Array:
    """The probe's vibration, filtered if the run has done so.

    It filters at every step, so that tones above the samples' reach do not fold down.
    """
    if f"filtered_{probe}" not in history:
        return vibration_of(history, probe)
    return history[f"filtered_{probe}"] - drift_of(history, f"filtered_drift_{probe}")


def signal_of(history: dict[str, Array], probe: int, quantity: str) -> Any:
    """A probe's quantity as a spline in time.

    The history's own velocities are not filtered, so these are derived.
    """
    values = column_of(history, probe)
    spline = interpolate.make_interp_spline(history["time"], values - values.mean(), min(7, len(values) - 1))
    return spline.derivative(QUANTITIES.index(quantity))


def without_slow_motion(values: Array, seconds: float) -> Array:
    """Takes away the nearest spline that bends only at the pace of the lowest tones.

    Unlike a filter, that leaves nothing of a drift, and has no thump at the start.
    """
    n_terms = min(2 + int(2 * LOWEST * seconds), len(values) // 4)
    degree = min(5, n_terms - 1)
    if degree < 1:
        return values
    x = np.linspace(0, 1, len(values))
    knots = np.r_[[0.0] * degree, np.linspace(0, 1, n_terms - degree + 1), [1.0] * degree]
    return np.asarray(values - interpolate.make_lsq_spline(x, values, knots, degree)(x))


def samples_of(history: dict[str, Array], probes: Sequence[int] = (0,), quantity: str = "displacement",
               speed: float = 1.0) -> Array:
    """The sound at 44.1 kHz, with a column for each probe, and without drift."""
    time = history["time"]
    length = max(1, round((time[-1] - time[0]) / speed * RATE))
    # Rows may be unevenly spaced, so interpolate first, at a multiple of the audio rate.
    oversampling = -(-(len(time) - 1) // length)
    grid = time[0] + np.arange(length * oversampling) * speed / (RATE * oversampling)
    channels = np.column_stack([signal_of(history, probe, quantity)(grid) for probe in probes])
    channels = without_slow_motion(channels, length / RATE)
    return signal.resample_poly(channels, 1, oversampling, window=("kaiser", 9.0))


def loudness(columns: Sequence[Array], seconds: float) -> float:
    """The largest root mean square of what is not too slow to hear."""
    return max(float(without_slow_motion(values, seconds).std()) for values in columns)


def command_line() -> argparse.ArgumentParser:
    """The options of ledg-sound."""
    parser = argparse.ArgumentParser(prog="ledg-sound", description=__doc__)
    parser.add_argument("directory", type=Path, help="a run's output directory")
    parser.add_argument("--probe", type=int, default=0, help="which probe (default: 0)")
    parser.add_argument("--right", type=int, metavar="PROBE",
                        help="a second one, for the right of a stereo pair")
    parser.add_argument("--quantity", choices=QUANTITIES, default=QUANTITIES[0], help="default: displacement")
    parser.add_argument("--speed", type=float, default=1.0, help="play this many times as fast (default: 1)")
    parser.add_argument("--output", type=Path, help="the file (default: DIRECTORY/ledg-probe_0.wav)")
    return parser


def read_history(parser: argparse.ArgumentParser, path: Path, probes: list[int]) -> dict[str, Array]:
    """A history that has these probes. Otherwise the parser ends the program."""
    try:
        path.stat()
        history = read_table(path)
    except (OSError, ValueError) as error:
        parser.error(f"cannot read {path}: {error}")
    for probe in probes:
        if f"probe_{probe}" not in history:
            parser.error(f"{path} has no column probe_{probe}. Set Output/Probes.")
    return history


def main() -> int:
    parser = command_line()
    arguments = parser.parse_args()
    probes = [probe for probe in (arguments.probe, arguments.right) if probe is not None]
    history = read_history(parser, arguments.directory / "history.csv", probes)
    if not arguments.speed > 0:
        parser.error("--speed must be positive")
    moves = [history[f"probe_{probe}"].std() for probe in probes]
    if max(moves) == 0:
        parser.error(f"probe_{probes[0]} does not move, so there is nothing to hear")
    duration = (history["time"][-1] - history["time"][0]) / arguments.speed
    if not 2 / RATE < duration <= LONGEST or len(history["time"]) <= QUANTITIES.index(arguments.quantity) + 1:
        parser.error(f"the sound would last {duration:.3g} s. Change --speed, or Output/Samples.")

    vibrations = [vibration_of(history, probe) for probe in probes]
    loudest = loudness(vibrations, duration)
    if loudest <= 1e-12 * max(moves):
        parser.error(f"probe_{probes[0]} only drifts, so there is nothing to hear. Try a higher --speed.")
    audible = loudest / max(vibration.std() for vibration in vibrations)

    # What the filter has left of a tone must not be made loud again.
    kept = min(1.0, loudness([column_of(history, probe) for probe in probes], duration) / loudest)
    audio = samples_of(history, probes, arguments.quantity, arguments.speed)
    audio *= PEAK * (kept if kept < 0.5 else 1.0) / (np.abs(audio).max() or 1.0)
    output = arguments.output or arguments.directory / f"ledg-probe_{'_'.join(map(str, probes))}.wav"
    try:
        wavfile.write(output, RATE, audio.round().astype(np.int16).squeeze())
    except OSError as error:
        parser.error(f"cannot write {output}: {error}")

    highest = (len(history["time"]) - 1) / duration / 2
    print(f"{output}: {duration:.3g} s")
    if kept < 0.95:
        print(f"Warning: {1 - kept**2:.0%} of the sound lies above {PASSBAND * highest:.4g} Hz, "
              "and is filtered out. Raise Output/Samples.", file=sys.stderr)
    if audible < 0.5:
        print(f"Warning: most of the motion is slower than {LOWEST:.0f} Hz, and is left out. "
              "To hear it, raise --speed.", file=sys.stderr)
    if f"filtered_{probes[0]}" not in history:
        print(f"Warning: this history is not filtered, so tones above {highest:.4g} Hz play as lower ones.",
              file=sys.stderr)
    if highest < 4000:
        print(f"The history holds tones up to {highest:.4g} Hz only. Raise Output/Samples, or --speed.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
