"""Printed results, histories and sounds must mean what they say."""
import re
import subprocess
import sys

import numpy as np
import pytest
from scipy.io import wavfile
from test_mesh_files import HINGED, ONE_GUIDED, SQUARE, SURFACE, mesh

RULER = ("Dimension = 1 | Mesh/Upper corner = 0.3 | Material/Thickness = 0.001 | Material/Width = 0.03"
         "| Material/Mass density = 7850 | Material/Young modulus = 210e9 | Boundary/Conditions = right: free"
         "| Output/Frames = 0 |")
TINE = (RULER + "Mesh/Upper corner = 0.08 | Material/Thickness = 0.002 | Material/Width = 0.006"
        "| Material/Young modulus = 205e9 | Discretization/Degree = 5 | Output/Probes = 0.08"
        "| Time/Method = modal | Time/End time = 0.5 |")


def column(output, name):
    return np.array([row[name] for row in output.history])


def listen(output, *flags):
    """The sound, with a full scale of 1, and the warnings."""
    done = subprocess.run([sys.executable, "-m", "ledg.sound", output.path, *flags], text=True,
                          capture_output=True, check=True)
    return wavfile.read(output.path / "ledg-probe_0.wav")[1] / 32767, done.stderr


@pytest.mark.parametrize("method", ["explicit", "implicit", "conserving", "modal"])
def test_a_probe_on_a_shaken_clamp_has_its_acceleration(ledg, method):
    shaken = RULER + f"Time/Method = {method} | Time/End time = 0.1 | Output/Probes = 0 |"
    shaken += "Discretization/Degree = 4 |" if method == "modal" else ""
    output = ledg.run(shaken + "Boundary/Displacement = left: 0.001*sin(20*t)")
    assert column(output, "acceleration_0") == pytest.approx(-0.4 * np.sin(20 * column(output, "time")))
    assert "starts with a jerk" in output.stderr

    output = ledg.run(shaken + "Boundary/Displacement = left: 0.001*(1 - cos(20*t))")
    assert column(output, "acceleration_0") == pytest.approx(0.4 * np.cos(20 * column(output, "time")))
    expected = [True] if method == "conserving" else []
    # Its acceleration jumps at the start, which sets the reactions ringing.
    others = [warning for warning in output.runs[0]["warnings"] if "forces are uncertain" not in warning]
    assert ["too loosely" in warning for warning in others] == expected

    # Just beside the clamp, the cells themselves must follow it.
    output = ledg.run(shaken + "Boundary/Displacement = left: 0.001*sin(20*t)^4 | Output/Probes = 1e-5")
    late = output.runs[0]["time_step"] / 2 if method == "conserving" else 0
    phase = 20 * (column(output, "time") - late)
    assert column(output, "acceleration_0") == pytest.approx(
        0.8 * (np.cos(2 * phase) - np.cos(4 * phase)), abs=0.02)


@pytest.mark.parametrize("settings", [
    "Analysis = static", "Analysis = harmonic | Harmonic/Frequencies = 1e-3",
    "Time/Method = implicit | Equation/Damping = 30", "Time/Method = modal | Modes/Damping ratio = 0.9"])
def test_reactions_are_printed(ledg, settings):
    output = ledg.run(RULER + "Equation/Forcing = 0.1 |" + settings)
    printed = re.search(r"Reactions.* left ([^ ,\n]+)", output.stdout)[1]
    assert float(printed) == pytest.approx(-0.03, rel=1e-4)
    assert output.runs[0]["reactions"]["left"] == pytest.approx(-0.03, rel=1e-4)
    assert "Model error" in output.stdout and 0 < output.runs[0]["model_error"]["thickness"] < 1e-4


def test_a_fast_force_has_no_alias(ledg):
    output = ledg.run(TINE + "Output/Samples = 4000 | Modes/Damping ratio = 0.05"
                      "| Points/Forces = 0.08: 0.01*sin(2*pi*7000*t)")
    assert np.ptp(column(output, "filtered_0")[2000:]) < 1e-2 * np.ptp(column(output, "probe_0")[2000:])
    audio, warnings = listen(output)
    assert np.abs(audio[11025:]).max() < 1e-3 and "filtered out" in warnings


@pytest.mark.parametrize("settings", [
    "Modes/Count = 7 | Modes/Damping ratio = 0.001 | Output/Samples = 22050 | Constants = start = 0",
    "Modes/Count = 7 | Modes/Damping ratio = 0.001 | Output/Samples = 22050 | Constants = start = 0.1",
    "Time/Method = implicit | Time/End time = 0.1 | Output/Samples = 4410 | Constants = start = 0.01"])
def test_a_struck_free_bar_sounds_without_drift(ledg, settings):
    output = ledg.run(TINE + "Boundary/Conditions = all: free | Points/Forces = 0.08:"
                      "10*sin(pi*(t - start)/2e-4)*(abs(t - start - 1e-4) < 1e-4) |" + settings)
    for quantity in ("displacement", "velocity"):
        audio, warnings = listen(output, "--quantity", quantity)
        power = np.abs(np.fft.rfft(audio, 88200)) ** 2
        assert power.argmax() / 2 == pytest.approx(1641.5, abs=1) and warnings == ""
        assert power[:400].sum() < 1e-2 * power.sum()


def test_resume_keeps_the_modes(ledg):
    tapped = RULER + "Time/Method = modal | Points/Forces = 0.2: t < 0.001 | Time/End time = 0.1 |"
    tapped += "Modes/Count = 6 |"
    energy = ledg.run(tapped).runs[0]["energy"]["final"]
    assert "Modes/Count was 6" in ledg.refusal(tapped + "Time/End time = 0.2 | Modes/Count = 1", "--resume")

    more = ledg.run(tapped + "Time/End time = 0.2 | Modes/Count = 8", "--resume")
    assert "Modes/Count" in more.stderr and more.runs[0]["energy"]["final"] == pytest.approx(energy)


def test_resume_keeps_the_warnings_of_the_past(ledg):
    swung = RULER + ("Time/Method = modal | Modes/Count = 2 | Time/Step = 0.01 | Mesh/Cells = 2"
                     "| Equation/Forcing = 3e3*max(0, sin(6*x - 1e6*t))*(t < 0.0101) | Equation/Damping = 20"
                     "| Boundary/Conditions = all: hinged |")
    first = ledg.run(swung + "Time/End time = 0.5")
    later = ledg.run(swung + "Time/End time = 1", "--resume")
    assert "too fast for the steps" in first.stderr and "too fast for the steps" in later.stderr
    assert later.runs[0]["model_error"] == first.runs[0]["model_error"]


@pytest.mark.parametrize("lines, warning", [
    ("Equation/Model = von karman | Time/Method = modal | Modes/Count = 4 | Boundary/Held in plane = all"
     "| Boundary/Conditions = all: clamped | Equation/Forcing = 800*sin(pi*t)^2*(t < 1)",
     "these modes leave out"),
    ("Dimension = 2 | Mesh/Upper corner = 0.3 | Mesh/Cells = 3 | Boundary/Conditions = all: hinged"
     "| Boundary/Displacement = all: 0.02*x*y*sin(pi*t)^4*(t < 1) | Time/Method = implicit"
     "| Time/Step = 0.02", "would change the largest stress"),
])
def test_resume_keeps_the_warnings_of_stretching(ledg, lines, warning):
    pushed = f"{RULER} Equation/Damping = 20 | {lines} |"
    assert warning in ledg.run(pushed + "Time/End time = 1").stderr
    assert warning in ledg.run(pushed + "Time/End time = 1.5", "--resume").stderr


def test_resume_in_too_few_modes_says_what_is_lost(ledg):
    tapped = RULER + "Points/Forces = 0.15: sin(pi*t/0.002)^2*(t < 0.002) |"
    ledg.run(tapped + "Time/Method = implicit | Time/End time = 0.01")
    assert "checkpoint's energy" in ledg.run(
        tapped + "Time/Method = modal | Modes/Count = 1 | Time/End time = 0.02", "--resume").stderr


@pytest.mark.parametrize("name", ["far, side", "a: b; (c"])
def test_quotes_protect_a_name(ledg, name):
    square = mesh(ledg, SQUARE + SURFACE + f'Physical Curve("{name}") = {{3}}; Physical Surface(1) = {{1}};')
    guided = square + f'Boundary/Default = hinged | Boundary/Conditions = "{name}": guided |'
    assert ledg.run(guided).runs[0]["frequencies"] == pytest.approx([ONE_GUIDED], rel=1e-4)
    sprung = ledg.run(guided + f'Boundary/Springs = "{name}": 50')
    assert ONE_GUIDED * 1.01 < sprung.runs[0]["frequencies"][0] < HINGED
