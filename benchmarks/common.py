"""Runs ledg, and prints tables as Markdown."""
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Sequence

ROOT = Path(__file__).resolve().parent.parent
CANTILEVER = ROOT / "parameters" / "benchmarks" / "race_modes.prm"


def output_of(*command: str) -> str:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
    return done.stdout


def table(title: str, heading: str, rows: Sequence[str]) -> None:
    print(f"\n## {title}\n\n| {heading} |\n" + "|---" * (heading.count("|") + 1) + "|")
    print("\n".join(f"| {row} |" for row in rows), flush=True)


def ledg(build: Path, file: Path, *settings: str, ranks: int = 1) -> Any:
    """The run's summary, with the peak memory in bytes. It is unchecked, unless a setting asks."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["mpirun", "-n", str(ranks)] * (ranks > 1) + [str(build / "ledg"), str(file), "--quiet"]
        for setting in ("Discretization/Accuracy=none", *settings, f"Output/Directory={folder}"):
            command += ["--set", setting]
        _, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ), 0)
        if status != 0:
            sys.exit(f"{' '.join(command)} failed")
        run = json.loads((Path(folder) / "summary.json").read_text())["runs"][0]
    return {**run, "peak": 1024 * usage.ru_maxrss, "total": sum(run["seconds"].values())}
