"""Ordinary inputs that must give the right value, or say why not."""
import json
import math
import subprocess
import sys

import numpy as np
import pytest
from conftest import BUILD, call
from scipy.io import wavfile
from test_mesh_files import MODES, SQUARE, SURFACE, mesh

BEAM = "Dimension = 1 | Initial conditions/Velocity = sin(pi*x)^2 | Time/End time = 0.01 |"
RECTANGLES = 'SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 0.3; Rectangle(1) = {0, 0, 0, 1, 1};'


def warnings(output):
    """They must be the same in summary.json and on the standard error."""
    summary = json.loads((output.path / "summary.json").read_text())
    assert summary["warnings"] == summary["runs"][0]["warnings"]
    assert all(f"Warning: {warning}" in output.stderr for warning in summary["warnings"])
    return "\n".join(summary["warnings"])


def polygon(points, size=0.5):
    n = len(points)
    return "".join([f"Point({i + 1}) = {{{x}, {y}, 0, {size}}};" for i, (x, y) in enumerate(points)]
                   + [f"Line({i + 1}) = {{{i + 1}, {(i + 1) % n + 1}}};" for i in range(n)]
                   + [f"Curve Loop(1) = {{1:{n}}}; Plane Surface(1) = {{1}};"])


def test_nothing_is_deleted(ledg):
    mine = ["solution-0001.vtu.gz", "solution-0007.vtu.bak", "solution-0003.notes_vtu.txt",
            "solution-0099.vtu"]
    for flags in ([], [], ["--resume"]):
        for name in mine:
            ledg.write(f"output/{name}", name)
        output = ledg.run(BEAM + "Output/Frames = 2", *flags)
        assert all((output.path / name).exists() for name in mine[:3])
    assert [file.read_text() for file in output.path.rglob(mine[3])] == [mine[3]] * 3


def test_many_frames_are_all_listed(ledg):
    output = ledg.run(BEAM + "Output/Frames = 1000")
    assert [t for t, _ in output.frames] == pytest.approx(np.linspace(0, 0.01, 1001))


def test_the_default_foundation(ledg):
    ruler = ("Dimension = 1 | Analysis = static | Equation/Bending stiffness = 0.525"
             "| Equation/Forcing = -0.01"
             "| Mesh/Upper corner = 2 | Boundary/Conditions = right: free | Output/Probes = 2 |")
    defaults = ledg.write("all.prm", call(BUILD / "ledg", "--defaults"))
    assert "Foundation" in warnings(ledg.run(ruler))
    assert "Foundation" in warnings(ledg.run(ruler, file=defaults))
    assert warnings(ledg.run(ruler + "Equation/Foundation stiffness = 1", file=defaults)) == ""
    output = ledg.run(ruler + "Equation/Foundation stiffness = 0")
    assert output.runs[0]["probes"] == pytest.approx([-0.01 * 2**4 / (8 * 0.525)], rel=1e-4)


@pytest.mark.parametrize("settings, warning", [
    ("Equation/Forcing = if(0.375 < x < 0.625, 1, 0)", "do not chain"),
    ("Equation/Forcing = 0.6 >= x >= 0.3", "do not chain"),
    ("Equation/Forcing = if(x, 1, 0)", "no comparison"),
    ("Mesh/Shape = disc | Boundary/Default = guided", "kirchhoff"),
])
def test_likely_mistakes(ledg, settings, warning):
    assert warning in warnings(ledg.run("Analysis = static |" + settings))


def test_repeated_json_sections_are_merged(ledg):
    file = ledg.write("a.json", '{"Dimension": 1, "Equation": {"Density": 4, "Foundation stiffness": 0},'
                                '"Analysis": "modes", "Equation": {"Bending stiffness": 9}}')
    assert ledg.run(file=file).runs[0]["frequencies"][0] == pytest.approx(1.5 * 4.73004074**2, rel=2e-4)


def test_absurd_input_is_refused_briefly(ledg):
    assert "Inner radius" in ledg.refusal("Mesh/Shape = annulus | Mesh/Inner radius = 0.9999999")
    assert len(ledg.refusal(file=ledg.write("a.prm", f"set {'a' * 5_000_000} = 1"))) < 500


def test_a_long_search_shows_progress(ledg):
    command = ledg.command("Analysis = modes | Modes/Count = 2000 | Mesh/Cells = 60")
    with subprocess.Popen(command, cwd=ledg.folder, text=True, stdout=subprocess.PIPE) as process:
        line = next((line for line in process.stdout if "..." in line and "setting up" not in line), "")
        process.kill()
    assert "finding 2000 modes" in line


def test_resume_refuses_other_supports(ledg):
    def groups(first, second):
        return (f'Physical Curve("{first}") = {{1}}; Physical Curve("{second}") = {{2:4}};'
                'Physical Surface(9) = {1};')

    settings = ("Analysis = transient | Equation/Forcing = 1 | Time/End time = 1e-5"
                "| Boundary/Conditions = wall: clamped, rest: hinged")
    ledg.run(mesh(ledg, SQUARE + SURFACE + groups("wall", "rest")) + settings)
    ledg.run(mesh(ledg, SQUARE + SURFACE + groups("wall", "rest"), name="copy.msh") + settings, "--resume")
    assert "Mesh/File" in ledg.refusal(mesh(ledg, SQUARE + SURFACE + groups("rest", "wall")) + settings,
                                       "--resume")


def test_a_tone_above_the_samples_does_not_fold_down(ledg):
    output = ledg.run("Dimension = 1 | Equation/Foundation stiffness = 0 | Boundary/Default = hinged"
                      "| Equation/Bending stiffness = (14000/pi)^2 | Mesh/Cells = 2"
                      "| Discretization/Degree = 4"
                      "| Initial conditions/Mode = 1 | Time/End time = 0.1 | Output/Samples = 800"
                      "| Output/Probes = 0.5 | Output/Frames = 0")
    done = subprocess.run([sys.executable, "-m", "ledg.sound", output.path], capture_output=True)
    assert b"filtered out" in done.stderr
    audio = wavfile.read(output.path / "ledg-probe_0.wav")[1]
    assert np.abs(audio[1000:]).max() < 0.01 * 32767


@pytest.mark.parametrize("geometry, conditions, warning", [
    (RECTANGLES + "Rectangle(2) = {1, 0.37, 0, 1, 0.31};", "", "without being joined"),
    (RECTANGLES + "Rectangle(2) = {0.55, 0.37, 0, 1, 0.31};", "", "not joined"),
    (polygon([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)]), "hinged", "270° at (1, 1)"),
    (polygon([(0, 0), (1, 0), (1.866025, 0.5), (0.866025, 0.5)]), "hinged", "of 150°"),
    (polygon([(2 * math.cos(i / 4), math.sin(i / 4)) for i in range(25)]), "guided", "polygon"),
])
def test_flaws_of_a_mesh(ledg, geometry, conditions, warning):
    found = warnings(ledg.run(mesh(ledg, geometry) + f"Boundary/Default = {conditions or 'clamped'}"))
    assert warning in found and ("polygon" in found) == (warning == "polygon")


def test_an_interior_support_is_not_dropped_in_silence(ledg):
    beam = mesh(ledg, "Point(1) = {0, 0, 0, 0.2}; Point(2) = {1, 0, 0, 0.2}; Point(3) = {2, 0, 0, 0.2};"
                      'Line(1) = {1, 2}; Line(2) = {2, 3}; Physical Point("piers") = {1:3};'
                      "Physical Curve(1) = {1, 2};")
    output = ledg.run(beam + "Dimension = 1 | Boundary/Conditions = piers: hinged")
    assert output.runs[0]["frequencies"][0] == pytest.approx(9.8696, rel=1e-4)


def abaqus(place):
    nodes = [f"{5 * j + i + 1}, " + ", ".join(map(str, place(i / 4, j / 4)))
             for j in range(5) for i in range(5)]
    cells = [f"{n}, {n}, {n + 1}, {n + 6}, {n + 5}" for n in range(1, 20) if n % 5]
    return "\n".join(["*HEADING", "plate", "*NODE", *nodes, "*ELEMENT, TYPE=S4, ELSET=EB1", *cells, ""])


def test_a_plate_in_any_plane(ledg):
    for place in (lambda x, y: (x, 0, y), lambda x, y: (x, 0.6 * y, 0.8 * y), lambda x, y: (3, y, x)):
        output = ledg.run(MODES + "Mesh/Refinements = 1 | Mesh/File = " + ledg.write("a.inp", abaqus(place)))
        assert output.runs[0]["frequencies"] == pytest.approx([35.985191], rel=1e-5)
        assert "takes x along" in warnings(output)
    shell = ledg.write("a.inp", abaqus(lambda x, y: (x, math.sin(y), math.cos(y))))
    assert "shell" in ledg.refusal(MODES + f"Mesh/File = {shell}")


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_circle_far_from_the_origin(ledg, ranks):
    disc = mesh(ledg, 'SetFactory("OpenCASCADE"); Disk(1) = {5e5, 5.4e6, 12, 1}; Mesh.MeshSizeMax = 0.5;'
                      'Physical Curve("rim") = {1}; Physical Surface(1) = {1};')
    output = ledg.run(disc + "Equation/Model = kirchhoff | Boundary/Default = hinged | Mesh/Circles = rim"
                      "| Mesh/Refinements = 1", ranks=ranks)
    assert output.runs[0]["frequencies"] == pytest.approx([4.935149], rel=1e-5) and warnings(output) == ""
