"""Many runs, side by side."""
import itertools
import os
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any, Iterable, Mapping, Optional, Union

from .results import Result
from .running import Entries, File, LedgError, LedgWarning, run_quietly


class Sweep(list[Optional[Result]]):
    """The results in the order of the `cases`, with None for those that have `failures`."""

    def __init__(self, cases: list[dict[str, Any]]) -> None:
        super().__init__([None] * len(cases))
        self.cases = cases
        self.failures: dict[int, LedgError] = {}


def show_progress(done: int, total: int) -> None:
    """Redraws a bar on the standard error."""
    filled = 30 * done // total
    print(f"\r[{'#' * filled:<30}] {done}/{total}", end="\n" * (done == total), file=sys.stderr, flush=True)


def sweep(file: Optional[File], cases: Union[Iterable[Mapping[str, Any]], Mapping[str, Iterable[Any]]],
          parameters: Entries = None, *, directory: File = "sweep", jobs: Optional[int] = None,
          ranks: int = 1, progress: bool = True) -> Sweep:
    """Runs each case, on top of the common `parameters`, into directory/case-0000 and so on.

    `cases` is a list of entries, or has a list of values for each entry, and then means all combinations.
    A case that fails gives a warning, and the others go on.
    """
    if isinstance(cases, Mapping):
        cases = [dict(zip(cases, values)) for values in itertools.product(*cases.values())]
    results = Sweep([dict(case) for case in cases])
    pool = ThreadPoolExecutor(jobs or max(1, len(os.sched_getaffinity(0)) // ranks))
    try:
        numbers = {}
        for i, case in enumerate(results.cases):
            entries = {**(parameters or {}), **case, "Output/Directory": Path(directory) / f"case-{i:04}"}
            numbers[pool.submit(run_quietly, file, entries, ranks)] = i
        for done, future in enumerate(as_completed(numbers), 1):
            try:
                results[numbers[future]] = future.result()
            except LedgError as error:
                results.failures[numbers[future]] = error
            if progress:
                show_progress(done, len(results))
    finally:
        pool.shutdown(cancel_futures=True)

    for i, result in enumerate(results):
        for text in [f"it failed: {results.failures[i]}"] if result is None else result.warnings:
            warnings.warn(f"case {i}: {text}", LedgWarning, stacklevel=2)
    return results
