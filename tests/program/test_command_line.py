import re

import pytest
from conftest import BUILD, ROOT, call, numbers

EXAMPLES = ROOT / "parameters" / "examples"


def test_example_five(ledg):
    output = ledg.run(file=ROOT / "parameters/paper/example_five.prm")
    assert output.runs[0]["errors"]["u"] == pytest.approx(1.0192e-5, rel=2e-3)
    for part in ("L2 errors", "SIMD lanes", "1 MPI rank", "left: periodic", "f = u^3"):
        assert part in output.stdout
    assert "\r" not in output.stdout and output.stderr == ""
    assert [time for time, _ in output.frames] == pytest.approx([i / 20 for i in range(21)])
    assert [row["time"] for row in output.history] == pytest.approx([i / 200 for i in range(201)])
    last = output.history[-1]
    assert last["energy"] == output.runs[0]["energy"]["final"]
    parts = ("kinetic", "bending", "springs", "foundation", "nonlinear")
    assert last["energy"] == pytest.approx(sum(last[part] for part in parts), rel=1e-14)


def test_defaults_are_a_valid_file(ledg):
    output = ledg.run("", "--validate", file=ledg.write("all.prm", call(BUILD / "ledg", "--defaults")))
    assert "valid" in output.stdout and output.stderr == "" and not output.path.exists()


def test_help_version_and_wrong_options(ledg):
    assert "--resume" in call(BUILD / "ledg", "--help")
    assert re.fullmatch(r"ledg \d+\.\d+\.\d+\n", call(BUILD / "ledg", "--version"))
    assert "--resum" in ledg.refusal("", "--resum")
    assert "missing.prm" in ledg.refusal(file="missing.prm")


def test_the_parameter_reference_is_current():
    assert (ROOT / "doc/parameters.md").read_text() == call(BUILD / "ledg", "--reference"), \
        "run: build/ledg --reference > doc/parameters.md"


def test_saved_parameters_give_the_same_result(ledg):
    first = ledg.run("Discretization/Degree = 3", file=EXAMPLES / "bracket.prm", out="a #1")
    again = ledg.run(file=first.path / "parameters.prm", out="b")
    assert numbers(again.runs[0]) == numbers(first.runs[0])
    assert r"a \#1" in (first.path / "parameters.prm").read_text()


def test_convergence_study(ledg):
    output = ledg.run("Convergence/Cells = 10, 20 | Convergence/Degrees = 1, 3",
                      file=ROOT / "parameters/paper/ex1_alternating.prm")
    assert [(run["degree"], run["cells"], run["unknowns"]) for run in output.runs] == \
        [(1, 10, 20), (1, 20, 40), (3, 10, 40), (3, 20, 80)]
    assert re.search(r"1.8687e-05 +4.01", output.stdout)
    assert (output.path / "convergence.txt").read_text() in output.stdout


def test_blow_up_keeps_its_output(ledg):
    output = ledg.run(file=EXAMPLES / "blow_up.prm", status=1)
    end = float(re.search(r"blows up at about t = ([\d.]+)", output.stderr)[1])
    assert end - 0.005 <= output.history[-1]["time"] <= end
    assert all((output.path / file).exists() for _, file in output.frames) and len(output.frames) > 20


def test_too_large_a_step(ledg):
    output = ledg.run("Time/Step = 0.01", status=1)
    assert "t = 0" in output.stderr and "too large" in output.stderr and len(output.history) == 1


def test_a_plate_that_nothing_moves_is_pointed_out(ledg):
    assert "Nothing will move" in ledg.run("", "--validate").stdout
    for cause in ("Equation/Forcing = t", "Equation/Nonlinearity = u + 1", "Initial conditions/Velocity = x"):
        assert "Nothing will move" not in ledg.run(cause, "--validate").stdout


def test_a_long_explicit_run_mentions_implicit(ledg):
    assert "implicit" in ledg.run("Time/End time = 100 | Mesh/Cells = 16", "--validate").stdout


@pytest.mark.parametrize("settings, warning", [
    ("Boundary/Conditions = top: free", "kirchhoff"),
    ("Mesh/Shape = disc | Boundary/Default = hinged", "kirchhoff"),
    ("Initial conditions/Displacement = sin(pi*x)*sin(pi*y)", "not 0 where a support fixes it"),
    ("Discretization/Alpha = 0.5", "no effect without Flux = custom"),
    ("Mesh/Upper corner = 1,5", "two numbers"),
])
def test_warnings(ledg, settings, warning):
    assert warning in ledg.run(settings, "--validate").stderr


@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*.prm")), ids=lambda file: file.stem)
def test_examples_need_no_warning(ledg, file):
    assert "Warning" not in ledg.run("Output/Frames = 0", file=file,
                                     status=int(file.stem == "blow_up")).stderr


@pytest.mark.parametrize("file", sorted(ROOT.glob("parameters/paper/*.prm")), ids=lambda file: file.stem)
def test_the_papers_files_need_no_warning(ledg, file):
    assert ledg.run("", "--validate", file=file).stderr == ""


@pytest.mark.parametrize("target", ["1e-4", "1e-6"])
def test_race_settings_reach_their_error(ledg, target):
    output = ledg.run(file=ROOT / f"parameters/benchmarks/race_{target}.prm")
    assert output.runs[0]["errors"]["u"] < float(target)
