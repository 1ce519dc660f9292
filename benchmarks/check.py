"""What stating the errors costs."""
from pathlib import Path

from common import ROOT, ledg, table

EXAMPLES = sorted((ROOT / "parameters" / "examples").glob("*.prm"))


def check(build: Path) -> None:
    rows = []
    for file in EXAMPLES:
        if file.stem == "blow_up":
            continue
        rounds = [[ledg(build, file, "Output/Frames=0", f"Discretization/Accuracy={accuracy}")
                   for accuracy in ("none", "auto")] for _ in range(3)]
        plain, checked = (min(runs, key=lambda run: float(run["total"])) for runs in zip(*rounds))
        remarks = ["rough"] * checked.get("errors_are_rough", False)
        remarks += ["chooses its mesh"] * (checked["unknowns"] != plain["unknowns"])
        rows.append(f"`{file.stem}` | {plain['total']:.2f} s | {checked['total']:.2f} s "
                    f"| {checked['total'] / plain['total']:.1f}× | {checked['estimated_error']:.0e} "
                    f"| {', '.join(remarks)}")
    table("The check", "Example | `none` | `auto` | Ratio | Stated error | ", rows)
