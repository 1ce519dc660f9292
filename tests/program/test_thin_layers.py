"""Stresses in layers so thin that two solves on ordinary cells would both miss them."""
import numpy as np
import pytest

STEEL = ("Analysis = static | Output/Frames = 0 | Material/Young modulus = 210e9"
         "| Material/Mass density = 7850 | Material/Poisson ratio = 0.3 |")
FOIL = STEEL + "Material/Thickness = 1e-4 | Equation/Tension = 1e4 | Equation/Forcing = 10 |"
FOIL_STIFFNESS = 210e9 * 1e-4**3 / 12 / (1 - 0.3**2)
WIRE = STEEL + ("Dimension = 1 | Mesh/Upper corner = 10 | Material/Thickness = 5e-4 | Material/Width = 5e-4"
                "| Equation/Tension = 100 |")
WIRE_LAYER = np.sqrt(210e9 * 5e-4**4 / 12 / 100)
PINHOLE = STEEL + ("Mesh/Shape = annulus | Mesh/Inner radius = 0.002 | Material/Thickness = 0.01"
                   "| Boundary/Conditions = inner: free, outer: hinged | Boundary/Moment = outer: 100 |")


def moment_at_clamp(load, length, layer):
    return load * layer**2 * (length / 2 / layer / np.tanh(length / 2 / layer) - 1)


def assert_stress(run, right, share):
    """Within its uncertainty, which is at most this share of it."""
    uncertainty = run["uncertainty"]["largest"]["stress"]
    assert abs(run["largest"]["stress"]["value"] - right) <= uncertainty <= share * right


def assert_moment(run, right, share):
    assert abs(run["at_probes"]["Mxx"][0] - right) <= run["uncertainty"]["at_probes"]["Mxx"][0]
    assert run["at_probes"]["Mxx"][0] == pytest.approx(right, rel=share)


@pytest.mark.parametrize("mesh, share", [("", 1e-3), ("| Mesh/Cells = 8", 0.1)])
def test_a_wire_bends_at_its_clamps(ledg, mesh, share):
    run = ledg.run(WIRE + "Equation/Forcing = 0.0193" + mesh).runs[0]
    assert_stress(run, 100 / 5e-4**2 + 6 * moment_at_clamp(0.0193, 10, WIRE_LAYER) / 5e-4**3, share)


def test_a_wire_bends_under_a_force(ledg):
    run = ledg.run(WIRE + "Boundary/Default = hinged | Points/Forces = 3.7: 0.2").runs[0]
    assert_stress(run, 100 / 5e-4**2 + 6 * (0.2 * WIRE_LAYER / 2) / 5e-4**3, 1e-3)


@pytest.mark.parametrize("mesh, share", [("", 1e-2), ("| Mesh/Cells = 8", 0.1)])
@pytest.mark.parametrize("half_width", [5e-3, 5e-4])
def test_a_wire_bends_under_a_patch(ledg, half_width, mesh, share):
    load = 0.1 / half_width
    run = ledg.run(WIRE + f"Equation/Forcing = {load}*(abs(x - 3.7) < {half_width})"
                   "| Boundary/Default = hinged" + mesh).runs[0]
    moment = load * WIRE_LAYER**2 * (1 - np.exp(-half_width / WIRE_LAYER))
    assert_stress(run, 100 / 5e-4**2 + 6 * moment / 5e-4**3, share)


@pytest.mark.parametrize("mesh, share", [("", 0.01), ("| Mesh/Cells = 8", 3)])
@pytest.mark.parametrize("extent", ["1", "(x < 0.5)"])
def test_a_beam_on_a_stiff_foundation_bends_at_its_clamps(ledg, extent, mesh, share):
    run = ledg.run(f"Dimension = 1 | Analysis = static | Equation/Forcing = {extent} | Output/Probes = 0"
                   f"| Equation/Foundation stiffness = 4e12 * {extent}" + mesh).runs[0]
    assert abs(run["at_probes"]["Mxx"][0] + 5e-7) <= run["uncertainty"]["at_probes"]["Mxx"][0] <= share * 5e-7


@pytest.mark.parametrize("foundation", [1e15, 1e16])
def test_a_kink_of_the_load_that_meets_a_free_edge(ledg, foundation):
    """The stress goes as k^(-3/4). Its factor is from the Fourier integral for the half plane."""
    run = ledg.run(STEEL + "Material/Thickness = 0.01 | Boundary/Default = free"
                   f"| Equation/Forcing = 1e3 * abs(x - 0.43) | Equation/Foundation stiffness = {foundation}"
                   ).runs[0]
    assert_stress(run, 0.381148 * (1e15 / foundation)**0.75, 0.5)


def test_the_corners_of_a_taut_plate_are_those_of_a_plate(ledg):
    run = ledg.run(FOIL + "Mesh/Upper corner = 5 | Boundary/Default = hinged | Mesh/Cells = 8"
                   "| Material/Young modulus = 210e9, 100e9 | Material/Shear modulus = 50e9").runs[0]
    assert "stress" in run["largest"] and "could not tell" not in "".join(run["warnings"])


@pytest.mark.parametrize("ranks, mesh", [(1, ""), (2, ""),
                                         (1, "| Mesh/Cells = 4 | Discretization/Accuracy = 1e-3")])
def test_a_foil_bends_at_its_clamps(ledg, ranks, mesh):
    run = ledg.run(FOIL + "Mesh/Upper corner = 5 | Boundary/Conditions = bottom: guided, top: guided"
                   "| Output/Probes = 0, 2" + mesh, ranks=ranks).runs[0]
    assert_moment(run, -moment_at_clamp(10, 5, np.sqrt(FOIL_STIFFNESS / 1e4)), 0.02)
    assert not run["warnings"]


def test_a_round_foil_bends_at_its_rim(ledg):
    from scipy.special import ive
    run = ledg.run(FOIL + "Mesh/Shape = disc | Output/Probes = 1, 0").runs[0]
    layer = np.sqrt(FOIL_STIFFNESS / 1e4)
    assert_moment(run, 10 * layer**2 / 2 * (2 - ive(0, 1 / layer) / ive(1, 1 / layer) / layer), 0.02)


def test_the_stress_doubles_at_a_pinhole(ledg):
    assert_stress(ledg.run(PINHOLE).runs[0], 2 * 100 / (1 - 0.002**2) * 6 / 0.01**2, 0.01)


@pytest.mark.parametrize("plate, subject", [(FOIL + "Mesh/Upper corner = 5 | Mesh/Cells = 8", "the bending"),
                                            (FOIL + "Mesh/Upper corner = 5 | Boundary/Default = hinged"
                                             "| Equation/Forcing = 10*(x < 2)", "the bending at the jump"),
                                            (PINHOLE + "Mesh/Refinements = 1", "the edge")])
def test_cells_that_miss_a_layer_get_a_warning(ledg, plate, subject):
    run = ledg.run(plate).runs[0]
    assert run["errors_are_rough"] and "cannot see " + subject in "".join(run["warnings"])


def test_a_hinged_foil_needs_no_cells_for_its_layers(ledg):
    run = ledg.run(FOIL + "Mesh/Upper corner = 5 | Boundary/Default = hinged | Mesh/Cells = 8").runs[0]
    assert "errors_are_rough" not in run and not run["warnings"]


def test_rings_of_cells_are_kept_in_a_checkpoint(ledg):
    drum = FOIL + ("Analysis = transient | Mesh/Shape = disc | Time/Method = modal | Modes/Count = 6"
                   "| Equation/Forcing = 10*sin(100*t)^4 | Output/Probes = 0, 0 | Time/End time = 0.01 |")
    first = ledg.run(drum).runs[0]
    later = ledg.run(drum + "Time/End time = 0.02", "--resume").runs[0]
    assert later["cells"] == first["cells"] > 20
