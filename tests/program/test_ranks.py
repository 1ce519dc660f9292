"""One rank and two give the same numbers."""
import pytest
from conftest import ROOT, numbers

WAVE = ("Equation/Nonlinearity = u^3 | Equation/Forcing = sin(x + t^2*x) | Initial conditions/Velocity = x"
        "| Time/End time = 0.002 | Output/Frames = 0 | Output/Samples = 2 |")
PLANE = WAVE + "Output/Probes = 0.5, 0.5; 0.7, 0.1 |"


@pytest.mark.parametrize("settings", [
    WAVE + "Dimension = 1 | Output/Probes = 0.3 | Time/Method = implicit | Time/Step = 1e-3",
    PLANE + "Mesh/Cells = 5, 4 | Boundary/Conditions = left: periodic, right: periodic, top: hinged",
    PLANE + "Mesh/Cells = 1 | Time/Method = conserving | Time/Step = 1e-3",
    PLANE + "Mesh/Cells = 3 | Discretization/Flux = sommerfeld | Time/Method = implicit | Time/Step = 1e-3",
    PLANE + "Mesh/Shape = disc | Mesh/Refinements = 1 | Equation/Model = kirchhoff",
    PLANE + "Mesh/Shape = annulus | Analysis = static",
    WAVE + "Dimension = 3 | Mesh/Cells = 3 | Discretization/Degree = 2 | Output/Probes = 0.3, 0.4, 0.5",
    "Analysis = modes | Equation/Model = kirchhoff | Boundary/Default = free | Mesh/Cells = 4",
    "Analysis = modes | Mesh/Cells = 2",
    f"Analysis = modes | Mesh/Shape = file | Mesh/File = {ROOT}/parameters/examples/bracket.msh"
    "| Mesh/Circles = hole | Modes/Count = 2 | Discretization/Degree = 2",
])
def test_two_ranks_agree_with_one(ledg, settings):
    one, two = (ledg.run(settings, ranks=n, out=str(n)).runs[0] for n in (1, 2))
    # Reactions that cancel are exact only to the round-off of their parts.
    assert numbers(two) == pytest.approx(numbers(one), rel=1e-9, abs=1e-14 if "reactions" in one else 1e-18)
    assert two.get("steps") == one.get("steps") and any(numbers(one))


@pytest.mark.parametrize("settings, entry", [
    ("Equation/Densty = 1", "Equation/Density"),
    ("Output/Probes = 2, 2", "Output/Probes"),
    ("Initial conditions/Velocity = sqrt(0.9 - y)", "Initial conditions/Velocity"),
    ("Dimension = 1 | Equation/Forcing = log(0.5 - x + t)", "Equation/Forcing"),
])
def test_bad_input_is_reported_once(ledg, settings, entry):
    assert entry in ledg.refusal(settings, ranks=2)
