"""Runs ledg, and loads its results as NumPy arrays."""
from .frames import Frame
from .results import Result, load
from .running import InputError, LedgError, LedgWarning, RunError, run, validate
from .sweeps import Sweep, sweep

__all__ = ["Frame", "InputError", "LedgError", "LedgWarning", "Result", "RunError", "Sweep", "load", "run",
           "sweep", "validate"]
