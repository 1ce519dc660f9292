"""ledg against FEniCSx, on one core, with the two sides taking turns."""
import importlib.util
import re
import sys
from pathlib import Path
from typing import Any

from common import CANTILEVER, ROOT, ledg, output_of, table

# The peer's degree, cells and steps or count: the fastest that we found for each error.
MOTION_SETTINGS = {"1e-4": "8 4 240 480", "1e-6": "16 2 800 1600"}
MODES_SETTINGS = "12 4 50"


def has_peer() -> bool:
    if all(importlib.util.find_spec(name) for name in ("dolfinx", "slepc4py")):
        return True
    print("\nThe race is left out: it needs the packages python3-dolfinx and python3-slepc4py.")
    return False


def peer(problem: str, settings: str) -> tuple[float, list[float]]:
    """The seconds, and the numbers that come before them."""
    text = output_of(sys.executable, str(ROOT / "benchmarks" / f"fenicsx_{problem}.py"), *settings.split())
    *numbers, seconds = map(float, re.findall(r"(?<!\S)\d\S*", text))
    return seconds, numbers


def take_turns(problem: str, theirs: str, build: Path, file: Path, *ours: str) -> Any:
    """Each side's fastest run. The peer's first one also compiles its forms."""
    peers, own = zip(*((peer(problem, theirs), ledg(build, file, *ours)) for _ in range(6)))
    return *min(peers), min(own, key=lambda run: float(run["total"]))


def race(build: Path) -> None:
    if not has_peer():
        return
    rows = []
    for target, settings in MOTION_SETTINGS.items():
        file = ROOT / "parameters" / "benchmarks" / f"race_{target}.prm"
        seconds, (error,), ours = take_turns("plate", settings, build, file)
        if max(error, ours["errors"]["u"]) > float(target):
            sys.exit(f"an error is above {target}: {error} for the peer, {ours['errors']['u']} for us")
        rows.append(f"{target} | `{settings}` | {error:.1e} in {seconds:.2f} s | "
                    f"{ours['errors']['u']:.1e} in {ours['total']:.3f} s | {seconds / ours['total']:.1f}×")
    table("The motion race", "L2 error | Peer's settings | FEniCSx | ledg | Ratio", rows)


def modes(build: Path) -> None:
    if not has_peer():
        return
    converged = ledg(build, CANTILEVER, "Discretization/Degree=8", "Mesh/Cells=32")["frequencies"]

    def error(frequencies: list[float]) -> float:
        return float(max(abs(found / true - 1) for found, true in zip(frequencies, converged)))

    rows = []
    for case, settings in [("Equal mesh", "6 8 50"), ("Equal mesh", "4 32 10"), ("Equal mesh", "4 64 10"),
                           ("Best for 1e-5", MODES_SETTINGS)]:
        same = [f"{entry}={value}" for entry, value in
                zip(("Discretization/Degree", "Mesh/Cells", "Modes/Count"), settings.split())]
        equal = case == "Equal mesh"
        seconds, found, ours = take_turns("modes", settings, build, CANTILEVER, *(same if equal else []))
        errors = error(found), error(ours["frequencies"])
        if not equal and max(errors) > 1e-5:
            sys.exit(f"an error is above 1e-5: {errors[0]} for the peer, {errors[1]} for us")
        rows.append(f"{case} | `{settings}` | {errors[0]:.1e} in {seconds:.3f} s | "
                    f"{errors[1]:.1e} in {ours['total']:.3f} s | {seconds / ours['total']:.1f}×")
    table("The modes race", "Case | Peer's settings | FEniCSx | ledg | Ratio", rows)
