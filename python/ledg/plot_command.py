"""Draws the results in a ledg output directory, as PNG files in that directory.

Given a parameter file instead, it checks that, and draws its mesh and supports as ledg-mesh.png.
"""
import argparse
import sys
import warnings
from pathlib import Path
from xml.etree import ElementTree

import matplotlib.pyplot as plt

from . import LedgError, load, validate
from .pictures import animate, painters_of, plot_mesh


def main() -> int:
    parser = argparse.ArgumentParser(prog="ledg-plot", description=__doc__)
    parser.add_argument("directory", type=Path, help="or a parameter file")
    parser.add_argument("--animate", action="store_true",
                        help="also write a transient run as ledg-motion.gif")
    arguments = parser.parse_args()
    path = arguments.directory
    plt.switch_backend("Agg")
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    try:
        if path.is_file():
            plot_mesh(validate(path)).savefig("ledg-mesh.png", dpi=110)
            print("ledg-mesh.png")
            return 0
        result = load(path)
        painters = painters_of(result)
        for name, paint in painters.items():
            paint().savefig(path / f"ledg-{name}.png", dpi=110)
            print(path / f"ledg-{name}.png")
        if arguments.animate:
            animate(result).save(path / "ledg-motion.gif", writer="pillow")
            print(path / "ledg-motion.gif")
    except (OSError, ValueError, LedgError, ElementTree.ParseError) as error:
        parser.error(f"cannot draw {path}: {error}")
    if not painters:
        parser.error(f"{path} has no frames, history or convergence study to draw")
    return 0


if __name__ == "__main__":
    sys.exit(main())
