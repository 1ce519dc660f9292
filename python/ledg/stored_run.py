"""An output directory, of this release or an earlier one."""
import json
from pathlib import Path
from typing import Any, Sequence, Union, overload
from xml.etree import ElementTree

import numpy as np

from .frames import Array, Frame, read_frame


def read_table(path: Path) -> dict[str, Array]:
    """The columns of a CSV file. A row that a running program has only begun is left out."""
    lines = path.read_text().split("\n")[:-1] if path.exists() else []
    if len(lines) < 2:
        return {}
    return dict(zip(lines[0].split(","), np.loadtxt(lines[1:], delimiter=",", ndmin=2).T))


def read_json(path: Path) -> dict[str, Any]:
    """The content of a JSON file, or nothing if it is missing."""
    return dict(json.loads(path.read_text(encoding="utf-8"))) if path.exists() else {}


def by_name(rows: dict[str, list[Any]]) -> dict[str, Array]:
    """The rows as arrays. A null, which a probe on a singularity has, becomes NaN."""
    return {name: np.array(row, dtype=float) for name, row in rows.items()}


class Frames(Sequence[Frame]):
    """A run's frames, which are read when they are asked for, also from previous/ after a later run."""

    def __init__(self, directory: Path) -> None:
        listing = directory / "solution.pvd"
        entries = list(ElementTree.parse(listing).iter("DataSet")) if listing.exists() else []
        self.times = np.array([float(entry.attrib["timestep"]) for entry in entries])
        self.paths = [directory / entry.attrib["file"] for entry in entries]
        self.identities = [self.identity(path) for path in self.paths]

    @staticmethod
    def identity(path: Path) -> tuple[int, ...]:
        """What tells a file from a later one of the same name."""
        return (path.stat().st_ino, path.stat().st_mtime_ns) if path.exists() else ()

    def __len__(self) -> int:
        return len(self.paths)

    @overload
    def __getitem__(self, index: int) -> Frame:
        ...

    @overload
    def __getitem__(self, index: slice) -> list[Frame]:
        ...

    def __getitem__(self, index: Union[int, slice]) -> Union[Frame, list[Frame]]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        path = self.paths[index]
        for place in [path, *path.parent.glob(f"previous/*/{path.name}")]:
            if place.exists() and self.identity(place) == self.identities[index]:
                return read_frame(float(self.times[index]), place)
        raise FileNotFoundError(f"the frame {path} is gone")


class Uncertainty:
    """How far a Result's values may be off, in their own units and under their own names."""

    def __init__(self, stated: dict[str, Any]) -> None:
        self.probes = np.array(stated.get("probes", []))
        self.at_probes = by_name(stated.get("at_probes", {}))
        self.reactions: dict[str, float] = stated.get("reactions", {})
        self.largest: dict[str, float] = stated.get("largest", {})

    def __repr__(self) -> str:
        return f"Uncertainty({vars(self)})"


class StoredRun:
    """What an output directory holds.

    Figures are those of the last run in `summary`. Tables are dictionaries of columns.

    What does not apply to the analysis is empty.
    """

    def __init__(self, directory: Path) -> None:
        self.directory = directory.resolve()
        self.summary = read_json(directory / "summary.json")
        self.mesh = read_json(directory / "ledg-mesh.json")
        self.history, self.modes, self.buckling, self.response, self.path = (
            read_table(directory / f"{name}.csv")
            for name in ("history", "modes", "buckling", "response", "path"))
        self.frames = Frames(self.directory)
        self.log = ""
        if not (self.summary or self.history or self.frames):
            raise FileNotFoundError(f"{directory} has no frames, history or summary")
        if self.summary.get("format", 1) != 1:
            raise ValueError(f"{directory} is from a newer ledg")

        self.runs: list[dict[str, Any]] = self.summary.get("runs", [])
        last = self.runs[-1] if self.runs else {}
        self.frequencies, self.frequencies_hz, self.buckling_factors, self.probes = (
            np.array(last.get(key, []))
            for key in ("frequencies", "frequencies_hz", "buckling_factors", "probes"))
        self.at_probes = by_name(last.get("at_probes", {}))
        self.errors: dict[str, float] = last.get("errors", {})
        self.reactions: dict[str, float] = last.get("reactions", {})
        self.largest: dict[str, dict[str, Any]] = last.get("largest", {})
        self.estimated_error: Union[float, None] = last.get("estimated_error")
        self.uncertainty = Uncertainty(last.get("uncertainty", {}))
        self.errors_are_rough: bool = last.get("errors_are_rough", False)
        self.model_error: dict[str, float] = last.get("model_error", {})
        self.warnings: list[str] = self.summary.get("warnings", [])

    @property
    def mode_shapes(self) -> Array:
        """The values of u, by mode or buckling shape, and then by point of frames[0].points."""
        return np.array([frame["u"] for frame in self.frames] if self.modes or self.buckling else [])
