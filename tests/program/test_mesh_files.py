"""Meshes as Gmsh and others export them."""
import math
import shutil

import meshio
import numpy as np
import pytest
from conftest import ROOT, call, numbers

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


def test_the_boundary_ids_of_deal_ii_in_vtk(ledg):
    heading = "# vtk DataFile Version 3.0\nmesh\nASCII\nDATASET UNSTRUCTURED_GRID\n"
    ledg.write("beam.vtk", heading + "POINTS 2 double\n0 0 0\n1 0 0\nCELLS 1 3\n2 0 1\nCELL_TYPES 1\n3\n")
    output = ledg.run(MODES + "Dimension = 1 | Mesh/File = beam.vtk | Mesh/Refinements = 2"
                      "| Boundary/Conditions = 1: free")
    assert output.runs[0]["frequencies"] == pytest.approx([1.87510407**2], rel=1e-6)


@pytest.mark.parametrize("geometry, options, cause", [
    (SURFACE + "Physical Curve(1) = {1};", [], "no cells"),
    (SURFACE + "Extrude {0, 0, 1} { Surface{1}; }", ["-3"], "tetrahedra"),
    (SURFACE + "Extrude {0, 0, 1} { Curve{1}; }", [], "one plane"),
])
def test_unusable_files_get_advice(ledg, geometry, options, cause):
    message = ledg.refusal(mesh(ledg, SQUARE + geometry, *options))
    assert cause in message and "mesh.msh" in message


def test_mistakes_with_a_good_file(ledg):
    square = mesh(ledg, SQUARE + SURFACE + NAMED)
    assert "'rim'" in ledg.refusal(square + "Boundary/Conditions = rin: free")
    assert "two different" in ledg.refusal(square + "Boundary/Conditions = rim: hinged, far side: free")
    assert "no circular arc" in ledg.refusal(square + "Mesh/Circles = rim")
    assert "periodic" in ledg.refusal(square + "Boundary/Default = periodic")
    text = (ledg.folder / "mesh.msh").read_text()
    ledg.write("mesh.msh", text[:len(text) * 9 // 10])
    assert "cut short" in ledg.refusal(square)


CLAMPED = 35.98519
FINE = "Mesh.MeshSizeMax = 0.25;"
TILT = "Rotate {{1, 2, 0.5}, {0, 0, 0}, 0.9} { Surface{1}; }"
ELLIPSE = ("Equation/Model = kirchhoff | Boundary/Default = hinged | Modes/Count = 3 |",
           [3.303363, 5.910248, 9.581397])


@pytest.mark.parametrize("name, options", [
    ("a.msh", ["-bin"]), ("a.msh", ["-format", "msh22", "-bin"]), ("a.msh", ["-format", "msh40"]),
    ("a.msh", ["-format", "msh22", "-save_parametric"]), ("a.msh", ["-part", "3"]),
    ("a.msh", ["-order", "3"]), ("a.inp", []), ("a.inp", ["-order", "2"]), ("a.unv", []),
    ("a.vtk", []), ("a.vtk", ["-bin"]), ("a.bdf", []), ("a.mesh", []), ("a.stl", []),
    ("a.stl", ["-bin"])])
def test_a_tilted_square_in_every_format(ledg, name, options):
    output = ledg.run(mesh(ledg, SQUARE + SURFACE + TILT + FINE, *options, name=name))
    assert output.runs[0]["frequencies"] == pytest.approx([CLAMPED], rel=2e-5)
    assert "takes x along" in output.stderr


@pytest.mark.parametrize("elements", [
    "S4\n1, 1, 2, 3, 4\n*STEP\n*ELEMENT OUTPUT\nS, E\n*END STEP",
    "S6\n1, 1, 2, 3, 5, 6, 9\n2, 1, 3, 4, 9, 7, 8"])
def test_decks_that_mislead_deal_ii(ledg, elements):
    nodes = ["0, 0", "1, 0", "1, 1", "0, 1", "0.5, 0", "1, 0.5", "0.5, 1", "0, 0.5", "0.5, 0.5"]
    (ledg.folder / "a.inp").write_text("*NODE\n" + "".join(f"{i + 1}, {x}, 0\n" for i, x in enumerate(nodes))
                                       + f"*ELEMENT, TYPE={elements}\n")
    output = ledg.run(MODES + "Mesh/File = a.inp | Mesh/Refinements = 3")
    assert output.runs[0]["frequencies"] == pytest.approx([CLAMPED], rel=2e-6)


@pytest.mark.parametrize("name", ["a.vtu", "a.vtk"])
def test_files_from_meshio(ledg, name):
    points = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]], dtype=float)
    meshio.write(ledg.folder / name, meshio.Mesh(points, [("quad", [[0, 1, 2, 3]])]))
    output = ledg.run(MODES + f"Mesh/File = {name} | Mesh/Refinements = 3")
    assert output.runs[0]["frequencies"] == pytest.approx([CLAMPED], rel=2e-6)


@pytest.mark.parametrize("name, options", [
    ("a.inp", []), ("a.unv", []), ("a.msh", ["-bin"]), ("a.msh", ["-part", "2"])])
def test_named_sets_survive(ledg, name, options):
    groups = 'Physical Curve("far") = {3}; Physical Surface("a") = {1};'
    output = ledg.run(mesh(ledg, SQUARE + SURFACE + groups + FINE, *options, name=name)
                      + "Boundary/Default = hinged | Boundary/Conditions = far: guided"
                      "| Equation/Density = 4*in(a)", ranks=2)
    assert output.runs[0]["frequencies"] == pytest.approx([ONE_GUIDED / 2], rel=2e-5)


def test_a_deck_with_node_sets(ledg):
    deck = ("*NODE\n1, 0, 0, 0\n2, 1, 0, 0\n3, 1, 1, 0\n4, 0, 1, 0\n"
            "*ELEMENT, TYPE=S4R, ELSET=PLATE\n1, 1, 2, 3, 4\n"
            "*NSET, NSET=FAR\n3, 4\n*BOUNDARY\nFAR, 1, 6\n")
    output = ledg.run(MODES + f"Mesh/File = {ledg.write('a.inp', deck)} | Mesh/Refinements = 2"
                      "| Boundary/Default = hinged | Boundary/Conditions = far: guided")
    assert output.runs[0]["frequencies"] == pytest.approx([ONE_GUIDED], rel=2e-5)
    assert "not its supports" in output.stderr


@pytest.mark.parametrize("extension", ["geo", "step", "brep"])
def test_the_hinged_ellipse_from_its_drawing(ledg, extension):
    # The name would be a command, if a shell saw it.
    drawing = ledg.folder / f"$(touch x) `a`; b.{extension}"
    shutil.copy(ROOT / "tests" / "meshes" / "ellipse.geo", ledg.folder / "ellipse.geo")
    if extension != "geo":
        call("gmsh", "ellipse.geo", "-0", "-o", f"ellipse.{extension}", cwd=ledg.folder)
    (ledg.folder / f"ellipse.{extension}").rename(drawing)
    run = ledg.run(MODES + ELLIPSE[0] + f"Mesh/File = {drawing.name} | Discretization/Degree = 5").runs[0]
    assert run["frequencies"] == pytest.approx(ELLIPSE[1], rel=1e-5) and run["warnings"] == []
    assert not (ledg.folder / "x").exists()


@pytest.mark.parametrize("quadrilaterals", ["", "Mesh.SubdivisionAlgorithm = 1;"])
def test_the_hinged_ellipse_from_a_second_order_mesh(ledg, quadrilaterals):
    geometry = (ROOT / "tests" / "meshes" / "ellipse.geo").read_text() + quadrilaterals
    run = ledg.run(mesh(ledg, geometry, "-order", "2") + ELLIPSE[0] + "Mesh/Refinements = 1").runs[0]
    assert max(abs(np.divide(run["frequencies"], ELLIPSE[1]) - 1)) < min(1e-2, run["estimated_error"])


def test_a_broken_drawing_and_a_missing_helper(ledg, monkeypatch):
    ledg.write("bad.geo", "Point(1) = {0, 0;\n")
    assert "syntax error" in ledg.refusal(MODES + "Mesh/File = bad.geo")
    text_file = mesh(ledg, SQUARE + SURFACE)
    programs = ledg.folder / "programs"
    programs.mkdir()
    monkeypatch.setenv("PATH", str(programs))
    assert "package gmsh" in ledg.refusal(MODES + "Mesh/File = bad.geo")
    ledg.run(text_file, "--validate")


def test_a_run_resumes_on_its_refined_mesh(ledg):
    problem = (f"Mesh/Shape = file | Mesh/File = {ROOT}/tests/meshes/l_shape.msh | Equation/Model = kirchhoff"
               "| Discretization/Accuracy = 1e-3 | Modes/Count = 2 | Initial conditions/Mode = 1"
               "| Output/Probes = 0.5, 0.5 | Time/Step = 0.005 | Time/End time = 0.1 |")
    whole = ledg.run(problem, out="whole").runs[0]
    half = ledg.run(problem + "Time/End time = 0.05", ranks=2).runs[0]
    resumed = ledg.run(problem, "--resume")
    assert whole["cells"] == half["cells"] and "Refining" not in resumed.stdout
    assert numbers(resumed.runs[0]) == pytest.approx(numbers(whole), rel=1e-5)
