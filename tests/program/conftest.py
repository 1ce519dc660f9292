import csv
import json
import math
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LEDG_BUILD", ROOT / "build"))
PATIENCE = 300  # seconds, after which a run counts as hung
os.environ["PYTHONPATH"] = str(BUILD / "python")
sys.path.insert(0, os.environ["PYTHONPATH"])


class Output:
    """An output directory."""

    def __init__(self, path):
        self.path = path

    @property
    def runs(self):
        return json.loads((self.path / "summary.json").read_text())["runs"]

    @property
    def history(self):
        with open(self.path / "history.csv") as file:
            return [{name: float(text) for name, text in row.items()} for row in csv.DictReader(file)]

    @property
    def frames(self):
        entries = ElementTree.parse(self.path / "solution.pvd").iter("DataSet")
        return [(float(entry.get("timestep")), entry.get("file")) for entry in entries]


class Ledg:
    """Runs the program in a test's own folder. Settings are strings like "A/B = 1 | C/D = 2"."""

    def __init__(self, folder):
        self.folder = folder
        self.started = []
        (folder / "empty.prm").touch()

    def command(self, settings="", *flags, file="empty.prm", ranks=1, out="output"):
        command = ["mpirun", "-n", str(ranks)] * (ranks > 1) + [str(BUILD / "ledg"), str(file), *flags]
        for setting in filter(str.strip, f"{settings}|Output/Directory={out}".split("|")):
            command += ["--set", setting]
        return command

    def start(self, *arguments, **options):
        process = subprocess.Popen(self.command(*arguments, **options), cwd=self.folder, text=True,
                                   stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        self.started.append(process)
        return process

    def run(self, *arguments, status=0, preexec_fn=None, out="output", **options):
        done = subprocess.run(self.command(*arguments, out=out, **options), cwd=self.folder, text=True,
                              capture_output=True, errors="replace", preexec_fn=preexec_fn, timeout=PATIENCE)
        assert done.returncode == status, done.stdout + done.stderr
        output = Output(self.folder / out)
        output.stdout, output.stderr = done.stdout, done.stderr
        return output

    def refusal(self, *arguments, **options):
        """The one message with which the program refuses its input."""
        message = self.run(*arguments, status=2, **options).stderr
        assert message.count("Error:") == 1, message
        return message

    def mesh(self, file, settings="", **options):
        """What the program makes of a Mesh/File, as it gives it for the picture; and its output."""
        output = self.run("Analysis = modes | Modes/Count = 1 | Equation/Model = kirchhoff"
                          f"| Mesh/Shape = file | Mesh/File = {file} | {settings}",
                          "--validate", "--mesh=mesh.json", **options)
        path = self.folder / "mesh.json"
        return json.loads(path.read_text()) if path.exists() else None, output

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return name


@pytest.fixture
def ledg(tmp_path):
    program = Ledg(tmp_path)
    yield program
    for process in program.started:
        process.terminate()
        process.wait(timeout=PATIENCE)


def call(*command, **options):
    done = subprocess.run([str(word) for word in command], text=True, capture_output=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def length_of(mesh, name):
    """Of the edges with this name, in what Ledg.mesh() gives."""
    return sum(math.dist(a, b) for edge in mesh["edges"] if name in edge["names"]
               for line in edge["lines"] for a, b in zip(line, line[1:]))


def numbers(run):
    """A run's results, as one flat list."""
    return [*run.get("errors", {}).values(), *run.get("energy", {}).values(), *run.get("probes", []),
            *run.get("frequencies", []), *run.get("buckling_factors", []), *run.get("reactions", {}).values(),
            *(amplitude for at in run.get("response", []) for amplitude in at["amplitudes"])]
