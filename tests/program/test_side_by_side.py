"""Runs keep out of the temporary folder that Open MPI shares among jobs: see source/base/lone_start.h."""
import os
import socket
import tempfile

import ledg as package
import pytest
from conftest import ROOT

PLATE = {"Analysis": "modes", "Modes/Count": 1, "Discretization/Degree": 5,
         "Equation/Foundation stiffness": 0}


@pytest.fixture(autouse=True)
def without_the_shared_folder(tmp_path, monkeypatch):
    """Puts a file in its place, so that a job that needs it fails always, and not just now and then."""
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    obstacle = temporary / f"ompi.{socket.gethostname().split('.')[0]}.{os.getuid()}"
    obstacle.touch()
    monkeypatch.setenv("TMPDIR", str(temporary))
    monkeypatch.setattr(tempfile, "tempdir", None)
    monkeypatch.delenv("OMPI_MCA_ess_singleton_isolated", raising=False)
    yield
    assert list(temporary.iterdir()) == [obstacle]


def test_the_program_and_its_gmsh(ledg):
    mesh, _ = ledg.mesh(ROOT / "tests" / "meshes" / "ellipse.geo")
    assert {edge["name"] for edge in mesh["edges"]} == {"rim"}


def test_a_refused_run_leaves_nothing(ledg):
    assert "Equation/Density" in ledg.refusal("Equation/Density = -1")


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_sweep(ranks, tmp_path):
    results = package.sweep(None, {"Equation/Density": [1, 4]}, PLATE,
                            directory=tmp_path / "sweep", jobs=2, ranks=ranks)
    assert not results.failures
    assert results[0].frequencies == pytest.approx(2 * results[1].frequencies)


def test_a_run_goes_on_if_the_temporary_folder_is_gone(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path / "gone"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    assert len(package.run(None, PLATE, directory=tmp_path / "output").frequencies) == 1
