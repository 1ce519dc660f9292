"""The tutorial's own files and commands, and the figures that it quotes."""
import os
import re
import subprocess
import sys

import pytest
from conftest import BUILD, ROOT

STEPS = r"Save this as `(\S+)`.*?```\w*\n(.*?)```|^    (\S[^\n]*)|`(-?\d+\.\d+)`"
PROGRAMS = {"scripts/run": str(BUILD / "ledg"), "scripts/plot": f"{sys.executable} -m ledg.plot_command",
            "scripts/sound": f"{sys.executable} -m ledg.sound", "PYTHONPATH=build/python ": "",
            "/usr/bin/python3": sys.executable}


def test_the_tutorial(tmp_path):
    text, printed, n_figures = (ROOT / "doc" / "tutorial.md").read_text(), "", 0
    for name, content, command, figure in re.findall(STEPS, text, re.DOTALL | re.MULTILINE):
        if name:
            (tmp_path / name).write_text(content)
        elif command:
            for script, program in PROGRAMS.items():
                command = command.replace(script, program)
            done = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True,
                                  env={**os.environ, "MPLBACKEND": "Agg"})
            assert done.returncode == 0 and not re.search("Warning(?!: earlier)", done.stderr), done.stderr
            printed += done.stdout
        else:
            found = min(map(float, re.findall(r"-?\d+\.\d+", printed)), key=lambda x: abs(x - float(figure)))
            assert found == pytest.approx(float(figure), abs=0.6 * 10 ** -len(figure.split(".")[1]))
            printed, n_figures = "", n_figures + 1
    assert n_figures == 4 and (tmp_path / "output" / "ledg-probe_0_1.wav").exists()


def test_the_gallery_has_every_example():
    gallery = (ROOT / "doc" / "gallery.md").read_text()
    for file in (ROOT / "parameters" / "examples").glob("*.prm"):
        assert file.name in gallery and (ROOT / "doc" / "gallery" / f"{file.stem}.png").exists()
