"""Runs the program. Values reach it as text, and never through a shell."""
import json
import os
import shutil
import subprocess
import tempfile
import warnings
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator, Mapping, Optional, Union

import numpy as np

from .results import Result

File = Union[str, "os.PathLike[str]"]
Entries = Optional[Mapping[str, Any]]


class LedgError(Exception):
    """A failure of the program, with its own message."""


class InputError(LedgError, ValueError):
    """Bad input: the program's exit status 2."""


class RunError(LedgError, RuntimeError):
    """The run failed, or was stopped."""


class LedgWarning(UserWarning):
    """A reason why a result may be wrong."""


def program() -> str:
    """The program: LEDG_PROGRAM, or else the one that was built or installed with this package."""
    here = Path(__file__).resolve().parent
    if "LEDG_PROGRAM" in os.environ:
        return os.environ["LEDG_PROGRAM"]
    if (here / "program.txt").exists():
        return str((here / (here / "program.txt").read_text().strip()).resolve())
    return shutil.which("ledg") or str(here.parents[1] / "build" / "ledg")


def as_text(value: Any, name: str = "") -> str:
    """A value as the entry `name` takes it.

    A list has commas, a list of lists semicolons, and a mapping is one of places or of constants.
    """
    name = name.strip().lower()
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    if isinstance(value, Mapping):
        sign = " = " if name == "constants" else ": "
        separator = ", " if name in ("constants", "boundary/conditions") else "; "
        return separator.join(as_text(key) + sign + as_text(item) for key, item in value.items())
    if isinstance(value, (list, tuple, range)) or np.ndim(value) > 0:
        nested = name in ("output/probes", "points/supports") and any(isinstance(item, str) for item in value)
        return ("; " if nested or any(map(np.ndim, value)) else ", ").join(map(as_text, value))
    return "" if value is None else str(value)


@contextmanager
def own_temporary_folder() -> Iterator[dict[str, str]]:
    """The environment variable that gives a job a folder of its own, if one can be made.

    Jobs of mpirun that share one now and then remove it from under each other.
    """
    try:
        folder = tempfile.mkdtemp(prefix="ledg-")
    except OSError:
        yield {}
        return
    try:
        yield {"TMPDIR": folder}
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def call(file: Optional[File], parameters: Entries, flags: list[str], ranks: int = 1) -> "tuple[str, str]":
    """Runs the program, and returns what it has printed on its two streams."""
    command = ["mpirun", "-n", str(ranks)] * (ranks > 1) + [program(), *flags]
    command += [os.path.abspath(file)] if file is not None else ["--set=Constants="]
    command += [f"--set={name}={as_text(value, name)}" for name, value in (parameters or {}).items()]
    # Left to itself, Open MPI would bind runs side by side to the same core.
    environment = {"OMPI_MCA_hwloc_base_binding_policy": "none", "OMPI_ALLOW_RUN_AS_ROOT": "1",
                   "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", **os.environ}
    try:
        with own_temporary_folder() as variables:
            done = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL,
                                  env=environment | variables)
    except OSError as error:
        raise RunError(f"cannot start {command[0]}: {error}") from error
    output, errors = os.fsdecode(done.stdout), done.stderr.decode(errors="replace")
    if done.returncode != 0:
        message = errors.split("Error: ", 1)[-1].split("\n-----")[0].strip()
        raise (InputError if done.returncode == 2 else RunError)(message or f"status {done.returncode}")
    return output, errors


def run_quietly(file: Optional[File], parameters: Entries, ranks: int, resume: bool = False) -> Result:
    """Runs the program, and loads its results, without passing on their warnings."""
    output, _ = call(file, parameters, ["--resume"] * resume, ranks)
    result = Result(Path(output.rsplit("\nThe results are in ", 1)[1].rstrip("\n")))
    result.log = output
    return result


def run(file: Optional[File] = None, parameters: Entries = None, *, ranks: int = 1,
        directory: Optional[File] = None, resume: bool = False) -> Result:
    """Runs a parameter file, or the defaults, with entries like {"Material/Thickness": 0.003} on top.

    The results go to `directory`, or else to Output/Directory.
    """
    where = {} if directory is None else {"Output/Directory": directory}
    result = run_quietly(file, {**(parameters or {}), **where}, ranks, resume)
    for text in result.warnings:
        warnings.warn(text, LedgWarning, stacklevel=2)
    return result


def validate(file: Optional[File] = None, parameters: Entries = None) -> dict[str, Any]:
    """Checks the input without solving. Returns the mesh and its supports, for pictures.plot_mesh()."""
    with tempfile.TemporaryDirectory() as folder:
        outline = Path(folder) / "mesh.json"
        _, errors = call(file, parameters, ["--validate", f"--mesh={outline}"])
        for text in errors.split("Warning: ")[1:]:
            warnings.warn(text.strip(), LedgWarning, stacklevel=2)
        return dict(json.loads(outline.read_text(encoding="utf-8")))
