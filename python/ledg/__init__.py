"""Runs ledg, and loads its results as NumPy arrays."""
import importlib
from types import ModuleType

from .frames import Frame
from .results import Result, load
from .running import InputError, LedgError, LedgWarning, RunError, run, validate
from .sweeps import Sweep, sweep

__all__ = ["Frame", "InputError", "LedgError", "LedgWarning", "Result", "RunError", "Sweep", "load", "run",
           "sweep", "validate"]


def __getattr__(name: str) -> ModuleType:
    """Matplotlib and SciPy are slow to load, so the modules that need them wait until they are used."""
    if name in ("pictures", "sound"):
        return importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
