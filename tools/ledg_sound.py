#!/usr/bin/python3
"""Writes the history of a probe as a WAV file: mono, 16 bits, 44.1 kHz. Times count as seconds."""
import argparse
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from scipy import interpolate, signal
from scipy.io import wavfile

RATE = 44100
LONGEST = 3600.0


def to_audio(time: Any, values: Any, share: float) -> Any:
    """Resamples without aliasing, and scales to this share of 90% of the full range."""
    duration = time[-1] - time[0]
    # Rows may be unevenly spaced, so interpolate first, at a multiple of the audio rate.
    oversampling = int(np.ceil(Fraction(len(time) - 1, max(1, round(duration * RATE)))))
    grid = time[0] + np.arange(round(duration * RATE) * oversampling) / (RATE * oversampling)
    audio = interpolate.CubicSpline(time, values - values.mean())(grid)
    audio = signal.resample_poly(audio, 1, oversampling)
    return (0.9 * 32767 * share * audio / np.abs(audio).max()).round().astype(np.int16)


def main() -> int:
    parser = argparse.ArgumentParser(prog="ledg-sound", description=__doc__)
    parser.add_argument("directory", type=Path, help="a run's output directory")
    parser.add_argument("--probe", type=int, default=0, help="which probe (default: 0)")
    parser.add_argument("--speed", type=float, default=1.0, help="play this many times as fast (default: 1)")
    parser.add_argument("--output", type=Path, help="the file (default: DIRECTORY/ledg-probe_0.wav)")
    arguments = parser.parse_args()

    path, column = arguments.directory / "history.csv", f"probe_{arguments.probe}"
    try:
        history = np.atleast_1d(np.genfromtxt(path, delimiter=",", names=True))
    except (OSError, ValueError) as error:
        parser.error(f"cannot read {path}: {error}")
    if column not in (history.dtype.names or ()):
        parser.error(f"{path} has no column {column}. Set Output/Probes.")
    if not arguments.speed > 0:
        parser.error("--speed must be positive")
    if np.ptp(history[column]) == 0:
        parser.error(f"{column} does not move, so there is nothing to hear")

    time = history["time"] / arguments.speed
    if not 2 / RATE < time[-1] <= LONGEST:
        parser.error(f"the sound would last {time[-1]:.3g} s. Change --speed.")
    output = arguments.output or arguments.directory / f"ledg-{column}.wav"
    # The run filters each probe at every step, so that tones above the samples' reach do not fold down.
    filtered = f"filtered_{arguments.probe}"
    values = history[filtered if filtered in (history.dtype.names or ()) else column]
    kept = min(1.0, float(values.std() / history[column].std()))
    try:
        wavfile.write(output, RATE, to_audio(time, values, kept if kept < 0.5 else 1.0))
    except OSError as error:
        parser.error(f"cannot write {output}: {error}")

    highest = (len(time) - 1) / time[-1] / 2
    print(f"{output}: {time[-1]:.3g} s")
    if kept < 0.95:
        print(f"Warning: {1 - kept**2:.0%} of the sound lies above {0.84 * highest:.4g} Hz, "
              "and is filtered out. Raise Output/Samples.", file=sys.stderr)
    if filtered not in (history.dtype.names or ()):
        print(f"Warning: this history is not filtered, so tones above {highest:.4g} Hz play as lower ones.",
              file=sys.stderr)
    if highest < 4000:
        print(f"The history holds tones up to {highest:.4g} Hz only. Raise Output/Samples, or --speed.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
