"""Finds a spruce plate's moduli from the tones that it gives when it is tapped, with free edges."""
import tempfile
from typing import Any

import numpy as np
from scipy.optimize import least_squares

import ledg

# In Hz. These stand for a measurement: they are the converged tones for 13.1, 0.881 and 0.504 GPa.
MEASURED = np.array([220.572, 532.692, 572.167, 708.489, 708.805, 1199.016, 1523.850])
PLATE = {"Analysis": "modes", "Modes/Count": 3 + len(MEASURED), "Boundary/Default": "free",
         "Mesh/Upper corner": (0.212, 0.108), "Mesh/Cells": 4, "Discretization/Degree": 5, "Output/Frames": 0,
         "Material/Thickness": 0.0045, "Material/Mass density": 457, "Material/Poisson ratio": 0.4}


def misfit(logarithms: Any) -> Any:
    along, across, shear = 1e9 * np.exp(logarithms)
    moduli = {"Material/Young modulus": (along, across), "Material/Shear modulus": shear}
    with tempfile.TemporaryDirectory() as folder:
        tones = ledg.run(None, PLATE | moduli, directory=folder).frequencies_hz[3:]  # after the rigid motions
    return np.log(tones / MEASURED)


fit = least_squares(misfit, np.log([12, 0.8, 0.6]), xtol=1e-5)
print("E1 = {:.3f} GPa, E2 = {:.3f} GPa, G12 = {:.3f} GPa".format(*np.exp(fit.x)))
print(f"The tones then differ by at most {np.abs(fit.fun).max():.4%}.")
