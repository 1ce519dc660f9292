"""Outlines as CAD programs write them for a laser cutter."""
import math

import ezdxf
import pytest
from conftest import length_of

CORNERS = [(0, 0), (100, 0), (100, 60), (0, 60)]


def drawing(ledg, draw, version="R2010", **options):
    document = ezdxf.new(version, setup=["linetypes"])
    draw(document.modelspace())
    document.saveas(ledg.folder / "a.dxf", **options)
    return "a.dxf"


def rectangle(space, **attributes):
    space.add_polyline2d(CORNERS, close=True, dxfattribs=attributes)


def lines(gap):
    def draw(space):
        for start, end in [((100, 60), (100, 0)), ((0, 60), (100, 60)), ((gap, 0), (100, 0)),
                           ((0, 60), (0, 0)), ((100, 0), (100, 60))]:  # one stands twice
            space.add_line(start, end)
    return draw


def bulges(space):
    space.add_lwpolyline([(0, 0, 0), (100, 0, 1), (100, 60, 0), (0, 60, -math.tan(math.pi / 8))], "xyb",
                         close=True)


def mirrored_arc(space):
    """Seen from below, the arc is at x > 0."""
    space.add_arc((-10, 0), 5, 90, 270, dxfattribs={"extrusion": (0, 0, -1)})
    space.add_lwpolyline([(10, 5), (0, 5), (0, -5), (10, -5)])


def half_ellipse(space):
    space.add_ellipse((0, 0), (30, 40), 0.3, 0, math.pi)
    space.add_line((30, 40), (-30, -40))


def parabola(space):
    space.add_open_spline([(-1, 0), (0, 2), (1, 0)], degree=2)
    space.add_line((1, 0), (-1, 0))


def rational_circle(space):
    points = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    space.add_rational_spline(points, [1, 0.5**0.5] * 4 + [1], 2, [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4])


def periodic_spline(space):
    """Of degree 2: it joins the middles of the square's sides by parabolas."""
    square = [(0, 0), (2, 0), (2, 2), (0, 2)]
    space.add_open_spline(square + square[:2], degree=2, knots=range(9)).closed = True


def blocks(space):
    space.doc.blocks.new("hole", base_point=(1, 0)).add_circle((1, 0), 1)
    space.doc.blocks.new("pair").add_blockref("hole", (0, 0)).grid((1, 2), (0, 5))
    space.add_blockref("pair", (30, 30), {"xscale": -2, "yscale": 3, "rotation": 30, "layer": "Drill"})
    rectangle(space)


def overlaps(space):
    space.add_lwpolyline([(70, 0), (0, 0), (0, 60), (100, 60), (100, 0), (30, 0)])
    space.add_line((0, 10), (0, 20))
    space.add_circle((50, 30), 10)
    for start in (30, 210):
        space.add_arc((50, 30), 10, start, start + 180)


def hidden_blocks(space):
    rectangle(space)
    space.doc.layers.add("Old").freeze()
    space.doc.blocks.new("own").add_circle((0, 0), 5, {"layer": "Drill"})
    space.add_blockref("own", (20, 30), {"layer": "Old"})
    space.doc.blocks.new("taken").add_circle((0, 0), 5, {"linetype": "BYBLOCK"})
    space.add_blockref("taken", (50, 30), {"linetype": "DASHED"})


def island(space):
    rectangle(space)
    for radius in (20, 10, 5):
        space.add_circle((50, 30), radius)


@pytest.mark.parametrize("draw, area", [
    (lines(0), 6000), (bulges, 6000 + 450 * math.pi - 900 * (math.pi / 2 - 1)),
    (mirrored_arc, 100 + 12.5 * math.pi), (half_ellipse, math.pi * 50 * 15 / 2), (parabola, 4 / 3),
    (rational_circle, math.pi), (periodic_spline, 2 + 4 / 3), (blocks, 6000 - 12 * math.pi),
    (island, 6000 - 325 * math.pi), (overlaps, 6000 - 100 * math.pi), (hidden_blocks, 6000)])
def test_areas(ledg, draw, area):
    assert ledg.mesh(drawing(ledg, draw))[0]["area"] == pytest.approx(area, rel=1e-6)


def test_blanks_and_odd_ends_of_lines(ledg):
    text = (ledg.folder / drawing(ledg, rectangle)).read_text()
    assert ledg.mesh(ledg.write("a.dxf", text.replace("\n", " \r")))[0]["area"] == pytest.approx(6000)


def test_an_invisible_circle_is_no_hole(ledg):
    text = (ledg.folder / drawing(ledg, island)).read_text()
    ledg.write("a.dxf", text.replace("100\nAcDbCircle", " 60\n1\n100\nAcDbCircle"))
    assert ledg.mesh("a.dxf")[0]["area"] == pytest.approx(6000)


def test_a_closed_spline_through_points(ledg):
    def draw(space):
        angles = [k * math.pi / 12 for k in range(24)]
        space.add_spline([(math.cos(angle), math.sin(angle)) for angle in angles]).closed = True

    assert ledg.mesh(drawing(ledg, draw))[0]["area"] == pytest.approx(math.pi, rel=1e-4)


@pytest.mark.parametrize("version, options", [("R12", {}), ("R2018", {"fmt": "bin"})])
def test_versions(ledg, version, options):
    assert ledg.mesh(drawing(ledg, rectangle, version, **options))[0]["area"] == pytest.approx(6000)


def test_a_hinged_circle_stays_a_circle(ledg):
    file = drawing(ledg, lambda space: space.add_circle((5e8, -300), 1000))
    output = ledg.run(f"Analysis = modes | Modes/Count = 1 | Mesh/Shape = file | Mesh/File = {file}"
                      "| Mesh/Scale = 1e-3 | Equation/Model = kirchhoff | Equation/Foundation stiffness = 0"
                      "| Boundary/Default = hinged", ranks=2)
    assert output.runs[0]["frequencies"] == pytest.approx([4.935149], rel=1e-6) and output.stderr == ""


def test_layers_and_numbers_name_edges(ledg):
    name = "Süd $(x) {1}"

    def draw(space):
        space.add_line((0, 0), (100, 0), {"layer": name})
        space.add_lwpolyline(CORNERS[1:] + CORNERS[:1])
        space.doc.blocks.new("hole").add_circle((0, 0), 1)
        space.add_blockref("hole", (30, 30), {"layer": "Drill"})

    mesh, output = ledg.mesh(drawing(ledg, draw),
                             f'Boundary/Conditions = "{name}": hinged, 3: guided, drill: free')
    lengths = [length_of(mesh, edge) for edge in (name, "3", "Drill", "0", "outer")]
    assert lengths == pytest.approx([100, 100, 2 * math.pi, 220, 320], rel=1e-3)
    assert "2: clamped, 3: guided, 4: clamped" in output.stdout


def test_a_curve_along_another_names_that_stretch(ledg):
    def draw(space):
        space.add_lwpolyline([(60, 0), (0, 0), (0, 60), (100, 60), (100, 0.01)])
        space.add_circle((50, 30), 10)
        for start, end in [((30, 0), (100, 0)), ((0, 10), (0, 30))]:
            space.add_line(start, end, {"layer": "Clamp"})
        space.add_arc((50, 30), 10, -20, 70, dxfattribs={"layer": "Arc"})
        space.add_line((100, 0), (100, 0.01), {"layer": "Pin"})

    mesh, _ = ledg.mesh(drawing(ledg, draw), "Boundary/Conditions = clamp: hinged, arc: hinged, pin: free")
    assert [length_of(mesh, name) for name in ("Clamp", "Arc", "Pin")] == pytest.approx(
        [90, 5 * math.pi, 0.01], rel=1e-3)
    assert mesh["area"] == pytest.approx(6000 - 100 * math.pi, rel=1e-6)


def test_small_gaps_are_closed(ledg):
    mesh, output = ledg.mesh(drawing(ledg, lines(0.05)))
    assert mesh["area"] == pytest.approx(6000, rel=1e-12)
    assert "The widest was 0.05, at (0, 0)" in output.stdout


def test_what_is_left_out_is_named(ledg):
    def draw(space):
        rectangle(space)
        space.add_text("Plate")
        space.add_line((-5, 30), (105, 30), {"linetype": "CENTER"})
        space.doc.layers.add("Old").off()
        space.add_circle((50, 30), 9, {"layer": "Old"})
        space.doc.units = 1

    mesh, output = ledg.mesh(drawing(ledg, draw))
    assert mesh["area"] == pytest.approx(6000) and "1 dashed LINE, 1 hidden CIRCLE" in output.stderr
    assert "left out: 1 TEXT" in output.stdout and "inches. Mesh/Scale = 0.0254 would" in output.stdout


def own_block(space):
    space.doc.blocks.new("a").add_blockref("a", (1, 0))
    space.add_blockref("a", (0, 0))


@pytest.mark.parametrize("draw, words", [
    (lines(2), "a gap of 2 on the layer '0', from (2, 0) to (0, 0)"),
    (lambda space: (rectangle(space), space.add_arc((50, 30), 9, 0, 350)), "a gap of 1.5688 on"),
    (lambda space: (rectangle(space), space.add_line((9, 9), (20, 9), {"layer": "Score"})),
     "a curve on the layer 'Score' leads nowhere, from (9, 9) to (20, 9)"),
    (lambda space: (rectangle(space), space.add_circle((100, 30), 9)), "cross or touch at (100, "),
    (lambda space: space.add_lwpolyline([(0, 0), (2, 2), (2, 0), (0, 2)], close=True), "touch at (1, 1)"),
    (lambda space: space.add_polyline3d([(0, 0, 0), (1, 0, 0), (1, 1, 1), (0, 1, 0)], close=True),
     "do not lie in one plane"),
    (lambda space: space.add_text("Plate"), "only 1 TEXT"),
    (lambda space: (rectangle(space), space.add_blockref("none", (9, 9))), "a block that it does not define"),
    (own_block, "its block 'a' contains itself"),
])
def test_refusals(ledg, draw, words):
    assert words in ledg.refusal(f"Mesh/Shape = file | Mesh/File = {drawing(ledg, draw)}")


def test_a_file_that_is_cut_short(ledg):
    text = (ledg.folder / drawing(ledg, island)).read_text()
    for rest in (text[:text.rindex("CIRCLE")], "no drawing"):
        message = ledg.refusal(f"Mesh/Shape = file | Mesh/File = {ledg.write('a.dxf', rest)}")
        assert "it is damaged, cut short, or no DXF file" in message
