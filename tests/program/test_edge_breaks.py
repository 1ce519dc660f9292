"""Where an edge's data jump or kink, the stress is flagged if u goes as r^λ with λ < 2, or as r² log r."""
import numpy as np
import pytest

PLATE = ("Output/Frames = 0 | Material/Young modulus = 210e9 | Material/Mass density = 7850"
         "| Material/Thickness = 0.005 | Analysis = static | Equation/Forcing = 100"
         "| Boundary/Default = hinged | Discretization/Degree = 3 |")
PATCH = "(abs(x - 0.4) < 0.2)"
ENDS = [(0.2, 0), (0.6, 0)]
CLAMP = "Boundary/Default = clamped |"
PULLED = "Boundary/Held in plane = top | Boundary/Traction = bottom: "

TWO_HALVES = """Point(1) = {0, 0, 0}; Point(2) = {0.4, 0, 0}; Point(3) = {1, 0, 0};
    Point(4) = {1, 1, 0}; Point(5) = {0.4, 1, 0}; Point(6) = {0, 1, 0};
    Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6};
    Line(6) = {6, 1}; Line(7) = {2, 5};
    Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
    Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
    Physical Surface("west") = {1}; Physical Surface("east") = {2};
    Physical Curve("a") = {1}; Physical Curve("b") = {2}; Physical Curve("top") = {4, 5};
    Physical Curve("sides") = {3, 6};\n"""


def flagged(run, digits=9):
    return sorted(tuple(np.round(point["position"], digits)) for point in run.get("unbounded_stresses", []))


@pytest.mark.parametrize("data, places", [
    (f"Boundary/Rotational springs = bottom: 1000 * {PATCH}", ENDS),
    ("Boundary/Rotational springs = bottom: 1e4 * (abs(x - 0.4) < 0.003)", [(0.397, 0), (0.403, 0)]),
    (f"Boundary/Moment = bottom: 0.5 * {PATCH}", ENDS),
    ("Boundary/Moment = bottom: (x > 0.001 && x < 0.5)", [(0.001, 0), (0.5, 0)]),
    ("Boundary/Moment = all: x > 0", []),
    ("Boundary/Moment = all: x < 1", []),
    ("Boundary/Conditions = left: periodic, right: periodic | Boundary/Moment = bottom: x", [(0, 0), (1, 0)]),
    ("Boundary/Conditions = left: periodic, right: periodic | Boundary/Moment = bottom: sin(2*pi*x)", []),
    ("Boundary/Moment = bottom: atan2(x - 0.3, -1)", [(0.3, 0)]),
    ("Boundary/Moment = bottom: sin(pi*x) * (x - 0.3) / sqrt((x - 0.3)^2)", [(0.3, 0)]),
    ("Boundary/Moment = bottom: sin(x - 0.3) / (x - 0.3)", []),
    ("Boundary/Rotational springs = bottom: 1e4 * (2 + atan(1 / (x - 0.43)))", [(0.43, 0)]),
    ("Boundary/Moment = bottom: max(0, 0.2 - abs(x - 0.4))", []),
    ("Boundary/Moment = bottom: sqrt(max(0, 0.2 - abs(x - 0.4)))", []),
    (f"Boundary/Moment = bottom: {PATCH} * (1 + cos(5*pi*(x - 0.4)))", []),
    (CLAMP + "Boundary/Slope = bottom: 1e-4 * (0.5 - abs(x - 0.5)) * sin(pi*x)^2", [(0.5, 0)]),
    (CLAMP + f"Boundary/Slope = bottom: 1e-4 * {PATCH} * (1 + cos(5*pi*(x - 0.4)))", []),
    (CLAMP + "Boundary/Displacement = bottom: 1e-5 * max(0, 0.04 - (x - 0.4)^2)", ENDS),
    (CLAMP + "Boundary/Displacement = bottom: 1e-5 * max(0, 0.04 - (x - 0.4)^2)^1.5", ENDS),
    (CLAMP + f"Boundary/Displacement = bottom: 1e-5 * {PATCH} * (1 + cos(5*pi*(x - 0.4)))", []),
    (f"Boundary/Displacement = bottom: 1e-5 * {PATCH} * (1 + cos(5*pi*(x - 0.4)))", ENDS),
    (f"Boundary/Displacement = bottom: 1e-5 * {PATCH} * (1 + cos(5*pi*(x - 0.4)))^2", []),
    (f"Boundary/Conditions = bottom: free | Boundary/Shear force = bottom: 100 * {PATCH}", []),
    (f"Boundary/Conditions = bottom: free | Boundary/Springs = bottom: 1e4 * {PATCH}", []),
    (PULLED + f"100 * {PATCH}, 0", ENDS),
    (PULLED + f"0, -100 * {PATCH}", [])])
def test_breaks_are_flagged_on_any_mesh(ledg, data, places):
    for cells in (5, 8):
        run = ledg.run(PLATE + data + f"| Mesh/Cells = {cells} | Discretization/Accuracy = none").runs[0]
        assert flagged(run) == places
        assert ("stress" in run["largest"]) == (not places)


@pytest.mark.parametrize("support, grows", [("hinged", True), ("clamped", False)])
def test_a_jump_of_a_supports_curvature_makes_a_logarithm_only_at_a_hinge(ledg, support, grows):
    """The twisting moment changes alike with each halving of the distance, or ever less."""
    run = ledg.run(PLATE + f"Boundary/Default = {support} | Equation/Forcing = 0 | Mesh/Cells = 64, 32"
                   "| Mesh/Upper corner = 1, 0.5 | Discretization/Accuracy = none"
                   "| Boundary/Displacement = bottom: 1e-5 * (abs(x - 0.5) < 0.25) * cos(2*pi*(x - 0.5))^2"
                   "| Discretization/Degree = 4 | Output/Probes = 0.25, 0.04; 0.25, 0.02; 0.25, 0.01").runs[0]
    outer, inner = np.diff(run["at_probes"]["Mxy"])
    assert inner / outer == pytest.approx(1 if grows else 0.5, abs=0.2)
    assert [point["cause"] for point in run.get("unbounded_stresses", [])] == [
        "a jump of a support's curvature"] * 2 * grows


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("x", [0.3, 0.999])
def test_a_jump_within_a_curved_face(ledg, ranks, x):
    run = ledg.run(PLATE + f"Mesh/Shape = disc | Boundary/Moment = outer: x > {x}", ranks=ranks).runs[0]
    y = np.sqrt(1 - x**2)
    assert np.array(flagged(run)) == pytest.approx(np.array([(x, -y), (x, y)]), abs=1e-8)


def test_a_jump_on_a_drawn_curve(ledg):
    ellipse = ledg.write("ellipse.geo", 'SetFactory("OpenCASCADE");\nDisk(1) = {0, 0, 0, 1, 0.5};\n')
    run = ledg.run(PLATE + f"Mesh/Shape = file | Mesh/File = {ellipse}"
                   "| Boundary/Moment = all: x > 0.6").runs[0]
    assert np.array(flagged(run)) == pytest.approx(np.array([(0.6, -0.4), (0.6, 0.4)]), abs=1e-6)


@pytest.mark.parametrize("data, places", [
    ("Boundary/Moment = outer: atan(y / x)", [(0, -1), (0, 1)]),
    (CLAMP + "Boundary/Slope = outer: 1e-4 * max(0, x + 1)", []),
    ("Boundary/Displacement = outer: 1e-5 * abs(x - 1)", []),
    ("Boundary/Moment = outer: abs(y) < 1", [])])
def test_a_rim_that_crosses_or_only_touches_a_break(ledg, data, places):
    for refinements in (0, 1):
        run = ledg.run(PLATE + f"Mesh/Shape = disc | Mesh/Refinements = {refinements} | {data}"
                       "| Discretization/Accuracy = none").runs[0]
        assert flagged(run, 6) == places


@pytest.mark.parametrize("data, load, warns", [
    (CLAMP + "Boundary/Displacement = bottom: 1e-2 * max(0, 0.04 - (x - 0.43)^2)^2", 0, True),
    (CLAMP + "Boundary/Displacement = bottom: 1e-6 * max(0, 0.04 - (x - 0.43)^2)^2", 100, False),
    (PULLED + f"0, -100 * {PATCH}", 0, True)])
def test_a_largest_stress_at_a_jump_gets_a_warning(ledg, data, load, warns):
    run = ledg.run(PLATE + f"{data} | Equation/Forcing = {load}").runs[0]
    assert any("overshoot" in warning for warning in run["warnings"]) == warns


def test_a_triangle_wave_has_kinks(ledg):
    run = ledg.run(PLATE + CLAMP + "Boundary/Slope = bottom: 1e-4 * asin(sin(2*pi*x))"
                   "| Mesh/Cells = 5 | Discretization/Accuracy = none").runs[0]
    assert flagged(run, 6) == [(0.25, 0), (0.75, 0)]


def test_a_pressure_on_part_of_a_rim_leaves_the_stress_bounded(ledg):
    run = ledg.run(PLATE + "Mesh/Shape = disc | Discretization/Accuracy = none"
                   "| Boundary/Traction = outer: 10 * x * (abs(y) < 0.3), 10 * y * (abs(y) < 0.3)").runs[0]
    assert not flagged(run)


@pytest.mark.parametrize("data, places", [("a: 1000", [(0.4, 0)]), ("a: 1000; b: 1000", []),
                                          ("a: 1000 * x; b: 400", []), ("top: 1000 * in(west)", [(0.4, 1)])])
def test_a_jump_between_two_edges_or_regions(ledg, data, places):
    drawing = ledg.write("halves.geo", TWO_HALVES)
    run = ledg.run(PLATE + f"Mesh/Shape = file | Mesh/File = {drawing}"
                   f"| Boundary/Rotational springs = {data}").runs[0]
    assert flagged(run) == places


@pytest.mark.parametrize("amplitude", ["(t < 1e-5)", "exp(-(x - 1e3*t)^2)"])
def test_a_patch_that_changes_in_time(ledg, amplitude):
    run = ledg.run(PLATE + f"Analysis = transient | Boundary/Moment = bottom: {PATCH} * {amplitude}"
                   "| Time/End time = 1e-3 | Mesh/Cells = 4 | Discretization/Accuracy = none").runs[0]
    assert flagged(run) == ENDS


@pytest.mark.parametrize("rest, places", [
    ("; top: sin(1e3*x*t)", ENDS), (" + sin(1e3*x*t)", ENDS),
    (f" - {PATCH} * (t < 1e-5) * exp(t * (x - 0.2) * (x - 0.6))", [])])
def test_a_short_pulse_beside_a_wave(ledg, rest, places):
    run = ledg.run(PLATE + f"Analysis = transient | Boundary/Moment = bottom: {PATCH} * (t < 1e-5){rest}"
                   "| Time/End time = 1e-3 | Mesh/Cells = 4 | Discretization/Accuracy = none").runs[0]
    assert flagged(run) == places


def test_a_short_pulse_beside_a_wave_breaks_at_a_seam(ledg):
    run = ledg.run(PLATE + "Analysis = transient | Boundary/Conditions = left: periodic, right: periodic"
                   "| Boundary/Moment = bottom: (x < 0.6) * (t < 1e-5) + sin(2*pi*x - 1e3*t*cos(2*pi*x))"
                   "| Time/End time = 1e-3 | Mesh/Cells = 4 | Discretization/Accuracy = none").runs[0]
    assert [x for x, y in flagged(run)] == pytest.approx([0, 0.6, 1])


@pytest.mark.parametrize("x", [0, 1])
def test_the_stress_jumps_on_both_sides_of_a_seam(ledg, x):
    run = ledg.run(PLATE + CLAMP + "Boundary/Conditions = left: periodic, right: periodic"
                   "| Boundary/Displacement = bottom: 1e-7 * x^2 * (1 - x)^3"
                   f"| Equation/Forcing = 100 * y * sin(pi*x)^2 | Output/Probes = {x}, 0").runs[0]
    assert any("overshoot" in warning for warning in run["warnings"])
