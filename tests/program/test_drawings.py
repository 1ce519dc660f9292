"""Drawings and solids: they always mesh, and their edges have names."""
import json
import math

import pytest
from conftest import call, length_of

OCC = 'SetFactory("OpenCASCADE");\n'
CUT = "BooleanDifference(9) = {Surface{1}; Delete;}{Surface{2:%d}; Delete;};\n"
BOARD = (OCC + "Rectangle(1) = {0, 0, 0, 85, 56, 3};\n" + "".join(
    f"Disk({n}) = {{{x}, {y}, 0, 1.35}};\n"
    for n, (x, y) in enumerate([(3.5, 3.5), (61.5, 3.5), (3.5, 52.5), (61.5, 52.5)], 2)) + CUT % 5)
BOARD_AREA = 85 * 56 - 9 * (4 - math.pi) - 4 * math.pi * 1.35**2
SOLID = (OCC + "Box(1) = {0, 0, 0, 160, 100, 1.6}; Cylinder(2) = {5, 5, -1, 0, 0, 4, 1.6};\n"
         "BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};\n")
SOLID_AREA = 16000 - math.pi * 1.6**2
FRAME = """Point(1) = {0, 0, 0, .04}; Point(2) = {.3, 0, 0, .04}; Point(3) = {.3, .2, 0, .04};
Point(4) = {0, .2, 0, .04}; Point(5) = {.1, .05, 0, .04}; Point(6) = {.2, .05, 0, .04};
Point(7) = {.2, .15, 0, .04}; Point(8) = {.1, .15, 0, .04};
For i In {0:7}
  Line(i + 1) = {i + 1, 4*Floor(i/4) + (i + 1)%4 + 1};
EndFor
Curve Loop(1) = {1:4}; Curve Loop(2) = {5:8}; Plane Surface(1) = {1, 2}; Plane Surface(2) = {2};
Physical Surface("plate") = {1}; Physical Curve("south") = {1};
"""
STEEL = ("Analysis = modes | Modes/Count = 1 | Material/Mass density = 7850 | Material/Young modulus = 210e9"
         "| Output/Frames = 0 | Mesh/Shape = file |")


def exported(ledg, geometry, extension):
    ledg.write("a.geo", geometry)
    if extension != "geo":
        call("gmsh", "a.geo", "-2" if extension == "stl" else "-0", "-o", f"a.{extension}", cwd=ledg.folder)
    return f"a.{extension}"


def polygon(*points):
    n = len(points)
    return ("".join(f"Point({i + 1}) = {{{x}, {y}, 0}};\n" for i, (x, y) in enumerate(points))
            + "".join(f"Line({i + 1}) = {{{i + 1}, {(i + 1) % n + 1}}};\n" for i in range(n))
            + f"Curve Loop(1) = {{1:{n}}}; Plane Surface(1) = {{1}};\n")


@pytest.mark.parametrize("extension, settings", [
    ("geo", ""), ("step", ""), ("brep", ""), ("geo", "Mesh/Refinements = 0")])
def test_a_board_with_screw_holes(ledg, extension, settings):
    mesh, output = ledg.mesh(exported(ledg, BOARD, extension), settings)
    assert mesh["area"] == pytest.approx(BOARD_AREA, rel=1e-6) and output.stderr == ""
    assert length_of(mesh, "holes") == pytest.approx(8 * math.pi * 1.35, rel=1e-3)


@pytest.mark.parametrize("geometry, area", [
    # The hole lies between the rim and its chord.
    (OCC + "Disk(1) = {0, 0, 0, 1}; Disk(2) = {0.975*Cos(0.11), 0.975*Sin(0.11), 0, 0.01};" + CUT % 2
     + "Mesh.MeshSizeMin = 0.9;", math.pi * (1 - 1e-4)),
    (OCC + "Disk(1) = {0, 0, 0, 1}; Disk(2) = {0.099, 0, 0, 0.9};" + CUT % 2, 0.19 * math.pi),
    (OCC + "Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {0.5, 0.3, 0, 0.002, 1};" + CUT % 2, 1 - 0.0014),
    (BOARD + "Mesh.RecombineAll = 1;", BOARD_AREA),
    (BOARD + "Mesh.RecombineAll = 1; Mesh.RecombinationAlgorithm = 3; Mesh.Algorithm = 8;", BOARD_AREA),
    (BOARD + "Mesh.SecondOrderLinear = 1; Mesh 2; RefineMesh;", BOARD_AREA),
    (BOARD + "If (0)\n f = newf; Background Field = f;\nEndIf", BOARD_AREA),
    (polygon((0, 0), (2000, 0), (2000, 0.5), (0, 0.5)), 1000),
    (BOARD + "Field[1] = MathEval; Field[1].F = \"9\"; Background Field = 1; Mesh 2;", BOARD_AREA),
    (BOARD + "Mesh.ScalingFactor = 1e-3; Mesh.MeshSizeFactor = 2;", 1e-6 * BOARD_AREA),
    (BOARD + "Mesh.ElementOrder = 1; Mesh.SecondOrderLinear = 1;", BOARD_AREA),
])
def test_awkward_drawings(ledg, geometry, area):
    assert ledg.mesh(ledg.write("a.geo", geometry + "\n"))[0]["area"] == pytest.approx(area, rel=1e-6)


@pytest.mark.parametrize("corners", [
    [(1, 1 - 1e-7), (1 - 1e-7, 1)], [(1, 0.5), (1 + 1e-6, 0.5), (1, 1)], [(1, 0.3), (1, 0.300001), (1, 1)]])
def test_tiny_edges_do_not_stall_the_solver(ledg, corners):
    file = ledg.write("a.geo", polygon((0, 0), (1, 0), *corners, (0, 1)))
    output = ledg.run(f"Analysis = modes | Modes/Count = 4 | Mesh/Shape = file | Mesh/File = {file}"
                      "| Boundary/Default = free | Equation/Model = kirchhoff"
                      "| Equation/Foundation stiffness = 0")
    assert output.runs[0]["frequencies"][3] == pytest.approx(13.4682, rel=1e-5)  # of the free square
    assert "become corners" in output.stdout and output.stderr == ""


@pytest.mark.parametrize("ending", [
    "Mesh.MshFileVersion = 2.2;", "Mesh.Binary = 1; Mesh.Format = 39; Mesh.SaveAll = 0;",
    'General.Verbosity = 99; Printf("No Error"); Mesh.NbPartitions = 3; Mesh.SaveParametric = 1;',
    "Mesh 2; PartitionMesh 2;", "Mesh.MeshOnlyVisible = 1; Hide {:}", 'Merge "parts/end.geo";',
    'Mesh 2; Save "own.msh"; Exit;\nPoint(1) = {0;', 'Include "parts/end.geo";'])
def test_options_in_a_script(ledg, ending):
    ledg.write("parts/end.geo", "// Exit\nIf (1)\n  Exit;\nEndIf\n")
    mesh, _ = ledg.mesh(ledg.write("a.geo", FRAME + ending + "\n"), "Boundary/Conditions = south: free")
    assert [mesh["area"], length_of(mesh, "south")] == pytest.approx([0.05, 0.3])


def test_a_script_may_refine_its_mesh(ledg):
    square = OCC + "Rectangle(1) = {0, 0, 0, 1, 1};\n"
    coarse, fine = (ledg.mesh(ledg.write("a.geo", square + more))[0]
                    for more in ("", "Mesh 2; RefineMesh;\n"))
    assert len(fine["cells"]) > 3 * len(coarse["cells"])


def test_a_tiny_edge_stays_if_it_is_named(ledg):
    file = ledg.write("a.geo", polygon((0, 0), (1, 0), (1, 0.3), (1, 0.3001), (1, 1), (0, 1)))
    assert length_of(ledg.mesh(file, "Boundary/Conditions = 3: hinged")[0], "3") == pytest.approx(1e-4)


def test_a_script_that_exits_finds_its_files(ledg):
    exported(ledg, BOARD, "step")
    file = ledg.write("it's/b.geo", OCC + 'Merge "../a.step";\nExit;\n')
    assert ledg.mesh(file)[0]["area"] == pytest.approx(BOARD_AREA, rel=1e-6)
    ledg.write("c.geo", OCC + 'Merge StrCat("a", ".step");\nExit;\n')
    assert ledg.mesh("c.geo")[0]["area"] == pytest.approx(BOARD_AREA, rel=1e-6)
    ledg.write("b.geo", 'Include "b.geo";\n')
    assert "includes itself" in ledg.refusal("Mesh/Shape = file | Mesh/File = b.geo")


def test_the_frame_in_format_2(ledg):
    ledg.write("a.geo", FRAME + "Mesh.MshFileVersion = 2.2;\n")
    run = ledg.run(STEEL + "Material/Thickness = 0.002 | Mesh/File = a.geo").runs[0]
    # That is of degree 3, and its corners leave 1e-3. With the surface in the hole, it would be 336.
    assert run["frequencies_hz"] == pytest.approx([1218.57], rel=1e-3)


def test_scale_and_cell_size(ledg):
    file = ledg.write("a.geo", OCC + "Rectangle(1) = {0, 0, 0, 300, 200};\n")
    mesh, output = ledg.mesh(file, "Mesh/Scale = 1e-3 | Mesh/Cell size = 0.01")
    longest = max(math.dist(*side) for side in mesh["cells"])
    assert mesh["area"] == pytest.approx(0.06) and 0.004 < longest < 0.01
    assert "from (0, 0) to (0.3, 0.2)" in output.stdout
    assert "Mesh/Cell size" in ledg.refusal(f"Mesh/Shape = file | Mesh/File = {file} | Mesh/Cell size = 0.01")


def test_the_unit_of_a_step_file(ledg):
    text = (ledg.folder / exported(ledg, OCC + "Rectangle(1) = {0, 0, 0, 3, 2};\n", "step")).read_text()
    assert "a.step is in millimetres. Mesh/Scale = 0.001 would" in ledg.mesh("a.step")[1].stdout
    ledg.write("a.step", text.replace(".MILLI.", "$"))
    mesh, output = ledg.mesh("a.step", "Mesh/Scale = 1e-3")
    assert mesh["area"] == pytest.approx(6)
    assert "is in metres, and is read in millimetres. Mesh/Scale makes them metres." in output.stdout


@pytest.mark.parametrize("extension", ["geo", "step", "brep", "stl"])
def test_a_solid_gives_its_face_and_its_thickness(ledg, extension):
    file = exported(ledg, SOLID + "Rotate {{1, 2, 0.5}, {0, 0, 0}, 0.9} { Volume{3}; }\n", extension)
    mesh, output = ledg.mesh(file)
    # Gmsh's STL has a heptagon for the hole.
    area = 16000 - 3.5 * 1.6**2 * math.sin(2 * math.pi / 7) if extension == "stl" else SOLID_AREA
    assert mesh["area"] == pytest.approx(area, rel=1e-6) and "of thickness 1.6." in output.stdout


@pytest.mark.parametrize("extension, ranks", [("step", 1), ("stl", 2)])
def test_a_solids_thickness_serves_the_material(ledg, extension, ranks):
    file = exported(ledg, OCC + "Box(1) = {0, 0, 0, 300, 200, 2};\n", extension)
    settings = STEEL + f"Mesh/File = {file} | Mesh/Scale = 1e-3 | Boundary/Conditions = outer: hinged |" \
        "Discretization/Degree = 4 |"
    per_thickness = math.pi**2 * (1 / 0.09 + 1 / 0.04) * math.sqrt(210e9 / (12 * 0.91 * 7850))
    output = ledg.run(settings, ranks=ranks)
    assert output.runs[0]["frequencies"] == pytest.approx([0.002 * per_thickness], rel=1e-6)
    assert output.stderr == ""
    output = ledg.run(settings + "Material/Thickness = 0.001", out="own")
    assert output.runs[0]["frequencies"] == pytest.approx([0.001 * per_thickness], rel=1e-6)
    assert "the solid in Mesh/File is 0.002 thick" in output.stderr


def test_a_solids_walls_and_volumes_give_names(ledg):
    file = ledg.write("a.geo", polygon((0, 0), (3, 0), (3, 2), (0, 2))
                      + 'parts[] = Extrude {0, 0, 0.1} { Surface{1}; };\n'
                      'Physical Surface("root") = {parts[2]}; Physical Volume("core") = {parts[1]};\n'
                      'Physical Curve("root", 1) = {2};\n')
    mesh, _ = ledg.mesh(file, "Boundary/Conditions = root: hinged | Equation/Density = 1 + in(core)")
    assert [mesh["area"], length_of(mesh, "root")] == pytest.approx([6, 5])


BOX = OCC + "Box(1) = {0, 0, 0, 30, 20, 2};\n"
POCKET = BOX + "Box(2) = {5, 5, 1, 5, 5, 5}; BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};"


@pytest.mark.parametrize("extension", ["step", "stl"])
@pytest.mark.parametrize("geometry, words", [
    (POCKET, "a step, a pocket or a further part at"),
    (BOX + "Chamfer{1}{2}{1}{0.5}", "it is bevelled, rounded or bent at"),
    (BOX + "Cone(2) = {9, 9, 0, 0, 0, 2, 1, 2}; BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}",
     "it is bevelled, rounded or bent at"),
    (OCC + "Cylinder(1) = {0, 0, 0, 0, 0, 20, 50}; Cylinder(2) = {0, 0, 0, 0, 0, 20, 48};"
     "BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}", "a solid tube or profile, 20 long"),
    (OCC + "Sphere(1) = {0, 0, 0, 1};", "it is a solid, but no flat plate"),
    (OCC + "Box(1) = {0, 0, 0, 100, 5, 4};", "a solid block or bar, 4 thick and 5 wide"),
])
def test_other_solids_are_refused(ledg, geometry, words, extension):
    file = exported(ledg, geometry + "\n", extension)
    assert words in ledg.refusal(f"Mesh/Shape = file | Mesh/File = {file}")


@pytest.mark.parametrize("extension", ["step", "stl"])
def test_a_bevel_does_not_pass_for_the_facets_of_a_curve(ledg, extension):
    octagon = [(5, 0), (95, 0), (100, 5), (100, 55), (95, 60), (5, 60), (0, 55), (0, 5)]
    geometry = OCC + polygon(*octagon) + """
        top[] = Translate {0, 0, 3} { Dilate {{50, 30, 0}, 0.99} { Duplicata { Curve{1:8}; } } };
        Curve Loop(20) = {top[]}; Delete { Surface{1}; } Curve Loop(30) = {1:8};
        Ruled ThruSections(1) = {30, 20};
    """
    file = exported(ledg, geometry, extension)
    assert "it is bevelled" in ledg.refusal(f"Mesh/Shape = file | Mesh/File = {file}")


def test_a_wedge_of_ruled_surfaces_is_refused(ledg):
    wedge = polygon((0, 0), (1, 0), (1, 1), (0, 1))
    wedge += "Extrude {{0, 1, 0}, {-1, 0, 0}, 0.02} { Surface{1}; }\n"
    assert "no flat plate" in ledg.mesh(ledg.write("a.geo", wedge), "Discretization/Accuracy = auto",
                                        status=2)[1].stderr


def test_a_foil_and_a_face_beside_a_solid(ledg):
    mesh, _ = ledg.mesh(exported(ledg, OCC + "Box(1) = {0, 0, 0, 500, 400, 0.02};\n", "stl"))
    assert mesh["area"] == pytest.approx(2e5)
    mesh, output = ledg.mesh(ledg.write("a.geo", BOX + "Rectangle(20) = {50, 0, 0, 5, 5};\n"))
    assert mesh["area"] == pytest.approx(600) and "surfaces that are left out: 1" in output.stderr


def test_ranges_of_edges_and_circles_by_their_loops(ledg):
    ring = [(math.cos(k * math.pi / 20), math.sin(k * math.pi / 20)) for k in range(40)]
    mesh, output = ledg.mesh(ledg.write("a.geo", polygon(*ring)),
                             "Boundary/Conditions = 5 to 14: free | Mesh/Circles = outer")
    assert "1 to 4: clamped, 5 to 14: free, 15 to 40: clamped" in output.stdout
    assert mesh["area"] == pytest.approx(math.pi, rel=1e-6)


def test_a_group_picks_a_face_of_any_solid(ledg):
    file = ledg.write("a.geo", POCKET
                      + "Physical Surface(1) = Surface In BoundingBox{-1, -1, -1, 31, 21, 0.5};\n")
    mesh, output = ledg.mesh(file)
    assert mesh["area"] == pytest.approx(600) and "Physical Surface alone is taken" in output.stderr


def test_outer_and_holes_of_any_shape(ledg):
    ledg.write("a.geo", FRAME)
    call("gmsh", "a.geo", "-2", "-o", "a.msh", cwd=ledg.folder)
    for file in ("a.geo", "a.msh"):
        mesh, _ = ledg.mesh(file, "Boundary/Conditions = outer: hinged, south: guided, holes: free")
        lengths = dict.fromkeys(["hinged", "guided", "free"], 0)
        for edge in mesh["edges"]:
            lengths[edge["support"]] += sum(math.dist(*line) for line in edge["lines"])
        assert lengths == pytest.approx({"hinged": 0.7, "guided": 0.3, "free": 0.4})

    for shape, conditions, expected in [("box", "outer: free, left: hinged", "left: hinged, right: free"),
                                        ("annulus", "holes: hinged", "inner: hinged, outer: clamped")]:
        assert expected in ledg.run(f"Mesh/Shape = {shape} | Boundary/Conditions = {conditions}",
                                    "--validate").stdout
    assert "no edge 'holes'" in ledg.refusal("Mesh/Shape = disc | Boundary/Conditions = holes: free")


def test_the_header_shows_no_round_off(ledg):
    file = ledg.write("a.geo", polygon((5.4e-20, -1e-18), (1, 0), (1, 1)))
    assert "from (0, 0) to (1, 1), area 0.5" in ledg.mesh(file)[1].stdout


def test_a_mended_mesh_resumes(ledg):
    problem = (f"Mesh/Shape = file | Mesh/File = {ledg.write('a.geo', BOARD)} | Discretization/Degree = 2"
               "| Equation/Forcing = 1 | Time/Method = implicit | Time/Step = 1 | Output/Frames = 0"
               "| Output/Probes = 40, 30 |")
    whole = ledg.run(problem + "Time/End time = 2", out="whole").runs[0]
    ledg.run(problem + "Time/End time = 1")
    header = json.loads((ledg.folder / "output" / "checkpoint.ledg").read_bytes().split(b"\n")[1])
    assert header["keeps_old_cells"] is False
    resumed = ledg.run(problem + "Time/End time = 2", "--resume").runs[0]
    assert resumed["probes"] == pytest.approx(whole["probes"], rel=1e-6)
