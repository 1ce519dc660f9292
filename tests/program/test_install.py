import os
import re
import sys

from conftest import BUILD, ROOT, call

PROJECT = ROOT / "doc" / "own_program"


def test_an_outside_project_builds_against_the_installed_package(tmp_path):
    prefix = tmp_path / "prefix"
    call("cmake", "--install", BUILD, "--prefix", prefix)
    example = prefix / "share/ledg/parameters/examples/bracket.prm"
    assert "valid" in call(prefix / "bin/ledg", example, "--validate", cwd=tmp_path)
    assert "--probe" in call(prefix / "bin/ledg-sound", "--help")

    script = "import ledg, sys; print(ledg.running.program(), ledg.run(sys.argv[1]).probes)"
    assert str(prefix) in call(sys.executable, "-c", script, example, cwd=tmp_path,
                               env={**os.environ, "PYTHONPATH": str(prefix / "lib/python3/dist-packages")})

    call("cmake", "-S", PROJECT, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", tmp_path / "build")
    text = call(tmp_path / "build/own_program", cwd=tmp_path)
    assert "f = sin(u)" in text and "flux leaky" in text and "the program's own" in text
    start, end = map(float, re.search(r"Energy +(\S+) at the start, (\S+) at the end", text).groups())
    probe, own = (float(re.search(rf"{start} (\S+)", text)[1]) for start in ("Probe 0 +u =", "there, u is"))
    assert 0.5 * start < end < start and abs(own / probe - 1) < 1e-5


def test_the_manual_shows_that_project():
    manual = (ROOT / "doc/extending.md").read_text()
    assert all(file.read_text() in manual for file in PROJECT.iterdir())
