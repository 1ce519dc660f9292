import meshio
import pytest
from conftest import ROOT, numbers

EXAMPLES = ROOT / "parameters" / "examples"
PLATE = ("Mesh/Cells = 4 | Boundary/Conditions = right: hinged, bottom: guided, top: free"
         "| Material/Thickness = (1 + x/4)*(1 + 2*(y > 0.5)) | Material/Mass density = 1 + y"
         "| Material/Young modulus = 20, 5 | Material/Shear modulus = 2 | Material/Grain angle = 30"
         "| Equation/Tension = 3 + x, -1, y | Boundary/Springs = top: 40 | Points/Masses = 0.5, 0.5: 0.2"
         "| Points/Dampers = 0.25, 0.5: 2 | Points/Supports = 0.75, 0.5: 0.01*cos(9*t) - 0.01"
         "| Points/Forces = 0.3 + t, 0.5: 2 | Boundary/Displacement = left: 0.01*sin(y*t)"
         "| Output/Probes = 0.5, 0.75 | Time/End time = 0.04 | Time/Method = implicit | Time/Step = 0.001"
         "| Harmonic/Frequencies = 3, 20 | Modes/Count = 3 | Output/Frames = 2 | Output/Samples = 4 |")


@pytest.mark.parametrize("analysis", ["transient", "modes", "static", "buckling", "harmonic"])
def test_one_and_two_ranks_agree(ledg, analysis):
    one, two = (ledg.run(PLATE + f"Analysis = {analysis}", ranks=n, out=f"on{n}").runs[0] for n in (1, 2))
    assert numbers(one) and numbers(two) == pytest.approx(numbers(one), rel=1e-7, abs=1e-12)


def test_a_resumed_run_equals_an_unbroken_one(ledg):
    whole = ledg.run(PLATE, out="whole")
    ledg.run(PLATE + "Time/End time = 0.02 | Output/Frames = 1 | Output/Samples = 2")
    resumed = ledg.run(PLATE, "--resume", ranks=2)
    assert numbers(resumed.runs[0]) == pytest.approx(numbers(whole.runs[0]), rel=1e-7, abs=1e-12)
    assert resumed.runs[0]["largest"]["u"]["time"] == pytest.approx(whole.runs[0]["largest"]["u"]["time"])
    assert list(resumed.history[-1])[7:10] == ["probe_0", "filtered_0", "velocity_0"]
    assert "Points/Masses" in ledg.refusal(PLATE + "Points/Masses = 0.5, 0.5: 0.3", "--resume")


def test_frames_of_a_beam_have_moments_and_stresses(ledg):
    output = ledg.run("Dimension = 1 | Analysis = static | Boundary/Default = hinged | Equation/Forcing = 8"
                      "| Material/Thickness = 0.1 | Material/Young modulus = 1e9 | Discretization/Degree = 4")
    data = meshio.read(output.path / "solution-0000.vtu").point_data
    assert [data[name].max() for name in ("Mxx", "Qx", "stress")] == pytest.approx([1, 4, 600], rel=1e-5)
    again = ledg.run(file=output.path / "parameters.prm", out="again")
    assert again.runs[0]["largest"] == output.runs[0]["largest"]


def test_the_mems_beam_is_close_to_a_string(ledg):
    # The clamped ends stiffen a string by 2 e + (4 + pi^2 / 2) e^2, for e = sqrt(E I / N) / L.
    run = ledg.run(file=EXAMPLES / "mems_beam.prm").runs[0]
    e = (250e9 * 100e-9**2 / 12 / 800e6) ** 0.5 / 50e-6
    string = (800e6 / 3100) ** 0.5 / 100e-6
    assert run["frequencies_hz"][0] == pytest.approx(string * (1 + 2 * e + 8.93 * e**2), rel=1e-4)


@pytest.mark.parametrize("name", ["soundboard", "bridge", "circuit_board", "mems_beam", "guitar", "diaphragm",
                                  "panel"])
def test_examples_run_without_warnings(ledg, name):
    assert ledg.run(file=EXAMPLES / f"{name}.prm").runs[0]["warnings"] == []


SHEET = ("Equation/Model = von karman | Material/Thickness = 1 + x/4 | Material/Mass density = 1"
         "| Material/Young modulus = 11 | Mesh/Cells = 4 | Mesh/Upper corner = 1, 0.8"
         "| Boundary/Conditions = top: free"
         "| Equation/Forcing = 3000*x | Output/Probes = 0.5, 0.7 | Time/End time = 0.04 | Time/Step = 0.001"
         "| Output/Frames = 1 |")


@pytest.mark.parametrize("settings", [
    "Analysis = static | Boundary/Held in plane = left | Boundary/Traction = right: -90, 3",
    "Analysis = modes | Modes/About = equilibrium", "Time/Method = conserving",
    "Time/Method = modal | Modes/Count = 30"])
def test_large_deflections_on_one_and_two_ranks(ledg, settings):
    one, two = (ledg.run(SHEET + settings, ranks=n, out=f"on{n}").runs[0] for n in (1, 2))
    # The modes' coupling has single precision.
    assert numbers(two) == pytest.approx(numbers(one), rel=1e-4 if "modal" in settings else 1e-7, abs=1e-9)


def test_a_long_modal_run_resumes_from_a_small_checkpoint(ledg):
    def steps(n):
        return (SHEET + "Time/Method = modal | Equation/Forcing = 3000*x*(t < 0.01) | Time/Step = 1e-5"
                f"| Time/End time = {n}e-5 | Output/Samples = {n}")

    whole = ledg.run(steps(20000), out="whole")
    half = ledg.run(steps(10000))
    assert (half.path / "checkpoint.ledg").stat().st_size < 30000
    resumed = ledg.run(steps(20000), "--resume")
    assert len(resumed.history) == 20001 and resumed.history[-1]["stretching"] > 0
    assert resumed.history[-1] == pytest.approx(whole.history[-1], rel=1e-4)
    (half.path / "history.csv").write_text("my notes")
    assert "starts afresh" in ledg.run(steps(21000), "--resume").stderr
    assert [file.read_text() for file in half.path.glob("previous/*/history.csv")] == ["my notes"]
