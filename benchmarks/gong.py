"""What a second of sound costs."""
from pathlib import Path

from common import ROOT, ledg, table

GONG = ROOT / "parameters" / "examples" / "gong.prm"


def gong(build: Path) -> None:
    def run(steps: int, *settings: str) -> tuple[float, float]:
        """The seconds of the set-up, and those for a second of sound."""
        seconds = ledg(build, GONG, f"Time/End time={steps}/44100", f"Output/Samples={steps}",
                       "Output/Frames=0",
                       *settings)["seconds"]
        return seconds["setup"], seconds["solve"] * 44100 / steps

    cases = {"100 modes": min(run(44100) for _ in range(3)),
             "300 modes": run(44100, "Modes/Count=300", "Discretization/Degree=8"),
             "1000 linear modes": run(44100, "Modes/Count=1000", "Equation/Model=kirchhoff",
                                      "Mesh/Refinements=3",
                                      "Discretization/Degree=7"),
             "The full run, `conserving`": run(220, "Time/Method=conserving", "Modes/Damping ratio=0")}
    full = list(cases.values())[-1][1]
    table("A second of the gong", "Case | Set-up | A second of sound | Faster than the full run",
          [f"{case} | {setup:.1f} s | {second:.2f} s | {full / second:.0f}×"
           for case, (setup, second) in cases.items()])
