"""The paper's equation with random data: u_tt + u_xxxx + u + c u = 0, from u = a cos x at rest.

c is uniform on [0, 2], and a is normal about 1. Each sample has u(0, t) = a cos(t sqrt(2 + c)).
"""
import sys
import tempfile

import numpy as np

import ledg

SAMPLES, TIME = 32, 2.0
PROBLEM = {"Dimension": 1, "Mesh/Upper corner": "2*pi", "Boundary/Default": "periodic",
           "Equation/Nonlinearity": "c*u", "Initial conditions/Displacement": "a*cos(x)",
           "Time/End time": TIME, "Output/Probes": 0, "Output/Frames": 0}

random = np.random.default_rng(1)
cases = [{"Constants": {"a": random.normal(1, 0.1), "c": random.uniform(0, 2)}} for _ in range(SAMPLES)]
with tempfile.TemporaryDirectory() as folder:
    values = [result.probes[0] for result in ledg.sweep(None, cases, PROBLEM, directory=folder) if result]

# With s = sqrt(2 + c), the mean is the integral of s cos(t s) from sqrt(2) to 2.
ends = np.sqrt([2, 4])
exact = np.diff(ends * np.sin(TIME * ends) / TIME + np.cos(TIME * ends) / TIME**2)[0]
mean, error = np.mean(values), np.std(values, ddof=1) / np.sqrt(len(values))
print(f"The mean of u(0, {TIME:g}) is {mean:.4f} +- {error:.4f}. The closed form gives {exact:.4f}.")
sys.exit(0 if len(values) == SAMPLES and abs(mean - exact) < 3 * error else 1)
