import re
import sys

import ledg as package
import matplotlib
import numpy as np
import pytest
from conftest import ROOT, call
from PIL import Image
from scipy.io import wavfile

matplotlib.use("Agg")
BEAM = {"Dimension": 1, "Boundary/Default": "hinged", "Equation/Foundation stiffness": 0,
        "Discretization/Degree": 5}


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_results_are_arrays_and_outlast_the_next_run():
    plate = {"Analysis": "modes", "Boundary/Default": "hinged", "Mesh/Upper corner": np.array([2, 1]),
             "Equation/Foundation stiffness": 0, "Discretization/Degree": 5, "Modes/Count": 2}
    modes = package.run(None, plate, ranks=2)
    struck = {"Initial conditions/Velocity": "sin(pi*x)", "Output/Probes": [[0.5], [0]]}
    motion = package.run(None, BEAM | struck | {"Time/Method": "modal"})
    assert modes.frequencies == pytest.approx(np.pi**2 * np.array([1.25, 2]), rel=1e-7)
    x, y, _ = modes.frames[0].points.T
    assert modes.mode_shapes[0] == pytest.approx(np.sin(np.pi * x / 2) * np.sin(np.pi * y), abs=1e-3)
    assert motion.history["probe_0"] == pytest.approx(np.sin(np.pi**2 * motion.history["time"]) / np.pi**2,
                                                      abs=1e-7)
    assert package.load("output").probes == pytest.approx(motion.probes) and len(motion.probes) == 2
    assert set(modes.figures()) == {"modes", "mesh"} and motion.plot("history").axes

    call(sys.executable, "-m", "ledg.plot_command", "output", "--animate")
    assert Image.open("output/ledg-motion.gif").n_frames == 21


def test_results_of_the_first_release_load():
    old = package.load(ROOT / "tests" / "program" / "format_1" / "results")
    assert old.runs[0]["cells"] == 2 and old.warnings == [] and old.estimated_error is None
    assert old.history["probe_0"][-1] == old.probes[0] == pytest.approx(old.frames[-1]["u"].max(), rel=0.05)
    assert set(old.figures()) == {"shape", "history"}


def test_errors_warnings_and_text(tmp_path):
    with pytest.raises(package.InputError, match="Material/Thickness: must be positive"):
        package.run(None, {"Material/Thickness": -1, "Material/Young modulus": 1, "Analysis": "static"})
    with pytest.raises(package.RunError, match="blows up"):
        package.run(ROOT / "parameters" / "examples" / "blow_up.prm", directory="a")
    with pytest.warns(package.LedgWarning, match="too coarse"):
        result = package.run(None, {"Analysis": "modes", "Mesh/Cells": 2}, directory="-b; $(touch x) 'c'")
    assert result.directory == tmp_path / "-b; $(touch x) 'c'" and not (tmp_path / "x").exists()


def test_a_sweep_keeps_what_finished(capsys):
    with pytest.warns(package.LedgWarning, match="case 1: it failed"):
        results = package.sweep(None, {"Equation/Density": [1, -1, 4]}, BEAM | {"Analysis": "modes"})
    assert results[1] is None and list(results.failures) == [1] and "3/3" in capsys.readouterr().err
    assert [results[i].frequencies[0] for i in (0, 2)] == pytest.approx([np.pi**2, np.pi**2 / 2])


def test_the_mesh_is_drawn_before_any_solve(tmp_path):
    mesh = package.validate(ROOT / "parameters" / "examples" / "panel.prm")
    assert {edge["name"]: edge["support"] for edge in mesh["edges"]}["hole"] == "free"
    call(sys.executable, "-m", "ledg.plot_command", ROOT / "parameters" / "examples" / "bridge.prm")
    assert [file.name for file in tmp_path.iterdir()] == ["ledg-mesh.png"]


def test_stereo_velocity_without_aliasing():
    # The modes are at 3, 12 and 27 kHz, and the last would fold down to 17.1 kHz.
    result = package.run(None, BEAM | {
        "Equation/Bending stiffness": "(6000/pi)^2", "Time/Method": "modal", "Time/End time": 0.2,
        "Initial conditions/Velocity": "sin(pi*x) + sin(2*pi*x) + sin(3*pi*x)", "Output/Samples": 8820,
        "Output/Probes": "0.25; 0.5"})
    call(sys.executable, "-m", "ledg.sound", "output", "--right", 1, "--quantity", "velocity")
    _, audio = wavfile.read("output/ledg-probe_0_1.wav")
    tones = np.abs(np.fft.rfft(audio.T * np.hanning(len(audio))))[:, [600, 2400, 3420]]
    assert tones / tones[1, 0] == pytest.approx(np.array([[0.5**0.5, 1, 0], [1, 0, 0]]), abs=2e-3)
    assert result.plot("spectrogram").axes


def test_the_examples():
    fitted = call(sys.executable, ROOT / "python" / "examples" / "fit_wood.py")
    assert [float(value)
            for value in re.findall(r"(\S+) GPa", fitted)] == pytest.approx([13.1, 0.881, 0.504], rel=1e-3)
    assert "closed form" in call(sys.executable, ROOT / "python" / "examples" / "monte_carlo.py")
