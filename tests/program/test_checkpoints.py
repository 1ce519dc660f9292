import json
import os
import resource
import shutil
import signal
import time
from operator import itemgetter

import pytest
from conftest import PATIENCE, ROOT, Output, numbers

PROBLEM = ("Equation/Nonlinearity = u^3 | Equation/Forcing = x*cos(300*t) | Initial conditions/Velocity = x"
           "| Mesh/Cells = 3 | Time/Step = 5e-5 |")
HALF = "| Time/End time = 0.002 | Output/Frames = 2 | Output/Samples = 4"
WHOLE = "| Time/End time = 0.004 | Output/Frames = 4 | Output/Samples = 8"
LONG = PROBLEM + ("Mesh/Cells = 12 | Time/Step = auto | Time/End time = 0.2 | Output/Probes = 0.3, 0.4"
                  "| Output/Samples = 50 | Output/Frames = 5 |")


def wait_for(condition, process):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "the run hangs"
        assert process.poll() is None, "the run ended too soon: " + process.stderr.read()
        time.sleep(0.002)


def files_of(output):
    """The results, without what depends on the clock."""
    files = {file.name: file.read_bytes() for file in output.path.iterdir()
             if file.suffix in (".csv", ".vtu")}
    return files, output.frames


@pytest.mark.parametrize("settings, ranks", [
    ("Dimension = 1 | Output/Probes = 0.3", (1, 2)),
    ("Output/Probes = 0.3, 0.4", (2, 1)),
    ("Dimension = 3 | Discretization/Degree = 2 | Mesh/Cells = 1 | Mesh/Refinements = 1", (1, 2)),
    ("Time/Method = implicit | Mesh/Shape = disc | Mesh/Refinements = 1 | Equation/Model = kirchhoff",
     (2, 1)),
    ("Time/Method = conserving", (1, 1)),
    ("Time/Method = rk_classic_fourth_order | Convergence/Cells = 2, 3", (1, 1)),
])
def test_resume_to_a_later_time(ledg, settings, ranks):
    unbroken = ledg.run(PROBLEM + settings + WHOLE, out="unbroken")
    ledg.run(PROBLEM + settings + HALF, ranks=ranks[0])
    resumed = ledg.run(PROBLEM + settings + WHOLE, "--resume", ranks=ranks[1])
    assert "at step 40" in resumed.stdout
    for ours, theirs in zip(resumed.runs, unbroken.runs, strict=True):
        assert numbers(ours) == pytest.approx(numbers(theirs), rel=1e-9) and ours["steps"] == 80
    for ours, theirs in zip(resumed.history, unbroken.history, strict=True):
        assert ours == pytest.approx(theirs, rel=1e-8)
    assert [t for t, _ in resumed.frames] == pytest.approx([t for t, _ in unbroken.frames])
    assert all((resumed.path / file).exists() for _, file in resumed.frames)


def test_signals_and_kill_lose_nothing(ledg):
    unbroken = ledg.run(LONG, out="unbroken")
    checkpoint = ledg.folder / "output" / "checkpoint.ledg"

    for flags, number in (((), signal.SIGINT), (("--resume",), signal.SIGTERM)):
        rows = len(Output(checkpoint.parent).history) if flags else 0
        process = ledg.start(LONG, *flags)
        history = checkpoint.parent / "history.csv"
        wait_for(lambda: history.exists() and history.read_text().count("\n") > rows + 3, process)
        process.send_signal(number)
        assert "--resume" in process.communicate(timeout=PATIENCE)[1]
        assert process.returncode == 1 and checkpoint.exists()

    # This run writes a checkpoint after every step, so the kill is likely to hit one.
    process = ledg.start(LONG + "Output/Checkpoint interval = 1e-9", "--resume")
    wait_for(checkpoint.with_name("checkpoint.ledg.partial").exists, process)
    process.kill()
    process.communicate()

    resumed = ledg.run(LONG, "--resume")
    assert numbers(resumed.runs[0]) == numbers(unbroken.runs[0])
    assert files_of(resumed) == files_of(unbroken)


def test_a_signal_to_one_rank_stops_both(ledg):
    process = ledg.start(LONG + "Time/End time = 100", ranks=2)
    wait_for((ledg.folder / "output" / "history.csv").exists, process)
    assert "another run" in ledg.refusal(LONG)
    with open(f"/proc/{process.pid}/task/{process.pid}/children") as file:
        os.kill(int(file.read().split()[-1]), signal.SIGTERM)
    assert "--resume" in process.communicate(timeout=PATIENCE)[1]
    assert (ledg.folder / "output" / "checkpoint.ledg").exists()


def test_a_failed_write_keeps_the_last_checkpoint(ledg):
    settings = PROBLEM + "Mesh/Cells = 250 | Time/Step = 1e-9 | Output/Frames = 0 | Output/Samples = 1 |"
    checkpoint = ledg.run(settings + "Time/End time = 1e-9").path / "checkpoint.ledg"
    good = checkpoint.read_bytes()

    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(good) // 2,) * 2)

    failed = ledg.run(settings + "Time/End time = 2e-9", "--resume", status=1, preexec_fn=fill_the_disk)
    assert "Cannot write" in failed.stderr and "checkpoint.ledg" in failed.stderr
    assert checkpoint.read_bytes() == good and not list(failed.path.glob("*.partial"))


def test_damaged_and_foreign_checkpoints_are_refused(ledg):
    settings = PROBLEM + "Constants = a = 2 | Equation/Density = a" + HALF + "|"
    assert "no checkpoint" in ledg.refusal(settings, "--resume")
    output = ledg.run(settings)
    before = files_of(output)
    for change, cause in (("Constants = a = 3", "Equation/Density"), ("Mesh/Cells = 4", "Mesh/Cells"),
                          ("Equation/Nonlinearity = u^5", "Equation/Nonlinearity"),
                          ("Time/End time = 0.001", "Time/End time")):
        message = ledg.refusal(settings + change, "--resume")
        assert cause in message and "checkpoint.ledg" in message
    ledg.run(settings + "Constants = | Equation/Density = 1+1 | Equation/Nonlinearity = u**3", "--resume")

    checkpoint = output.path / "checkpoint.ledg"
    good = checkpoint.read_bytes()
    flipped = good[:-99] + bytes([good[-99] ^ 1]) + good[-98:]
    for bad in (b"", good[:-1], flipped, good.replace(b"checkpoint 1", b"checkpoint 9", 1)):
        checkpoint.write_bytes(bad)
        message = ledg.refusal(settings, "--resume")
        assert "checkpoint.ledg" in message and "damaged" in message
    assert files_of(output) == before


def test_a_new_run_sets_the_old_one_aside(ledg):
    old = ledg.run(PROBLEM + WHOLE)
    before, checkpoint = files_of(old), (old.path / "checkpoint.ledg").read_bytes()
    ledg.write("output/notes.txt", "mine")
    ledg.refusal(PROBLEM + "Output/Probes = 9, 9")
    assert files_of(old) == before

    new = ledg.run(PROBLEM + HALF)
    kept = Output(new.path / "previous" / "1")
    assert "previous/1" in new.stderr and (new.path / "notes.txt").exists()
    assert files_of(kept) == before and (kept.path / "checkpoint.ledg").read_bytes() == checkpoint
    assert sorted(file.name for file in new.path.glob("*.vtu")) == [file for _, file in new.frames]


def test_a_stored_checkpoint_of_format_1_resumes(ledg):
    stored = ROOT / "tests" / "program" / "format_1"
    shutil.copytree(stored, ledg.folder / "output")
    header = json.loads((stored / "checkpoint.ledg").read_bytes().split(b"\n")[1])
    last = dict(zip(*(line.split(",") for line in itemgetter(0, -1)(header["history"].splitlines()))))
    same = ledg.run("", "--resume", file=stored / "plate.prm")
    assert "at step 10" in same.stdout and (same.path / "history.csv").read_text() == header["history"]
    assert same.runs[0]["probes"] == pytest.approx([float(last["probe_0"])], rel=1e-13)

    # Steps this large damp all motion, and leave only what a built-in stress holds.
    rest = ledg.run("Time/End time = 100.1 | Time/Step = 10", "--resume", file=stored / "plate.prm")
    assert abs(rest.runs[0]["probes"][0]) < 1e-12 and rest.history[-1].keys() == last.keys()


def test_a_checkpoint_with_dissipation_on_a_loaded_edge_resumes(ledg):
    stored = ROOT / "tests" / "program" / "damped_edge"
    shutil.copytree(stored, ledg.folder / "output")
    resumed = ledg.run("Time/End time = 0.8", "--resume", file=stored / "beam.prm")
    assert "'right' was free (dissipation 0.1) up to the checkpoint" in resumed.stderr
    probes = resumed.runs[0]["probes"]
    whole = ledg.run("Time/End time = 0.8", file=stored / "beam.prm")
    assert probes == pytest.approx(whole.runs[0]["probes"], rel=1e-6)


def test_a_checkpoint_with_the_cells_of_grid_in_resumes(ledg):
    stored = ROOT / "tests" / "program" / "old_cells"
    shutil.copytree(stored, ledg.folder / "output")
    for end_time in (0.02, 0.03):
        resumed = ledg.run(f"Time/End time = {end_time}", "--resume", file=stored / "plate.prm").runs[0]
    whole = ledg.run("Time/End time = 0.03", file=stored / "plate.prm").runs[0]
    assert resumed["probes"] == pytest.approx(whole["probes"], rel=1e-9) and whole["probes"][0] > 0


def test_chosen_cells_do_not_reach_another_problem(ledg):
    problem = "Discretization/Accuracy = 0.1 | Equation/Forcing = x > 0.3 | Time/End time = 0.01 |"
    ledg.run(problem + "Dimension = 1")
    for other in ("Dimension = 2", "Dimension = 2 | Mesh/Shape = disc"):
        assert "belongs to a different problem" in ledg.refusal(problem + other, "--resume")
