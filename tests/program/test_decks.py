"""Input files of Abaqus and Nastran, by the rules of their formats."""
import math

import pytest
from conftest import length_of

PLATE = "Equation/Model = kirchhoff | Equation/Foundation stiffness = 0 | Output/Frames = 0 |"
MODES = PLATE + "Analysis = modes | Modes/Count = 4 | Boundary/Default = free | Mesh/Refinements = 1 |"
# Of the unit square, from Legendre-Ritz: the first that bends a free one, and the first with two opposite
# edges clamped.
FREE, TWO_CLAMPED = 13.468, 22.167

NODES = "*Node\n" + "".join(f"{3 * j + i + 1}, {i / 2}, {j / 2}, 0.\n" for j in range(3) for i in range(3))
LOWER, UPPER = "1, 1, 2, 5, 4\n2, 2, 3, 6, 5\n", "3, 4, 5, 8, 7\n4, 5, 6, 9, 8\n"
SQUARE = f"{NODES}*Element, type=S4R, elset=P\n{LOWER}{UPPER}"
PART = f"*Part, name=A\n{SQUARE}*Nset, nset=Left\n1, 4, 7\n*End Part\n*Assembly, name=Assembly\n"
ONE_CELL = "*Element, type=S4\n1, 1, 2, 3, 4\n"


def bounds(mesh, name=None):
    points = [point for edge in mesh["edges"] if name in [None, *edge["names"]]
              for line in edge["lines"] for point in line]
    return [extreme(point[d] for point in points) for extreme in (min, max) for d in (0, 1)]


def test_a_comment_among_elements(ledg):
    deck = ledg.write("a.inp", f"{NODES}*Element, type=S4R\n{LOWER}** upper row\n{UPPER}")
    run = ledg.run(MODES + f"Mesh/Shape = file | Mesh/File = {deck} | Discretization/Degree = 5").runs[0]
    assert run["frequencies"][3] == pytest.approx(FREE, rel=1e-4)


def test_a_second_set_of_one_name_adds_to_the_first(ledg):
    deck = ledg.write("a.inp", SQUARE + "*Nset, nset=Fix\n1, 4, 7\n*Nset, nset=FIX\n3, 6, 9\n")
    run = ledg.run(MODES + f"Mesh/Shape = file | Mesh/File = {deck} | Boundary/Conditions = fix: clamped"
                   "| Discretization/Accuracy = 1e-4").runs[0]
    assert run["frequencies"][0] == pytest.approx(TWO_CLAMPED, rel=2e-4)


def test_a_region_is_its_own_block(ledg):
    deck = ledg.write("a.inp", f"{NODES}*Element, type=S4R\n{LOWER}*Element, type=S4R, elset=Thick\n{UPPER}")
    settings = PLATE + ("Analysis = static | Boundary/Default = hinged | Mesh/Refinements = 2"
                        "| Output/Probes = 0.5, 0.25; 0.5, 0.75 |")
    expected = ledg.run(settings + "Mesh/Cells = 2 | Equation/Forcing = y > 0.5", out="box").runs[0]
    run = ledg.run(settings + f"Mesh/Shape = file | Mesh/File = {deck}"
                   "| Equation/Forcing = in(Thick)").runs[0]
    assert run["probes"] == pytest.approx(expected["probes"], rel=1e-5)
    assert run["probes"] == pytest.approx([0.0011525, 0.0017860], rel=1e-3)


@pytest.mark.parametrize("deck, area, box", [
    (SQUARE + "*Elset, elset=All\nP\n*Surface, type=element, name=Load\nAll, SPOS\n", 1, [0, 0, 1, 1]),
    (SQUARE + "*Step\n*Model Change, type=contact pair\n*Include, input=loads.inp\n", 1, [0, 0, 1, 1]),
    (SQUARE.lower().replace("*element,", " *ele ment ,\n"), 1, [0, 0, 1, 1]),
    (NODES + "*Element, type=S8R, elset=TOP\n1, 1, 3, 9, 7,\n2, 6, 8, 4\n*SURFACE,TYPE=ELEMENT,NAME=A\n1,S4\n"
     "*SURFACE,TYPE=ELEMENT,NAME=B\nTOP,S2\n*Step\n*Node Print\nU\n*Element Output\nS\n", 1, [0, 0, 1, 1]),
    # A parabola takes 2/3 of its box.
    (NODES + "*Node\n2, 0.5, -0.15\n*Element, type=CPS8\n1, 1, 3, 9, 7, 2, 6, 8, 4\n", 1.1, [0, -0.15, 1, 1]),
    (NODES + "*Element, type=S4\n1, 1, 3, 9, 9\n2, 1, 9, 7, 1,\n", 1, [0, 0, 1, 1]),
    (PART + "*Instance, name=A-1, part=A\n*End Instance\n*Node\n1, 0.5, 0.5, 0.2\n*Nset, nset=RP\n1,\n",
     1, [0, 0, 1, 1]),
    (f"*Part, name=B\n*Node\n1, 0, 0\n2, 3, 0\n3, 3, 1\n4, 0, 1\n{ONE_CELL}*End Part\n{PART}"
     "*Instance, name=1, part=A\n*End Instance\n*Instance, name=2, part=B\n2., 0., 0.\n*End Instance\n",
     4, [0, 0, 5, 1]),
    (PART + "*Instance, name=A-1, part=A\n2, 0, 0\n1, 0, 0, 1, 0, 1, 90\n*End Instance\n", 1, [0, 1, 1, 2]),
    (f"*Part, name=A\n*End Part\n*Instance, name=A-1, part=A\n0, 1, 0\n{SQUARE}*End Instance\n",
     1, [0, 1, 1, 2]),
    ("*System\n5, 0, 0, 5, 1, 0\n" + SQUARE, 1, [4, 0, 5, 1]),
    ("*System\n0, 0, 0, 1, 0, 0\n0, -1, 0\n" + SQUARE, 1, [0, -1, 1, 0]),
    ("*Node, system=C\n1, 1, 0\n2, 1, 90\n3, 1, 180\n*Node, system=S\n4, 2.D0, -90, 0\n" + ONE_CELL,
     3, [-1, -2, 1, 1]),
])
def test_abaqus_geometry(ledg, deck, area, box):
    mesh, output = ledg.mesh(ledg.write("a.inp", deck))
    assert mesh["area"] == pytest.approx(area, rel=1e-12) and bounds(mesh) == pytest.approx(box, abs=1e-12)
    assert "trace" not in output.stderr


def test_abaqus_includes(ledg):
    ledg.write("mesh/nodes.txt", NODES[6:])
    ledg.write("mesh/upper.txt", UPPER)
    ledg.write("mesh/all.inp", "*Node, input=mesh\\nodes.txt\n*Element, type=S4\n" + LOWER)
    deck = ledg.write("a.inp", '*Include, input="mesh/all.inp"\n*INCLUDE,INPUT=mesh/upper.txt\n')
    assert ledg.mesh(deck)[0]["area"] == pytest.approx(1)


TWICE = PART + "".join(f"*Instance, name=I{n}, part=A\n{2 * n}, 0, 0\n*End Instance\n" for n in (1, 2))


@pytest.mark.parametrize("deck, name, length, box", [
    (SQUARE + "*Nset, nset=S, generate\n1, 7, 3\n1, 3\n", "S", 2, [0, 0, 1, 1]),
    (SQUARE + "*Nset, nset=S, generate\n7, 9999999\n", "S", 1, [0, 1, 1, 1]),
    (SQUARE + '*Nset, nset=A\n1, 4\n*Nset, nset="b, c"\n7\n*Nset, nset=S\na, "B, C"\n', "S", 1, [0, 0, 0, 1]),
    # The two inner sides are drawn from both their cells.
    (SQUARE + "*Elset, elset=E\n1\n*Nset, nset=S, elset=E\n", "S", 3, [0, 0, 0.5, 0.5]),
    (SQUARE + "*Elset, elset=E, generate\n1, 2\n*Surface, name=S\nE, E1\n", "S", 1, [0, 0, 1, 0]),
    (SQUARE + "*Surface, name=S\n2, S4\n", "S", 0.5, [1, 0, 1, 0.5]),
    (SQUARE.replace("S4R", "CPS4") + "*Surface, name=S\n1, S4\n", "S", 0.5, [0, 0, 0, 0.5]),
    (SQUARE + "*Surface, name=SS7\n1, S4\n", "7", 0.5, [0, 0, 0, 0.5]),
    (SQUARE + "*Surface, name=SS7\n1, E4\n3, E4\n", "0", 3, [0, 0, 1, 1]),
    (SQUARE + "*Element, type=B32, elset=S\n5, 1, 5, 2\n*Element, type=B31, elset=S\n6, 2, 3, 9\n",
     "S", 1, [0, 0, 1, 0]),
    ("*Nset, nset=S, generate\n1, 9999999, 3\n" + SQUARE, "S", 1, [0, 0, 0, 1]),
    # The middle line is drawn from both sides. The diagonals at its end are no part of it.
    (NODES + "*Element, type=S3\n1, 1, 2, 5\n2, 2, 3, 5\n3, 1, 5, 4\n4, 3, 6, 5\n*Element, type=S4\n"
     "5, 4, 5, 8, 7\n6, 5, 6, 9, 8\n*Nset, nset=S\n1, 2, 3, 5, 8\n", "S", 3, [0, 0, 1, 1]),
    (TWICE, "Left", 2, [2, 0, 4, 1]),
    (TWICE, "I2.Left", 1, [4, 0, 4, 1]),
    (TWICE + "*Nset, nset=S, instance=I1\nLeft, 2\n*Nset, nset=S\nI2.3, I2.6\n", "S", 2, [2, 0, 5, 1]),
    (SQUARE + "*Nset, nset=S\n1, 4, 7\n", "untagged", 4, [0, 0, 1, 1]),
])
def test_abaqus_sets(ledg, deck, name, length, box):
    mesh, _ = ledg.mesh(ledg.write("a.inp", deck), f"Boundary/Conditions = {name}: hinged")
    assert length_of(mesh, name) == pytest.approx(length) and bounds(mesh, name) == box


def test_a_range_of_numbers_is_those_numbers(ledg):
    deck = ledg.write("a.inp", SQUARE + "*Nset, nset=Top\n7, 8, 9\n*Surface, name=SS2\n1, E4\n")
    mesh, _ = ledg.mesh(deck, "Boundary/Conditions = 1 to 2: hinged, top: free")
    assert bounds(mesh, "2") == [0, 0, 0, 0.5]


@pytest.mark.parametrize("name, deck, edge, words", [
    ("a.inp", SQUARE + "*Nset, nset=S\n1, 2, 33\n", "S", "'S' lists the number 33, which is not there"),
    ("a.bdf", "GRID,1\nGRID,2,,1.\nGRID,3,,1.,1.\nCTRIA3,1,1,1,2,3\nSPC1,1,3,1,+A\n+A,2\nSPC1,1,3,3.\n",
     "spc 1", "'spc 1' lacks the card in line 7")])
def test_a_set_that_lacks_members_says_so(ledg, name, deck, edge, words):
    assert words in ledg.mesh(ledg.write(name, deck), f"Boundary/Conditions = {edge}: hinged")[1].stderr


def test_all_stays_all_edges(ledg):
    deck = ledg.write("a.inp", SQUARE.replace("*Node", "*Node, nset=All") + "*Nset, nset=Fix\n1, 4, 7\n")
    output = ledg.mesh(deck, "Boundary/Conditions = all: hinged, fix: free")[1]
    assert "Edges        Fix: free, untagged: hinged\n" in output.stdout
    assert "The nearest is 'Fix'" in ledg.mesh(deck, "Boundary/Conditions = fx: free", status=2)[1].stderr


def test_sets_that_are_more_than_edges(ledg):
    deck = ledg.write("a.inp", SQUARE + "*Nset, nset=A\n1, 4, 7, 9\n*Nset, nset=B\n2, 5, 8\n")
    output = ledg.mesh(deck, "Boundary/Conditions = a: clamped, b: clamped")[1]
    assert "'A' has nodes on none of its sides, as at (1, 1, 0)" in output.stderr
    assert "'B' has 2 of its 2 sides between cells" in output.stdout


@pytest.mark.parametrize("deck, words", [
    (SQUARE + "*Ngen\n1, 9\n", "line 16: *Ngen changes"),
    (SQUARE + "*ELCOPY, OLD SET=P\n", "line 16: *ELCOPY changes"),
    (SQUARE + "*Element, type=XY4\n5, 1, 2, 3, 4\n", "line 16: ledg does not know the element type XY4"),
    (SQUARE + "5, 1, 2, 3\n", "line 16: an element of the type S4R has 4 nodes, but this one has 3"),
    (SQUARE + "4, 1, 2, 5, 4\n", "line 16: the element 4 is there already"),
    (SQUARE + "5, 1, 2, 5, 44\n", "line 16: there is no node 44"),
    (SQUARE + "*Nset, nset=S\nMissing\n", "line 17: no set of nodes before this is called 'Missing'"),
    (SQUARE + "*Nset, nset=S, generate\n1, 4000000000\n", "line 17: it generates 4000000000 numbers"),
    (SQUARE + "*Nset, nset=S\n1, 2\n" + "*Nset, nset=S\nS, S\n" * 40 + "*Ngen\n", "*Ngen changes"),
    (SQUARE + "*Include, input=a.inp\n", "line 16: the included file 'a.inp' includes itself"),
    (SQUARE + "*Include, input=b.inp\n", "line 16: the included file 'b.inp' is not there"),
    (SQUARE.replace("0.5, 0.0", "<a>, 0.0"), "line 3: expected a number, but found '<a>'"),
    (SQUARE.replace(UPPER, "* upper row\n" + UPPER), "line 14: elements follow * upper row"),
    (SQUARE + "*Shell Section, elset=P\n*Shell Section, elset=P, offset=SPOS\n", "line 17: the OFFSET"),
    (SQUARE + "*Step\n*Model Change, remove\n1\n", "line 17: *Model Change changes"),
    ("*Part, name=A\n" + SQUARE, "line 1: *Part has no end"),
    (NODES + "*Element, type=B31H\n1, 1, 2\n", "only 1 B31H. A straight beam needs Dimension = 1"),
    (NODES + "*Element, type=C3D4\n1, 1, 2, 3, 4\n", "solid elements"),
])
def test_abaqus_refusals(ledg, deck, words):
    assert words in ledg.refusal(f"Mesh/Shape = file | Mesh/File = {ledg.write('a.inp', deck)}")


GRIDS = "GRID,1,,0.,0.,0.\nGRID,2,,1.,0.,0.\nGRID,3,,1.,1.,0.\nGRID,4,,0.,1.,0.\n"
QUAD = "CQUAD4,1,1,1,2,3,4\n"
RING = "".join(f"GRID,{3 * j + i + 1},1,{1 + i / 2},{15. * j},0.\n" for j in range(7) for i in range(3)) \
    + "".join(f"CQUAD4,{n},1,{n},{n + 1},{n + 4},{n + 3}\n" for n in range(1, 19) if n % 3)


def fixed(*fields, width=8):
    return f"{fields[0]:<8}" + "".join(f"{field:>{width}}" for field in fields[1:]) + "\n"


@pytest.mark.parametrize("name, deck, area, box", [
    ("a.bdf", GRIDS + QUAD, 1, [0, 0, 1, 1]),
    ("a.dat", "SOL 103\nTITLE = GRID,1\nINCLUDE 'none.v'\nCEND\nbegin bulk\n" + (GRIDS + QUAD).lower()
     + "ENDDATA\nCTRIA3,2,1,7,8,9\n", 1, [0, 0, 1, 1]),
    ("a.inp", "BEGIN BULK\n" + GRIDS + QUAD, 1, [0, 0, 1, 1]),
    ("a.nas", GRIDS + fixed("CQUAD4*", 1, 1, 1, 2, width=16) + "$ between\n" + fixed("*", 3, 4, width=16),
     1, [0, 0, 1, 1]),
    ("a.fem", fixed("GRID", 1, "", "-1.00000", "-10.00-1") + "GRID\t2\t\t.1+1\t-1.\n"
     + fixed("GRID*", 3, "", "1.0D+00", "1.E0", width=16) + "*\n" + "GRID*,4,,-1.,1.,+A\n*A,0. $ z\n" + QUAD,
     4, [-1, -1, 1, 1]),
    # 6 sectors of 15°, between the radii 1 and 2.
    ("a.bdf", "CORD2C,1,0,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\n" + RING, 9 * math.sin(math.pi / 12), [0, 0, 2, 2]),
    ("a.bdf", "GRDSET,,5\nCORD2R,5,6,1.,0.,0.,1.,0.,1.,+A\nCORD2R,6,,0.,2.,0.,0.,2.,1.\n+,0.,3.,0.\n"
     "+A,2.,0.,0.\n" + GRIDS + QUAD, 1, [-1, 3, 0, 4]),
    ("a.bdf", "GRID,1,,3.,0.,0.\nGRID,5,,3.,0.,1.\nGRID,2,,4.,0.,0.\nCORD1S,7,1,5,2\nGRID,3,7,2.,90.,90.\n"
     "CTRIA3,1,1,1,2,3\n", 1, [3, 0, 4, 2]),
    ("a.bdf", "GRID,1\nGRID*,2,,3.,0.,4.\nGRID,3,,0.,1.\nCTRIA3,1,1,1,2,3\n", 2.5, [0, 0, 5, 1]),
    ("a.bdf", GRIDS + "GRID,5,,.5,-.15,0.\nCQUAD8,1,1,1,2,3,4,5\n", 1.1, [0, -0.15, 1, 1]),
])
def test_nastran_geometry(ledg, name, deck, area, box):
    mesh, _ = ledg.mesh(ledg.write(name, deck))
    assert mesh["area"] == pytest.approx(area, rel=1e-12) and bounds(mesh) == pytest.approx(box, abs=1e-12)


def test_nastran_includes_and_sets(ledg):
    ledg.write("parts/more.blk", "GRID,5,,2.,0.,0.\nCTRIA3,2,9,2,5,3\nSPC1,4,123456,1,THRU,2\nSPC,4,5,3\n")
    deck = ledg.write("a.bdf", GRIDS + QUAD + "include 'parts/\n  more.blk'\nSET1,6,1,4\nSET3,8,ELEM,1\n")
    mesh, _ = ledg.mesh(deck, "Boundary/Conditions = spc 4: hinged, set 6: guided"
                        "| Equation/Density = 1 + in(9) + in(set 8)")
    assert [mesh["area"], length_of(mesh, "spc 4"), length_of(mesh, "set 6")] == pytest.approx([1.5, 2, 1])
    assert "may name: set 6, set 8, spc 4" in ledg.mesh(deck)[1].stdout


def test_a_constraint_is_where_it_holds_the_deflection(ledg):
    deck = ledg.write("a.bdf", GRIDS + QUAD + "SPC1,1,126,1,THRU,9999999\nSPC1,1,543,1,4\nSPC1,1,3,2,3\n")
    for name, length, box in [("spc 1/345", 1, [0, 0, 0, 1]), ("spc 1/3", 1, [1, 0, 1, 1])]:
        mesh, _ = ledg.mesh(deck, f"Boundary/Conditions = {name}: hinged")
        assert length_of(mesh, name) == length and bounds(mesh, name) == box
    ledg.write(deck, GRIDS + QUAD + "SPC1,1,126,1,THRU,4\nSPC1,1,345,1,4\n")
    assert bounds(ledg.mesh(deck, "Boundary/Conditions = spc 1: hinged")[0], "spc 1") == [0, 0, 0, 1]


@pytest.mark.parametrize("deck, words", [
    ("$ nothing was exported\n", "it has no elements"),
    (GRIDS + QUAD + "INCLUDE 'a.bdf'\n", "line 6: the included file 'a.bdf' includes itself"),
    (GRIDS + QUAD + "INCLUDE 'b.bdf'\n", "line 6: the included file 'b.bdf' is not there"),
    (GRIDS + QUAD + "SPC1,1,3,1,THRU,4000000000\n", "line 6: it generates 4000000000 numbers"),
    (GRIDS + QUAD + "=,*1,=,*1\n", "line 6: ledg does not replicate"),
    (GRIDS + QUAD + "EGRID,9,,0.,0.,0.\n", "line 6: the card EGRID changes"),
    (GRIDS + QUAD + "BEGIN SUPER=1\n", "line 6: 'BEGIN SUPER=1' starts a separate part"),
    (GRIDS + QUAD + "GRID,4,,0.,2.,0.\n", "line 6: GRID 4 is there already"),
    (GRIDS + QUAD + "GRID,5,3,0.,2.,0.\n", "line 6: no CORD1 or CORD2 card defines the coordinate system 3"),
    (GRIDS + QUAD + "GRID,5,3\nCORD1R,3,5,2,3\n", "line 7: the coordinate system 3 is defined through"),
    (GRIDS + QUAD + "GRID 5 0 1. 1. 0.\n", "line 6: expected a whole number"),
    (GRIDS + QUAD + "CTRIA3,2,1,1,2,7\n", "line 6: there is no GRID 7"),
    (GRIDS + QUAD + "CTRIA3,2,1,1,2,3,,0.1\n", "line 6: the offset ZOFFS of CTRIA3 2 differs"),
])
def test_nastran_refusals(ledg, deck, words):
    assert words in ledg.refusal(f"Mesh/Shape = file | Mesh/File = {ledg.write('a.bdf', deck)}")


@pytest.mark.parametrize("name, deck, words", [
    ("a.inp", SQUARE + "*Element, type=B31\n5, 4, 5\n6, 5, 6\n*Element, type=MASS\n7, 5\n", "2 B31, 1 MASS"),
    ("a.bdf", GRIDS + QUAD + "CBAR,2,1,1,2\nCONM2,3,1,,1.\nRBE2,4,1,123,2\n", "1 CBAR, 1 CONM2, 1 RBE2"),
    ("a.bdf", GRIDS + QUAD + "CQDMEM1,2,1,1,2,3,4\nCAERO1,3,1\n", "1 CQDMEM1")])
def test_what_is_left_out_is_named(ledg, name, deck, words):
    assert f"left out, with their stiffness and mass: {words}." in ledg.mesh(ledg.write(name, deck))[1].stderr


def test_a_beam_and_a_body_from_decks(ledg):
    settings = "Analysis = modes | Modes/Count = 1 | Equation/Foundation stiffness = 0 | Mesh/Shape = file |"
    beam = ledg.write("beam.inp", NODES + "*Element, type=B31\n1, 1, 2\n2, 2, 3\n*Nset, nset=Tip\n3\n")
    run = ledg.run(settings + f"Dimension = 1 | Mesh/File = {beam} | Boundary/Conditions = tip: free"
                   "| Discretization/Degree = 6").runs[0]
    assert run["frequencies"] == pytest.approx([1.87510407**2], rel=1e-6)
    cube = ledg.write("cube.bdf", GRIDS + "GRID,5,,0.,0.,1.\nGRID,6,,1.,0.,1.\nGRID,7,,1.,1.,1.\n"
                      "GRID,8,,0.,1.,1.\nCHEXA,1,1,1,2,3,4,5,6\n,7,8\nSPC1,1,3,5,THRU,8\n")
    run = ledg.run(settings + f"Dimension = 3 | Mesh/File = {cube} | Boundary/Default = hinged"
                   "| Boundary/Conditions = spc 1: guided | Discretization/Degree = 6").runs[0]
    assert run["frequencies"] == pytest.approx([2.25 * math.pi**2], rel=1e-3)


def test_scale_and_two_ranks(ledg):
    deck = ledg.write("a.inp", SQUARE)
    run = ledg.run(MODES + f"Mesh/Shape = file | Mesh/File = {deck} | Mesh/Scale = 1e-3"
                   "| Discretization/Degree = 5", ranks=2).runs[0]
    assert run["frequencies"][3] == pytest.approx(1e6 * FREE, rel=1e-4)
    assert "Cell size has no effect" in ledg.mesh(deck, "Mesh/Cell size = 10")[1].stderr
