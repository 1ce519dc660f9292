"""Meshes as Gmsh and others export them."""
import math

import pytest
from conftest import call

MODES = ("Analysis = modes | Modes/Count = 1 | Equation/Foundation stiffness = 0 | Discretization/Degree = 4"
         "| Output/Frames = 0 | Mesh/Shape = file |")
SQUARE = """
Point(1) = {0, 0, 0, 0.5}; Point(2) = {1, 0, 0, 0.5}; Point(3) = {1, 1, 0, 0.5}; Point(4) = {0, 1, 0, 0.5};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
"""
SURFACE = "Curve Loop(1) = {1:4}; Plane Surface(1) = {1};"
CLOCKWISE = "Curve Loop(1) = {-4, -3, -2, -1}; Plane Surface(1) = {1};"
NAMED = 'Physical Curve("Far side") = {3}; Physical Curve("rim") = {1:4}; Physical Surface("a") = {1};'
NUMBERED = "Physical Curve(7) = {3}; Physical Surface(1) = {1}; Physical Surface(2) = {1};"
INNER_LINE = """Point(5) = {0.3, 0.4, 0, 0.5}; Point(6) = {0.7, 0.6, 0, 0.5}; Line(5) = {5, 6};
Curve{5} In Surface{1}; Physical Curve("rib") = {5};"""
DISC = """SetFactory("OpenCASCADE"); Disk(1) = {3, 2, 0, 1}; Mesh.MeshSizeMax = 0.5;
Physical Curve("rim") = {1}; Physical Surface(1) = {1};"""

# A hinged square has ω = 2π². With one edge guided, it is half of a plate twice as long.
HINGED, ONE_GUIDED = 2 * math.pi**2, 1.25 * math.pi**2


def mesh(ledg, geometry, *options, name="mesh.msh"):
    call("gmsh", "-2", ledg.write("model.geo", geometry + "\n"), "-o", name, *options, cwd=ledg.folder)
    return MODES + f"Mesh/File = {name} |"


@pytest.mark.parametrize("geometry, options, conditions, omega", [
    (SURFACE, ["-format", "msh41"], "", HINGED),
    (SURFACE + "Recombine Surface{1};", ["-format", "msh22"], "", HINGED),
    (CLOCKWISE + NAMED + INNER_LINE, ["-format", "msh41", "-save_parametric"],
     "far  SIDE: guided", ONE_GUIDED),
    (CLOCKWISE + NAMED + INNER_LINE, ["-format", "msh22"], "Far side: guided", ONE_GUIDED),
    (SURFACE + NUMBERED, ["-format", "msh22"], "7: sliding", ONE_GUIDED),
    (CLOCKWISE + NUMBERED + "Recombine Surface{1};", ["-format", "msh41", "-save_all"],
     "7: guided", ONE_GUIDED),
])
def test_gmsh_squares(ledg, geometry, options, conditions, omega):
    output = ledg.run(mesh(ledg, SQUARE + geometry, *options) + "Boundary/Default = hinged"
                      f"| Mesh/Refinements = 2 | Boundary/Conditions = {conditions}")
    assert output.runs[0]["frequencies"] == pytest.approx([omega], rel=2e-5) and output.stderr == ""


def test_a_circle_must_be_declared(ledg):
    disc = mesh(ledg, DISC) + "Equation/Model = kirchhoff | Boundary/Default = hinged |"
    assert "polygon" in ledg.run(disc, "--validate").stderr
    output = ledg.run(disc + "Mesh/Circles = rim | Mesh/Refinements = 1")
    assert output.runs[0]["frequencies"] == pytest.approx([4.935149], rel=2e-5) and output.stderr == ""


def test_beams_and_solids_from_gmsh(ledg):
    beam = 'Point(1) = {1, 0, 0, 0.1}; Point(2) = {0, 0, 0, 0.1}; Line(1) = {1, 2};' \
           'Physical Point("tip") = {1}; Physical Curve(1) = {1};'
    output = ledg.run(mesh(ledg, beam) + "Dimension = 1 | Boundary/Conditions = tip: free")
    assert output.runs[0]["frequencies"] == pytest.approx([1.87510407**2], rel=1e-6)
    cube = SQUARE + SURFACE + "Transfinite Surface{1}; Recombine Surface{1};" \
        "Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; }"
    output = ledg.run(mesh(ledg, cube, "-3") + "Dimension = 3 | Boundary/Default = hinged", out="cube")
    assert output.runs[0]["frequencies"] == pytest.approx([3 * math.pi**2], rel=1e-3)


def test_formats_of_grid_in(ledg):
    ucd = "4 2 0 0 0\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n1 0 quad 1 2 3 4\n2 5 line 3 4\n"
    file = ledg.write("square.inp", ucd)
    settings = f"Mesh/File = {file} | Mesh/Refinements = 2 | Boundary/Default = hinged"
    output = ledg.run(MODES + settings + "| Boundary/Conditions = 5: guided")
    assert output.runs[0]["frequencies"] == pytest.approx([ONE_GUIDED], rel=2e-5)


@pytest.mark.parametrize("geometry, options, cause", [
    (SURFACE, ["-bin"], "binary"),
    (SURFACE, ["-order", "2"], "higher order"),
    (SURFACE + "Physical Curve(1) = {1};", [], "no cells"),
    (SURFACE + "Extrude {0, 0, 1} { Surface{1}; }", ["-3"], "tetrahedra"),
    (SURFACE + "Extrude {0, 0, 1} { Curve{1}; }", [], "one plane"),
])
def test_unusable_files_get_advice(ledg, geometry, options, cause):
    message = ledg.refusal(mesh(ledg, SQUARE + geometry, *options))
    assert cause in message and "mesh.msh" in message and "gmsh -2" in message


def test_mistakes_with_a_good_file(ledg):
    square = mesh(ledg, SQUARE + SURFACE + NAMED)
    assert "'rim'" in ledg.refusal(square + "Boundary/Conditions = rin: free")
    assert "two different" in ledg.refusal(square + "Boundary/Conditions = rim: hinged, far side: free")
    assert "no circular arc" in ledg.refusal(square + "Mesh/Circles = rim")
    assert "periodic" in ledg.refusal(square + "Boundary/Default = periodic")
    text = (ledg.folder / "mesh.msh").read_text()
    ledg.write("mesh.msh", text[:len(text) * 9 // 10])
    assert "cut short" in ledg.refusal(square)
