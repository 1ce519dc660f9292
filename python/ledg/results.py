"""A run's results, with their pictures."""
import os
from pathlib import Path
from typing import Any, Union

from .stored_run import Frames, StoredRun, Uncertainty, read_table

__all__ = ["Frames", "Result", "Uncertainty", "load", "read_table"]


class Result(StoredRun):
    """The figures, tables and frames of a run, which can draw themselves.

    Matplotlib is slow to load, so the pictures are imported when they are asked for.
    """

    def __repr__(self) -> str:
        return f"ledg.load({str(self.directory)!r})"

    def figures(self) -> dict[str, Any]:
        """All the Matplotlib figures that apply, by name."""
        from .pictures import painters_of
        return {name: paint() for name, paint in painters_of(self).items()}

    def plot(self, name: str = "") -> Any:
        """The figure of this name; by default, the one that tells most."""
        from .pictures import painters_of
        painters = painters_of(self)
        if not painters or (name and name not in painters):
            raise ValueError(f"there is no picture {name!r}, only: {', '.join(painters)}")
        return painters[name or next(iter(painters))]()


def load(directory: Union[str, "os.PathLike[str]"] = "output") -> Result:
    """The results in an output directory, of this release or an earlier one."""
    return Result(Path(directory))
