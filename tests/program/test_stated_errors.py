"""Problems on which an error is easily understated. Each must be right within the stated one, or flagged."""
import json
import re

import numpy as np
import pytest
from conftest import ROOT

import ledg as package

STEEL = ("Output/Frames = 0 | Material/Young modulus = 210e9 | Material/Mass density = 7850"
         "| Material/Poisson ratio = 0.3 |")
HINGED = "Boundary/Default = hinged |"
PLAIN = "| Mesh/Cells = 8 | Discretization/Degree = 3"


def assert_within(values, right, errors, digits=1e-9):
    """The errors are relative, and the right values have so many digits."""
    assert np.all(np.abs(np.divide(values, right) - 1) <= np.add(errors, digits))


def stepped_beam_frequencies(guesses, pieces, right="free"):
    """The roots of the transfer matrix's determinant, for lengths and thicknesses from a clamp on."""
    from scipy.linalg import expm
    from scipy.optimize import brentq

    def determinant(omega):
        transfer = np.eye(4)
        for length, thickness in pieces:
            system = np.diag([1, 12 / (210e9 * thickness**3), 1], 1)
            system[3, 0] = 7850 * thickness * omega**2
            transfer = expm(length * system) @ transfer
        return np.linalg.det(transfer[{"free": [2, 3], "simply supported": [0, 2]}[right], 2:])

    return [brentq(determinant, 0.97 * omega, 1.03 * omega, rtol=1e-13) for omega in guesses]


# A step within a cell converges by fits, and there the true error may be twice the stated one.
@pytest.mark.parametrize("mesh, factor", [("", 1), ("| Mesh/Cells = 8", 2)])
def test_a_stepped_beam_reaches_its_accuracy(ledg, mesh, factor):
    run = ledg.run(STEEL + "Analysis = modes | Dimension = 1 | Boundary/Conditions = right: free"
                   "| Material/Thickness = x < 0.37 ? 0.02 : 0.01 | Discretization/Accuracy = 1e-4"
                   + mesh).runs[0]
    assert run["estimated_error"] <= 1e-4 and "is not met" not in "".join(run["warnings"])
    exact = stepped_beam_frequencies(run["frequencies"], [(0.37, 0.02), (0.63, 0.01)])
    assert_within(run["frequencies"], exact, factor * np.array(run["estimated_errors"]), 1e-8)


@pytest.mark.parametrize("start, end, thickness, right, cells, degree", [
    (0.3266, 1, 0.00765, "free", 7, 2), (0.2362, 0.3932, 0.01417, "simply supported", 3, 6)])
def test_the_check_sees_steps_within_given_cells(ledg, start, end, thickness, right, cells, degree):
    """Cells an eighth as long happen to leave nearly the same error here."""
    run = ledg.run(STEEL + f"Analysis = modes | Dimension = 1 | Boundary/Conditions = right: {right}"
                   f"| Material/Thickness = (x - {start})*({end} - x) >= 0 ? {thickness} : 0.01"
                   f"| Modes/Count = 3 | Mesh/Cells = {cells} | Mesh/Refinements = 0"
                   f"| Discretization/Degree = {degree}").runs[0]
    exact = stepped_beam_frequencies(
        run["frequencies"], [(start, 0.01), (end - start, thickness), (1 - end, 0.01)], right)
    assert_within(run["frequencies"], exact, run["estimated_errors"], 1e-8)


@pytest.mark.parametrize("contrast, accuracy", [(27, 1e-4), (1000, 1e-3), (27, 1e-9)])
def test_round_off_in_tiny_cells_does_not_hold_a_column(ledg, contrast, accuracy):
    """The refinement ends in cells of a few millionths at the step. Held there, it would bear far more."""
    from scipy.optimize import brentq

    step = 0.2161
    run = ledg.run("Dimension = 1 | Analysis = buckling | Equation/Tension = -1 | Mesh/Cells = 8"
                   f"| Equation/Bending stiffness = x < {step} ? 1 : {contrast}"
                   "| Equation/Foundation stiffness = 0 | Boundary/Conditions = right: free"
                   f"| Discretization/Accuracy = {accuracy}").runs[0]
    ratio = contrast**0.5
    wave_number = brentq(lambda k: np.tan(k * step) * np.tan(k / ratio * (1 - step)) - 1 / ratio, 1, 3)
    assert_within(run["buckling_factors"][:1], [wave_number**2], [2 * run["estimated_errors"][0]], 1e-7)
    assert run["estimated_errors"][0] < 1e-3


def test_a_beam_has_its_moment_under_a_force(ledg):
    beam = HINGED + ("Dimension = 1 | Analysis = static | Equation/Foundation stiffness = 0"
                     "| Points/Forces = 0.3: 1 | Output/Probes = 0.3")
    run = ledg.run(beam).runs[0]
    assert run["largest"]["moment"]["value"] == pytest.approx(0.3 * 0.7, rel=1e-9) and not run["warnings"]

    run = ledg.run(beam + PLAIN).runs[0]
    assert 0.01 < 0.21 - run["largest"]["moment"]["value"] < run["uncertainty"]["largest"]["moment"]
    assert "the stresses are uncertain" in "".join(run["warnings"])


def test_a_beam_has_its_shear_forces_up_to_a_force(ledg):
    beam = STEEL + HINGED + ("Dimension = 1 | Analysis = static | Mesh/Upper corner = 10"
                             "| Material/Thickness = 0.3 | Material/Width = 0.1"
                             "| Points/Forces = 4.3: 1e4 | Output/Probes = 4; 4.299; 4.301; 4.6")
    right = [5700, 5700, -4300, -4300]
    run = ledg.run(beam).runs[0]
    assert run["at_probes"]["Qx"] == pytest.approx(right, rel=1e-8)
    assert run["largest"]["stress"]["value"] == pytest.approx(5700 * 4.3 * 6 / (0.1 * 0.3**2), rel=1e-9)

    run = ledg.run(beam + PLAIN).runs[0]
    # No cells resolve the jump a millimetre away, and so there the warning must do.
    errors = np.abs(np.subtract(run["at_probes"]["Qx"], right))
    assert np.all((errors < run["uncertainty"]["at_probes"]["Qx"])[[0, 3]]) and errors[0] > 1000
    assert "the forces are uncertain" in "".join(run["warnings"])


@pytest.mark.parametrize("mesh, target", [("| Discretization/Accuracy = 1e-4", 1e-4), (PLAIN, 1e-2)])
def test_the_error_in_the_plane_counts(ledg, mesh, target):
    run = ledg.run(STEEL + HINGED + "Analysis = buckling | Modes/Count = 1 | Material/Thickness = 0.008"
                   "| Boundary/Traction = right: -1e4, 0 | Boundary/Held in plane = left, bottom, top"
                   + mesh).runs[0]
    # From conforming hp elements.
    assert_within(run["buckling_factors"], [48.9023], run["estimated_errors"], 2e-6)
    assert run["estimated_error"] <= target


@pytest.mark.parametrize("mesh, target", [("| Discretization/Accuracy = 1e-6", 1e-6), (PLAIN, 1e-1)])
def test_the_kink_of_a_soil_that_takes_no_tension_counts(ledg, mesh, target):
    run = ledg.run("Dimension = 1 | Analysis = static | Equation/Foundation stiffness = 0"
                   "| Equation/Bending stiffness = 1e4 | Equation/Forcing = -1"
                   "| Equation/Nonlinearity = 2e4*min(u, 0) | Mesh/Upper corner = 10"
                   "| Boundary/Default = free | Points/Forces = 5: -100 | Output/Probes = 0" + mesh).runs[0]
    # From a collocation solver.
    assert abs(run["probes"][0] - 0.00118329) <= run["uncertainty"]["probes"][0] + 5e-9
    assert run["estimated_error"] <= target


@pytest.mark.parametrize("mesh, target", [("", 1e-3), ("| Discretization/Accuracy = 1e-4", 1e-4),
                                          (PLAIN, 0.3)])
def test_a_long_strip_buckles(ledg, mesh, target):
    run = ledg.run(STEEL + HINGED + "Analysis = buckling | Modes/Count = 1 | Material/Thickness = 0.002"
                   "| Mesh/Upper corner = 2, 0.1 | Equation/Tension = -1e3, 0, 0" + mesh).runs[0]
    stiffness = 210e9 * 0.002**3 / 12 / (1 - 0.3**2)
    assert_within(run["buckling_factors"], [4 * np.pi**2 * stiffness / 0.1**2 / 1e3], run["estimated_errors"])
    assert run["estimated_error"] <= target and ("too coarse" in "".join(run["warnings"])) == (mesh == PLAIN)


def test_waves_far_shorter_than_the_first_cells_are_reached(ledg):
    run = ledg.run(HINGED + "Dimension = 1 | Analysis = harmonic | Equation/Foundation stiffness = 0"
                   "| Points/Forces = 0.5: 1 | Output/Probes = 0.5 | Harmonic/Frequencies = 200^2/(2*pi)"
                   "| Discretization/Accuracy = 1e-3 | Output/Frames = 0").runs[0]
    right = (np.tan(100) - np.tanh(100)) / (4 * 200**3)
    assert run["response"][0]["amplitudes"][0] == pytest.approx(abs(right), rel=1e-3) and not run["warnings"]


def navier_history(times, response):
    """At (0.21, 0.16) on a hinged steel plate, for 20 N at (0.13, 0.08) and a mode's unit response."""
    m, n = np.meshgrid(np.arange(1, 121) * np.pi / 0.4, np.arange(1, 91) * np.pi / 0.3)
    omega = (m**2 + n**2) * np.sqrt(210e9 * 0.002**2 / 12 / (1 - 0.3**2) / 7850)
    shapes = np.sin(0.13 * m) * np.sin(0.08 * n) * np.sin(0.21 * m) * np.sin(0.16 * n)
    return np.array([np.sum(shapes * response(omega, t)) for t in times]) * 20 * 4 / (7850 * 0.002 * 0.12)


def driven(rate):
    """The response to sin(rate t), from t = 0 on."""
    return lambda omega, t: (t > 0) * (np.sin(rate * t) - rate / omega * np.sin(omega * t)) / (
        omega**2 - rate**2)


def tapped(omega, t):
    return driven(np.pi / 1e-3)(omega, t) + driven(np.pi / 1e-3)(omega, t - 1e-3)


@pytest.mark.parametrize("settings, response, largest_error", [
    ("20*sin(2*pi*1500*t)", driven(2 * np.pi * 1500), 0.05),
    ("20*sin(2*pi*1500*t) | Modes/Count = 6", driven(2 * np.pi * 1500), 3),
    ("20*sin(pi*t/0.001)*(t < 0.001) | Time/End time = 0.03", tapped, 0.01),
    ("20*sin(pi*t/0.001)*(t < 0.001) | Time/Method = implicit | Time/Step = 1e-4" + PLAIN, tapped, 0.3)],
    ids=["driven", "driven in six modes", "tapped", "tapped in long steps"])
def test_a_history_is_within_its_error(ledg, settings, response, largest_error):
    output = ledg.run(STEEL + HINGED + "Material/Thickness = 0.002 | Mesh/Upper corner = 0.4, 0.3"
                      "| Output/Probes = 0.21, 0.16 | Time/End time = 0.01 | Time/Method = modal"
                      "| Points/Forces = 0.13, 0.08: " + settings)
    run = output.runs[0]
    times, values = np.array([(row["time"], row["probe_0"]) for row in output.history]).T
    error = np.abs(values - navier_history(times, response)).max()
    assert error <= run["uncertainty"]["probes"][0] <= 10 * error
    assert run["estimated_error"] <= largest_error
    assert ("too coarse" in "".join(run["warnings"])) == (run["estimated_error"] > 0.01)


@pytest.mark.parametrize("mesh, target", [("", 1e-3), ("| Mesh/Refinements = 0", 0.2),
                                          ("| Mesh/Refinements = 0 | Discretization/Accuracy = 1e-3", 1e-3)])
def test_a_force_within_a_cell_of_a_disc(ledg, mesh, target):
    run = ledg.run(STEEL + HINGED + "Analysis = static | Mesh/Shape = disc | Mesh/Radius = 0.1"
                   "| Material/Thickness = 0.002 | Points/Forces = 0, 0: 100 | Output/Probes = 0, 0"
                   + mesh).runs[0]
    stiffness = 210e9 * 0.002**3 / 12 / (1 - 0.3**2)
    right = 3.3 / 1.3 * 100 * 0.1**2 / (16 * np.pi * stiffness)
    assert abs(run["probes"][0] - right) <= run["uncertainty"]["probes"][0]
    assert run["estimated_error"] <= target and run["uncertainty"]["at_probes"]["stress"] == [None]

    # On the rim of the disc around the force, whose radius is 3% of the diagonal of the first vertices.
    radial = 100 / (4 * np.pi) * 1.3 * np.log(1 / 0.06) * 6 / 0.002**2
    hoop = radial + 100 / (4 * np.pi) * 0.7 * 6 / 0.002**2
    error = abs(run["largest"]["stress_elsewhere"]["value"] - np.sqrt(radial**2 - radial * hoop + hoop**2))
    assert error <= run["uncertainty"]["largest"]["stress_elsewhere"]


def test_a_board_on_screws(ledg):
    run = ledg.run("Analysis = modes | Mesh/Upper corner = 0.16, 0.1 | Boundary/Default = free"
                   "| Material/Thickness = 0.0016 | Material/Young modulus = 22e9 | Output/Frames = 0"
                   "| Material/Poisson ratio = 0.15 | Material/Mass density = 1900"
                   "| Points/Masses = 0.06, 0.04: 0.03 | Discretization/Accuracy = 1e-4"
                   "| Points/Supports = 0.005, 0.005; 0.155, 0.005; 0.005, 0.095; 0.155, 0.095").runs[0]
    # From conforming hp elements.
    assert_within(run["frequencies"], [453.437, 1624.253, 1968.41, 2654.418, 3543.04, 4057.53],
                  run["estimated_errors"], 3e-6)
    assert run["estimated_error"] <= 1e-4


def test_the_overshoot_at_a_cantilevers_corner_counts(ledg):
    plate = STEEL + ("Analysis = static | Material/Thickness = 0.01 | Mesh/Upper corner = 1, 2"
                     "| Boundary/Default = free | Boundary/Conditions = left: clamped"
                     "| Equation/Forcing = 100 | Points/Forces = 1, 0: 500")
    fine = ledg.run(plate + "| Discretization/Accuracy = 1e-5").runs[0]
    run = ledg.run(plate + PLAIN).runs[0]
    error = run["largest"]["stress"]["value"] - fine["largest"]["stress"]["value"]
    assert 10 * fine["uncertainty"]["largest"]["stress"] < error < run["uncertainty"]["largest"]["stress"]


@pytest.mark.parametrize("analysis", ["static", "harmonic | Harmonic/Frequencies = 1"])
def test_largest_stresses_that_agree_by_chance_are_not_trusted(ledg, analysis):
    """Both solves overshoot the peak on the free edge by 1.8e-4, and differ by only 2e-7."""
    plate = (f"Output/Frames = 0 | Analysis = {analysis} | Material/Young modulus = 16582084054.6"
             "| Material/Mass density = 2056 | Material/Poisson ratio = 0.240300375"
             "| Material/Thickness = 9.43916897e-6 | Mesh/Upper corner = 2.4559251e-3, 1.7703815e-3"
             "| Boundary/Conditions = right: free, top: hinged"
             "| Boundary/Shear force = right: -0.10791075*(abs(y - 1.4583458e-3) < 1.6055287e-4)"
             "| Output/Probes = 1.565e-3, 1.0751246e-3; 9.8396e-5, 8.365514e-4"
             "| Points/Supports = 7.347373e-4, 6.605124e-4 | Points/Springs = 1.3776547e-3, 1.4945221e-3:"
             "69.2527; 4.197712e-4, 1.616886e-3: 3.580128; 5.985748e-4, 2.492988e-4: 0.8228523")
    runs = [ledg.run(plate + accuracy).runs[0] for accuracy in ("", "| Discretization/Accuracy = 1e-6")]
    stress, right = (run["largest"]["stress_elsewhere"]["value"] for run in runs)
    stated, of_right = (run["uncertainty"]["largest"]["stress_elsewhere"] for run in runs)
    assert 10 * of_right < abs(stress - right) < stated < 1e-2 * right


def test_largest_stresses_that_agree_by_chance_in_time_are_not_trusted(ledg):
    """Both solves are about 1.7% too high at the hole of this wooden ring, and differ by a tenth of that."""
    rise = "sin(pi/2*min(t/1.484e-6, 1))^4"
    ring = ("Mesh/Shape = annulus | Mesh/Inner radius = 7.9566e-5 | Mesh/Radius = 1.9891e-4"
            "| Material/Young modulus = 19.246e9, 1.6039e9 | Material/Shear modulus = 1.2831e9"
            "| Material/Poisson ratio = 0.03616 | Material/Grain angle = -69.06"
            "| Material/Mass density = 421.93 | Output/Frames = 0"
            "| Material/Thickness = 1.2693e-5 | Boundary/Default = free | Boundary/Springs = outer: 2.6909e6"
            "| Boundary/Rotational springs = outer: 1.3525e-5 | Equation/Nonlinearity = 6.0879e19*u^3"
            f"| Boundary/Shear force = inner: -7.4934*{rise}; outer: -3.9905*{rise}"
            "| Time/End time = 1.8463e-6 | Time/Method = modal |")
    runs = [ledg.run(ring + mesh).runs[0]
            for mesh in ("Discretization/Degree = 4 | Modes/Count = 24", "Discretization/Accuracy = 1e-4")]
    stress, right = (run["largest"]["stress"]["value"] for run in runs)
    stated, of_right = (run["uncertainty"]["largest"]["stress"] for run in runs)
    assert 10 * of_right < abs(stress - right) < 2 * stated < 0.1 * right


def test_the_integration_of_a_patch_counts(ledg):
    """Statics alone gives these reactions, so that no other error hides this one."""
    for end in np.random.default_rng(1).uniform(0.1, 0.9, 12):
        run = ledg.run(STEEL + HINGED + "Analysis = static | Dimension = 1 | Material/Thickness = 0.02"
                       f"| Mesh/Upper corner = 1 | Equation/Forcing = x < {end}" + PLAIN).runs[0]
        assert abs(run["reactions"]["right"] + end**2 / 2) <= run["uncertainty"]["reactions"]["right"] < 1e-7


def test_the_integration_of_a_patch_on_an_edge_counts(ledg):
    for end in np.random.default_rng(1).uniform(0.1, 0.9, 6):
        run = ledg.run(STEEL + "Analysis = static | Material/Thickness = 0.02 | Boundary/Default = free"
                       f"| Boundary/Conditions = left: clamped | Boundary/Shear force = right: y < {end}"
                       "| Mesh/Cells = 2 | Discretization/Degree = 3").runs[0]
        assert abs(run["reactions"]["left"] + end) <= run["uncertainty"]["reactions"]["left"] < 1e-7


def test_the_integration_of_a_round_patch_counts(ledg):
    plate = STEEL + ("Analysis = static | Material/Thickness = 0.02 | Boundary/Default = guided"
                     "| Boundary/Conditions = left: clamped | Mesh/Cells = 4 | Discretization/Degree = 3 |")
    for radius in np.random.default_rng(1).uniform(0.1, 0.4, 4):
        run = ledg.run(plate + f"Equation/Forcing = (x - 0.43)^2 + (y - 0.52)^2 < {radius}^2").runs[0]
        load = np.pi * radius**2
        assert abs(run["reactions"]["left"] + load) <= run["uncertainty"]["reactions"]["left"] < 1e-4 * load
    output = ledg.run(plate + "Equation/Forcing = x^2 + y^2 < 0.3 | Discretization/Accuracy = 1e-7"
                      "| Discretization/Degree = 5")
    assert "cannot be integrated more closely" in output.stderr


def unbounded(run):
    assert "stress" not in run["largest"] and "stress_elsewhere" in run["largest"]
    return sorted(tuple(np.round(point["position"], 9)) for point in run["unbounded_stresses"])


def test_the_corners_of_a_core_wall_are_flagged(ledg):
    run = ledg.run(STEEL + f"Analysis = static | Mesh/Shape = file | Mesh/File = {ROOT}/tests/meshes/"
                   "core_wall.geo | Material/Thickness = 0.05 | Equation/Forcing = 1e2"
                   "| Boundary/Conditions = rim: free, core: hinged | Discretization/Degree = 3").runs[0]
    assert unbounded(run) == [(3, 3), (3, 5), (5, 3), (5, 5)]


@pytest.mark.parametrize("mesh", ["| Discretization/Accuracy = 1e-4", PLAIN])
def test_corners_that_are_obtuse_to_the_grain_are_flagged(ledg, mesh):
    run = ledg.run(HINGED + "Analysis = static | Mesh/Upper corner = 0.4 | Material/Thickness = 0.003"
                   "| Material/Young modulus = 140e9, 10e9 | Material/Shear modulus = 5e9"
                   "| Material/Grain angle = 45 | Equation/Forcing = 1e3 | Output/Frames = 0" + mesh).runs[0]
    assert unbounded(run) == [(0, 0), (0.4, 0.4)]


@pytest.mark.parametrize("data, places", [
    ("Boundary/Moment = bottom: 0.5", [(0, 0), (1, 0)]),
    ("Boundary/Rotational springs = bottom: 1000 | Boundary/Conditions = right: free", [(1, 0)])])
def test_a_logarithm_is_found_beside_a_larger_smooth_moment(ledg, data, places):
    """At a corner, no polynomial has a moment on the hinged edge and none on the other."""
    run = ledg.run(STEEL + HINGED + "Analysis = static | Material/Thickness = 0.005 | Equation/Forcing = 100"
                   "| " + data + PLAIN).runs[0]
    assert unbounded(run) == places


def test_the_corners_of_a_plate_that_is_loaded_only_in_its_plane(ledg):
    """Between a held and a free edge at a right angle, the membrane forces go as r^-0.24."""
    run = ledg.run(STEEL + HINGED + "Analysis = static | Material/Thickness = 0.005"
                   "| Boundary/Held in plane = left | Boundary/Traction = right: 1e3, 0" + PLAIN).runs[0]
    assert unbounded(run) == [(0, 0), (0, 1)]


def test_a_support_on_a_periodic_edge_is_one_like_any_other(ledg):
    slab = STEEL + ("Analysis = static | Boundary/Default = periodic | Material/Thickness = 0.01"
                    "| Equation/Forcing = 1e3 | Points/Supports = ")
    inside, outside = (ledg.run(slab + point).runs[0] for point in ("0.5, 0.5", "0, 0"))
    assert unbounded(outside) == [(0, 0), (0, 1), (1, 0), (1, 1)]
    assert outside["largest"]["stress_elsewhere"]["value"] == pytest.approx(
        inside["largest"]["stress_elsewhere"]["value"],
        abs=outside["uncertainty"]["largest"]["stress_elsewhere"])


@pytest.mark.parametrize("left, bottom, is_singular", [("guided", "guided", True), ("guided", "free", True),
                                                       ("free", "free", False)])
def test_a_force_at_the_corner_of_a_symmetric_part(ledg, left, bottom, is_singular):
    run = ledg.run(STEEL + HINGED + "Analysis = static | Material/Thickness = 0.02 | Points/Forces = 0, 0: 25"
                   f"| Boundary/Conditions = left: {left}, bottom: {bottom}" + PLAIN).runs[0]
    assert [point["position"] for point in run.get("unbounded_stresses", [])] == [[0, 0]] * is_singular


def test_reactions_without_a_limit_are_flagged(ledg):
    rhombus = ledg.write("rhombus.geo", """SetFactory("OpenCASCADE");
        Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1.6, 0.8, 0}; Point(4) = {0.6, 0.8, 0};
        Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
        Curve Loop(1) = {1:4}; Plane Surface(1) = {1};\n""")
    plate = STEEL + (f"Analysis = static | Mesh/Shape = file | Mesh/File = {rhombus} | Equation/Forcing = 1"
                     "| Material/Thickness = 0.002 | Discretization/Degree = 3 |")
    assert "Only their sum" in ledg.run(plate + HINGED).stderr
    assert "Only their sum" not in ledg.run(plate).stderr


@pytest.mark.parametrize("data, warns", [
    ("Boundary/Conditions = left: clamped | Boundary/Moment = bottom: 0.01", True),
    ("Boundary/Conditions = left: clamped | Boundary/Moment = bottom: 0.01*sin(pi*x)", False),
    ("Boundary/Conditions = left: clamped | Boundary/Displacement = bottom: 1e-6*x^2*(1 - x)^3", True),
    ("Boundary/Moment = bottom: 0.01", True),
    ("Boundary/Moment = left: 0.01; right: 0.01; bottom: 0.01; top: 0.01", False)])
def test_reactions_at_a_corner_where_the_moment_jumps_are_flagged(ledg, data, warns):
    """Mxx + Myy then goes as the angle around the corner, and its gradient, the shear force, as 1/r."""
    output = ledg.run(STEEL + HINGED + "Analysis = static | Material/Thickness = 0.01"
                      "| Equation/Forcing = 1 |" + data)
    assert ("Only their sum" in output.stderr) == warns


def test_a_resumed_run_remembers_where_the_moment_jumps(ledg):
    plate = HINGED + ("Equation/Model = kirchhoff | Boundary/Conditions = left: clamped | Output/Frames = 0"
                      "| Boundary/Moment = bottom: sin(3*t)^4*(1 - x) | Mesh/Cells = 4"
                      "| Time/Method = implicit | Time/Step = 0.02 | Time/End time =")
    assert "Only their sum" in ledg.run(plate + "0.3").stderr
    assert "Only their sum" in ledg.run(plate + "0.6", "--resume").stderr


def test_a_slender_ellipse_has_no_corners(ledg):
    ellipse = ledg.write("ellipse.geo", 'SetFactory("OpenCASCADE");\nDisk(1) = {0, 0, 0, 0.5, 0.1};\n')
    run = ledg.run(STEEL + f"Analysis = static | Mesh/Shape = file | Mesh/File = {ellipse}"
                   "| Material/Thickness = 0.002 | Equation/Forcing = 1e3").runs[0]
    stiffness = 210e9 * 0.002**3 / 12 / (1 - 0.3**2)
    right = 1e3 / (8 * stiffness * (3 / 0.5**4 + 2 / (0.5 * 0.1)**2 + 3 / 0.1**4))
    assert_within(run["largest"]["u"]["value"], right, run["estimated_error"])
    assert "stress" in run["largest"] and not run["warnings"]


@pytest.mark.parametrize("accuracy, largest", [("auto", 2e-4), ("1e-6", 2e-6)])
def test_the_search_for_a_modal_peak_counts(ledg, accuracy, largest):
    run = ledg.run(HINGED + "Dimension = 1 | Equation/Foundation stiffness = 0 | Time/Method = modal"
                   f"| Initial conditions/Velocity = pi^2*sin(pi*x) | Discretization/Accuracy = {accuracy}"
                   ).runs[0]
    assert abs(run["largest"]["u"]["value"] - 1) <= run["uncertainty"]["largest"]["u"] <= largest


def test_a_modal_run_says_how_closely_it_seeks_the_largest_stress(ledg):
    output = ledg.run(STEEL + HINGED + "Dimension = 1 | Material/Thickness = 0.01 | Time/Method = modal"
                      "| Time/End time = 0.05 | Points/Dampers = 0.3: 20 | Discretization/Accuracy = 1e-4"
                      "| Initial conditions/Velocity = 0.1 * sin(pi*x)^3")
    run = output.runs[0]
    said = float(re.search(r"largest values only to (\S+)\.", output.stderr)[1])
    stated = run["uncertainty"]["largest"]["stress"] / run["largest"]["stress"]["value"]
    assert stated <= said + 10 * 1e-4 and said > stated / 2


@pytest.mark.parametrize("share", [0.3, 0.45, 0.6])
def test_a_modal_peak_that_moves_is_found(ledg, share):
    from scipy.optimize import minimize
    run = ledg.run(HINGED + "Dimension = 1 | Equation/Foundation stiffness = 0 | Time/Method = modal"
                   f"| Initial conditions/Velocity = pi^2*(sin(pi*x) + 4*{share}*sin(2*pi*x))"
                   "| Time/End time = 0.16 | Discretization/Accuracy = 1e-5").runs[0]
    right = -minimize(lambda p: -np.sin(np.pi * p[0]) * np.sin(np.pi**2 * p[1])
                      - share * np.sin(2 * np.pi * p[0]) * np.sin(4 * np.pi**2 * p[1]),
                      [run["largest"]["u"]["position"][0], run["largest"]["u"]["time"]], tol=1e-12).fun
    assert abs(run["largest"]["u"]["value"] - right) <= run["uncertainty"]["largest"]["u"] <= 2e-5


def test_the_tail_of_a_very_stiff_spring_counts(ledg):
    """It holds like a hinge, out to where it has fallen by twenty powers of ten."""
    plate = ("Analysis = modes | Modes/Count = 4 | Output/Frames = 0 | Equation/Foundation stiffness = 0"
             "| Equation/Model = kirchhoff | Boundary/Default = free | Points/Supports = 0.7, 0.22"
             "| Boundary/Springs = left: 1e21 * exp(-36 * ((y - 0.4) / 0.125)^2) |")
    run, finer = (ledg.run(plate + f"Discretization/Accuracy = {aim}").runs[0] for aim in (1e-3, 1e-6))
    assert_within(run["frequencies"], finer["frequencies"], run["estimated_errors"], 1e-6)


def test_accuracy_does_not_vouch_for_the_stress_under_a_narrow_tension(ledg):
    output = ledg.run(STEEL + HINGED + "Analysis = static | Material/Thickness = 0.01"
                      "| Equation/Tension = 1e4 * (abs(x - 0.3) < 0.015 && abs(y - 0.54) < 0.001), 0, 0"
                      "| Equation/Forcing = 1e3 | Discretization/Accuracy = 1e-2"
                      "| Discretization/Work limit = 1")
    assert "largest stress, for which Discretization/Accuracy is not met" in output.stderr


def test_the_shear_forces_under_a_patch_need_no_warning(ledg):
    run = ledg.run(STEEL + HINGED + "Analysis = static | Material/Thickness = 0.002"
                   "| Equation/Forcing = 10*((x - 0.5)^2 + (y - 0.5)^2 < 0.01)"
                   "| Output/Probes = 0.5, 0.5").runs[0]
    assert abs(run["at_probes"]["Qx"][0]) <= run["uncertainty"]["at_probes"]["Qx"][0] and not run["warnings"]


def test_printed_values_have_the_digits_that_their_errors_call_for(ledg):
    output = ledg.run(STEEL + "Analysis = static | Material/Thickness = 0.01 | Equation/Forcing = 1e3/7"
                      "| Dimension = 1")
    run = output.runs[0]
    for label, value in [("Largest +u =", run["largest"]["u"]["value"]), ("left", run["reactions"]["left"])]:
        printed, uncertainty = map(float, re.search(rf"{label} (\S+) ± ([-+e\d]+)", output.stdout).groups())
        assert abs(printed - value) <= uncertainty / 2 < 1e-6 * abs(value), label


def test_the_run_prints_what_python_reads(ledg):
    output = ledg.run(STEEL + "Analysis = static | Material/Thickness = 0.01 | Equation/Forcing = 1e3"
                      "| Output/Probes = 0.3, 0.4" + PLAIN)
    result = package.load(output.path)
    stated = result.uncertainty
    for label, value in [("u", stated.probes[0]), ("Mxy", stated.at_probes["Mxy"][0]),
                         ("Qy", stated.at_probes["Qy"][0]), ("stress", stated.at_probes["stress"][0]),
                         ("Largest +stress", stated.largest["stress"]), ("left", stated.reactions["left"])]:
        printed = float(re.search(rf"{label} (?:= )?\S+ ± (\de[+-]\d+)", output.stdout)[1])
        assert 0.99 * value <= printed < 2 * value, label
    assert not result.errors_are_rough


def test_a_check_that_is_too_dear_is_called_rough(ledg):
    plate = "Analysis = modes | Mesh/Cells = 12 | Output/Frames = 0 |"
    full = ledg.run(plate).runs[0]
    output = ledg.run(plate + "Discretization/Work limit = 1e-3")
    assert "are rough" in output.stdout and package.load(output.path).errors_are_rough
    assert output.runs[0]["frequencies"] == full["frequencies"] and "errors_are_rough" not in full
    assert output.runs[0]["estimated_error"] > full["estimated_error"]


def test_a_rough_check_states_no_value_more_closely_than_the_field(ledg):
    run = ledg.run(STEEL + "Analysis = static | Material/Thickness = 0.01 | Equation/Forcing = 1e3"
                   "| Output/Probes = 0.01, 0.01 | Discretization/Work limit = 1e-3" + PLAIN).runs[0]
    assert run["errors_are_rough"]
    assert run["uncertainty"]["probes"][0] >= 0.999 * run["estimated_error"] * run["largest"]["u"]["value"]


def test_a_quiet_frequency_does_not_spoil_the_peak_of_a_rough_check(ledg):
    run = ledg.run(STEEL + "Analysis = harmonic | Material/Thickness = 0.01 | Equation/Forcing = 1e3"
                   "| Harmonic/Frequencies = 10, 5000 | Mesh/Cells = 4"
                   "| Discretization/Work limit = 1e-3").runs[0]
    loud, quiet = run["estimated_errors"]
    assert run["errors_are_rough"] and quiet > 3 * loud
    assert run["uncertainty"]["largest"]["u"] < 1.5 * loud * run["largest"]["u"]["value"]


def test_a_quiet_frequency_may_have_the_largest_stress(ledg):
    plate = STEEL + HINGED + ("Analysis = harmonic | Material/Thickness = 0.01 | Equation/Forcing = 1e3"
                              "| Harmonic/Frequencies = 1, 443 | Modes/Damping ratio = 0.001")
    rough = ledg.run(plate + "| Mesh/Cells = 4 | Discretization/Work limit = 1e-3").runs[0]
    fine = ledg.run(plate + "| Mesh/Cells = 8 | Discretization/Degree = 6").runs[0]
    assert rough["errors_are_rough"]
    error = abs(rough["largest"]["stress"]["value"] - fine["largest"]["stress"]["value"])
    assert rough["largest"]["stress"]["value"] < error <= rough["uncertainty"]["largest"]["stress"]


def test_a_rough_check_says_that_it_misses_a_narrow_patch(ledg):
    plate = STEEL + ("Analysis = static | Material/Thickness = 0.01 | Discretization/Work limit = 1e-3"
                     + PLAIN + "| Equation/Forcing = ")
    assert "cannot see the stresses" in ledg.run(plate + "(x - 0.3)^2 + (y - 0.4)^2 < 2e-5").stderr
    assert "cannot see the stresses" not in ledg.run(plate + "x < 0.5").stderr


def without_times(run):
    return json.dumps({key: value for key, value in run.items() if key != "seconds"})


@pytest.mark.parametrize("method", ["auto", "modal"])
def test_a_chosen_mesh_repeats_and_resumes(ledg, method):
    beam = STEEL + ("Dimension = 1 | Material/Thickness = x < 0.37 ? 0.02 : 0.01 | Output/Probes = 0.6"
                    f"| Points/Forces = 0.71: sin(300*t)^4 | Time/Method = {method} | Time/End time = 0.02 |")
    first = ledg.run(beam).runs[0]
    assert first["estimated_error"] < 1e-3 and first["method"] in ("implicit", "modal")
    again = ledg.run("", file="output/parameters.prm", out="again").runs[0]
    assert without_times(again) == without_times(first)

    later = ledg.run(beam + "Time/End time = 0.03", "--resume").runs[0]
    assert [later.get(key) for key in ("cells", "degree", "method", "modes")] == [
        first.get(key) for key in ("cells", "degree", "method", "modes")]
    whole = ledg.run(beam + "Time/End time = 0.03 | Discretization/Accuracy = 1e-5", out="whole").runs[0]
    assert abs(later["probes"][0] - whole["probes"][0]) <= later["uncertainty"]["probes"][0]


def test_a_given_mesh_is_not_taken_for_a_chosen_one(ledg):
    disc = "Analysis = modes | Mesh/Shape = disc | Modes/Count = 1 | Mesh/Refinements = 0 | Output/Frames = 0"
    assert ledg.run(disc).runs[0]["cells"] == 5
    assert ledg.run("", file="output/parameters.prm", out="again").runs[0]["cells"] == 5

    beam = "Dimension = 1 | Points/Forces = 0.3: sin(t)^4 | Output/Frames = 0 |"
    ledg.run(beam)
    for entry, value in [("Mesh/Cells", 8), ("Discretization/Degree", 3)]:
        assert f"{entry} was 'auto', and is now '{value}'" in ledg.refusal(
            beam + f"Time/End time = 2 | {entry} = {value}", "--resume")


@pytest.mark.parametrize("analysis", ["static", "modes", "transient | Time/End time = 2e-3"])
def test_two_ranks_choose_and_state_the_same(ledg, analysis):
    plate = STEEL + ("Material/Thickness = 0.01 | Boundary/Conditions = top: free | Output/Probes = 0.2, 0.9"
                     f"| Points/Forces = 0.37, 0.58: cos(900*t) | Analysis = {analysis}")
    one, two = (ledg.run(plate, ranks=ranks).runs[0] for ranks in (1, 2))
    assert (one["cells"], one["degree"]) == (two["cells"], two["degree"])
    assert two["estimated_error"] == pytest.approx(one["estimated_error"], rel=1e-2)


@pytest.mark.parametrize("points, advice", [
    ("Points/Forces = 0.9999: t^4", "Move the probe"), ("Points/Forces = 0.995: t^4", None),
    ("Points/Forces = 0.9999: t^4 | Discretization/Flux = sommerfeld | Mesh/Cells = 8", "Move the probe"),
    ("Points/Supports = 0.995 | Discretization/Flux = sommerfeld", "Use the alternating or central flux"),
    ("Points/Supports = 0.5 | Discretization/Flux = sommerfeld", None)])
def test_a_free_end_just_beyond_a_point_has_no_shear_force(ledg, points, advice):
    output = ledg.run("Dimension = 1 | Boundary/Conditions = right: free | Equation/Forcing = sin(3*t)^4"
                      "| Output/Frames = 0 | Output/Probes = 1 |" + points)
    run = output.runs[0]
    assert ("probe 0 shares a cell with a point" in output.stderr) == bool(advice)
    if advice:
        assert advice in output.stderr
    else:
        assert abs(run["at_probes"]["Qx"][0]) <= run["uncertainty"]["at_probes"]["Qx"][0]


def test_all_probes_at_blurred_jumps_are_named(ledg):
    output = ledg.run("Dimension = 1 | Analysis = static | Mesh/Cells = 8 | Points/Forces = 0.3: 1; 0.7: 1"
                      "| Output/Probes = 0.301; 0.5; 0.699")
    assert "probe 0, probe 2 each share a cell with a point" in output.stderr


def test_a_flux_with_losses_blurs_nothing_at_rest(ledg):
    run = ledg.run(HINGED + "Dimension = 1 | Analysis = static | Equation/Foundation stiffness = 0"
                   "| Mesh/Cells = 8 | Discretization/Flux = sommerfeld | Points/Forces = 0.25: 1"
                   "| Output/Probes = 0.26").runs[0]
    assert run["at_probes"]["Qx"][0] == pytest.approx(-0.25, rel=1e-8) and not run["warnings"]


@pytest.mark.parametrize("end, mesh, share", [(1, "Discretization/Degree = 5", 0.05),
                                              (0.35, "Discretization/Degree = 5", 0.05),
                                              (1, "Discretization/Accuracy = 3e-4", 3e-3)])
def test_the_kink_under_a_moving_force_counts(ledg, end, mesh, share):
    """So slow a force bends the beam as one at rest would: by the moment F x (1 - x) under it."""
    run = ledg.run(STEEL + HINGED + "Dimension = 1 | Material/Thickness = 0.01 | Material/Width = 0.03"
                   "| Equation/Stiffness damping = 0.01 | Points/Forces = t/1000: 1 | Time/Method = implicit"
                   f"| Time/End time = {1000 * end} | Mesh/Cells = 7 | {mesh}").runs[0]
    x = min(end, 0.5)
    right = x * (1 - x) / (0.03 * 0.01**2 / 6)
    stated = run["uncertainty"]["largest"]["stress"]
    assert abs(run["largest"]["stress"]["value"] - right) <= stated <= share * right


SLOW_FORCE = HINGED + ("Dimension = 1 | Equation/Foundation stiffness = 0 | Equation/Stiffness damping = 0.05"
                       "| Output/Frames = 0 | Points/Forces = t/100: 1 |")


@pytest.mark.parametrize("mesh", ["", "| Mesh/Cells = 32"])
def test_an_influence_line_is_within_its_error(ledg, mesh):
    """A force at a makes the moment min(a, x) (1 - max(a, x)), which the damping delays by 0.05."""
    probes = [0.3, 0.43, 0.5, 0.9]
    output = ledg.run(SLOW_FORCE + "Time/End time = 62.5 | Time/Method = implicit | Output/Samples = 625"
                      f"| Output/Probes = {'; '.join(map(str, probes))}" + mesh)
    rows = [row for row in output.history if row["time"] > 5]
    a = np.array([row["time"] - 0.05 for row in rows]) / 100
    stated = output.runs[0]["uncertainty"]["at_probes"]["Mxx"]
    assert stated[3] < 1e-6, "the force stops well short of this probe"
    for p, x in enumerate(probes[:3]):
        right = np.minimum(a, x) * (1 - np.maximum(a, x))
        assert np.abs([row[f"Mxx_{p}"] for row in rows] - right).max() <= stated[p] < 0.02


def test_the_kink_counts_whatever_the_period_of_a_force(ledg):
    """Evenly spaced looks at it would all find 0."""
    run = ledg.run(SLOW_FORCE + "Points/Forces = t/1000: sin(pi*t) | Time/End time = 1000 | Time/Step = 0.1"
                   "| Time/Method = implicit | Mesh/Cells = 8 | Discretization/Degree = 6"
                   "| Output/Probes = 0.43").runs[0]
    assert run["uncertainty"]["at_probes"]["Mxx"][0] == pytest.approx(2 / 8 / (2 * np.pi * 6), rel=0.01)


@pytest.mark.parametrize("end, size, warns", [(50.1, "1", True), (50, "1", False), (70, "1", False),
                                              (51, "sin(pi*t/51)", False)])
def test_a_moving_force_that_ends_beside_a_probe_is_named(ledg, end, size, warns):
    output = ledg.run(SLOW_FORCE + f"Time/End time = {end} | Time/Method = implicit | Mesh/Cells = 8"
                      f"| Points/Forces = t/100: {size} | Output/Probes = 0.5005")
    assert ("probe 0 shares a cell with a moving force" in output.stderr) == warns


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_plates_probes_on_the_path_of_a_force_are_named(ledg, ranks):
    output = ledg.run(HINGED + "Equation/Model = kirchhoff | Points/Forces = t, 0.3: 1 | Output/Frames = 0"
                      "| Time/Method = implicit | Time/Step = 0.02 | Time/End time = 0.6 | Mesh/Cells = 6"
                      "| Output/Probes = 0.4, 0.7; 0.43, 0.31; 0.9, 0.3", ranks=ranks)
    assert "a moving force passes within a cell of probe 1." in output.stderr


def test_the_kink_counts_by_the_section_at_the_peak(ledg):
    """The middle one of seven cells has a third of the thickness, and so nine times the stress."""
    run = ledg.run(STEEL + HINGED + "Dimension = 1 | Material/Thickness = abs(x - 0.5) < 1/14 ? 0.01 : 0.03"
                   "| Material/Width = 0.03 | Equation/Stiffness damping = 0.01 | Points/Forces = t/1000: 1"
                   "| Time/Method = implicit | Time/End time = 1000 | Mesh/Cells = 7 | Mesh/Refinements = 0"
                   "| Discretization/Degree = 5").runs[0]
    right = 0.25 / (0.03 * 0.01**2 / 6)
    stated = run["uncertainty"]["largest"]["stress"]
    assert abs(run["largest"]["stress"]["value"] - right) <= stated <= 0.05 * right
    assert stated >= 4 * right / 7 / (2 * np.pi * 5), "the rounding of the kink, F h/(2 pi q)"
