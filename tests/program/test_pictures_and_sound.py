import json
import math
import sys
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, call
from matplotlib.image import imread
from scipy.io import wavfile

POINT = [0.37, 0.61, 0.23]


def paraview(jobs):
    text = call("pvpython", Path(__file__).with_name("read_with_paraview.py"),
                json.dumps([[str(output.path / "solution.pvd"), point] for output, point in jobs]))
    return json.loads(text.split("RESULT")[1].splitlines()[0])


def test_paraview_reads_times_and_values(ledg):
    # u = cos(x) cos(2y) cos(3z) (1 + t), as far as the dimension goes.
    cases = [(1, 1, "true", "vtkLine"), (1, 2, "true", "vtkLine"),
             (2, 1, "true", "vtkLagrangeQuadrilateral"), (2, 2, "true", "vtkLagrangeQuadrilateral"),
             (3, 1, "true", "vtkLagrangeHexahedron"), (3, 2, "true", "vtkLagrangeHexahedron"),
             (2, 2, "false", "vtkQuad"), (3, 1, "false", "vtkHexahedron")]
    jobs = []
    for dim, ranks, high_order, _ in cases:
        shape = "*".join(["cos(x)", "cos(2*y)", "cos(3*z)"][:dim])
        output = ledg.run(f"Dimension = {dim} | Mesh/Upper corner = {', '.join(['pi', 'pi/2', 'pi/3'][:dim])}"
                          "| Boundary/Default = guided | Discretization/Degree = 5 | Mesh/Cells = 3"
                          f"| Exact solution/Displacement = {shape}*(1 + t) | Equation/Forcing = manufactured"
                          "| Time/End time = 0.002 | Time/Step = 1e-5 "
                          "| Output/Frames = 2 | Output/Samples = 1"
                          f"| Output/High order cells = {high_order}", ranks=ranks, out=str(len(jobs)))
        jobs.append((output, POINT[:dim] + [0] * (3 - dim)))

    for (dim, _, _, cell), seen in zip(cases, paraview(jobs), strict=True):
        shape = math.prod(math.cos((d + 1) * POINT[d]) for d in range(dim))
        tolerance = 1e-4 if "Lagrange" in cell else 2e-2
        assert seen["times"] == pytest.approx([0, 0.001, 0.002]) and seen["cell"] == cell
        assert seen["values"]["u"] == pytest.approx(1.002 * shape, rel=tolerance)
        assert seen["values"]["v"] == pytest.approx(shape, rel=2e-2)
        assert seen["values"]["w"] == pytest.approx(-[1, 5, 14][dim - 1] * 1.002 * shape, rel=2e-2)


def test_paraview_reads_moments_and_files_in_pieces(ledg):
    # A clamped disc under the load p has M_r, M_θ = p/16 (1 + ν - (3 + ν, 1 + 3ν) r²).
    disc = ledg.run("Analysis = static | Mesh/Shape = disc | Mesh/Refinements = 3 | Discretization/Degree = 4"
                    "| Equation/Model = kirchhoff | Equation/Forcing = 16 | Equation/Bending stiffness = 5"
                    "| Equation/Foundation stiffness = 0", ranks=2, out="disc")
    large = ledg.run("Mesh/Cells = 100 | Time/End time = 0 | Initial conditions/Velocity = x + y^2",
                     out="large")
    lonely = ledg.run("Mesh/Cells = 1 | Time/End time = 0 | Initial conditions/Velocity = x", ranks=2)
    seen = paraview([(disc, [0.3, 0.4, 0]), (large, [0.955, 0.955, 0]), (lonely, [0.2, 0.2, 0])])

    radial, hoop = 1.3 - 3.3 / 4, 1.3 - 1.9 / 4
    expected = [0.36 * radial + 0.64 * hoop, 0.64 * radial + 0.36 * hoop, 0.48 * (radial - hoop)]
    assert [seen[0]["values"][name] for name in ("Mxx", "Myy", "Mxy")] == pytest.approx(expected, rel=1e-3)
    assert seen[1]["cells"] == 10000 and seen[1]["values"]["v"] == pytest.approx(0.955 * 1.955, rel=1e-5)
    assert seen[2]["cells"] == 1 and seen[2]["values"]["v"] == pytest.approx(0.2, rel=1e-5)
    call(sys.executable, "-m", "ledg.plot_command", lonely.path)


@pytest.mark.parametrize("settings, ranks, pictures", [
    ("Dimension = 1 | Exact solution/Displacement = sin(pi*x)*cos(t) | Equation/Forcing = manufactured"
     "| Convergence/Cells = 2, 4 | Output/Probes = 0.5", 1,
     {"shape", "forces", "history", "convergence", "mesh"}),
    ("Analysis = modes | Modes/Count = 2 | Mesh/Shape = disc", 2, {"modes", "mesh"}),
    ("Analysis = static | Equation/Forcing = 1 | Output/High order cells = false", 1, {"shape", "mesh"}),
    ("Analysis = buckling | Equation/Tension = -1", 1, {"buckling", "mesh"}),
    ("Analysis = harmonic | Harmonic/Frequencies = 1 to 9 | Equation/Forcing = 1 | Output/Probes = 0.3, 0.4",
     1, {"response", "shape", "mesh"}),
    ("Analysis = static | Equation/Model = von karman | Material/Thickness = 1 | Material/Young modulus = 9"
     "| Points/Forces = 0.5, 0.5: 99 | Mesh/Cells = 4", 1, {"shape", "forces", "path", "mesh"}),
    ("Analysis = static | Equation/Forcing = 1 | Dimension = 3 | Mesh/Cells = 2", 1, {"shape"}),
])
def test_plots(ledg, settings, ranks, pictures):
    output = ledg.run("Boundary/Default = hinged |" + settings, ranks=ranks)
    call(sys.executable, "-m", "ledg.plot_command", output.path)
    files = list(output.path.glob("*.png"))
    assert {file.stem for file in files} == {f"ledg-{name}" for name in pictures}
    for file in files:
        coloured = np.ptp(imread(file)[..., :3], axis=-1) > 0.1
        assert coloured.mean() > 1e-3


def test_the_cantilever_sounds_at_its_frequency(ledg):
    output = ledg.run("Time/End time = 0.1 | Output/Samples = 2000 | Output/Frames = 0",
                      file=ROOT / "parameters/examples/plucked_cantilever.prm")
    call(sys.executable, "-m", "ledg.sound", output.path)
    rate, audio = wavfile.read(output.path / "ledg-probe_0.wav")
    assert (rate, len(audio), audio.dtype) == (44100, 4410, np.int16)
    hertz = 1.87510407**2 / (2 * math.pi * 0.08**2) * math.sqrt(205e9 * 0.002**2 / (12 * 7850))
    assert np.abs(np.fft.rfft(audio, rate)).argmax() == pytest.approx(hertz, abs=1)
