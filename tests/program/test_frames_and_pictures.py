"""Python sees every frame whole, and the pictures show what happened."""
import sys

import ledg as package
import matplotlib.pyplot as plt
import numpy as np
import pytest
from conftest import call

plt.switch_backend("Agg")
pytestmark = pytest.mark.filterwarnings("ignore::ledg.LedgWarning")
AT_START = {"Time/End time": 0, "Discretization/Accuracy": "none", "Boundary/Default": "free"}


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    plt.close("all")


def pixels_of(figure, axes):
    """From the top left."""
    figure.canvas.draw()
    image = np.asarray(figure.canvas.buffer_rgba())[..., :3] / 255
    left, bottom, right, top = axes.get_window_extent().extents.round().astype(int)
    return image[len(image) - top + 2:len(image) - bottom - 2, left + 2:right - 2]


@pytest.mark.parametrize("ranks, high_order, n_cells",
                         [(1, True, 90**2), (2, True, 90**2), (1, False, 270**2)])
def test_a_frame_of_several_pieces(ranks, high_order, n_cells):
    frame = package.run(None, AT_START | {"Mesh/Cells": 90, "Initial conditions/Velocity": "x + y^2",
                                          "Output/High order cells": high_order}, ranks=ranks).frames[0]
    points, values, triangles = frame.surface("v")
    assert len(frame.cells) == n_cells and values == pytest.approx(points[:, 0] + points[:, 1]**2, abs=1e-5)
    a, b = (points[triangles[:, i]] - points[triangles[:, 0]] for i in (1, 2))
    assert np.abs(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]).sum() / 2 == pytest.approx(1)


def test_the_picture_of_a_large_mesh_is_whole():
    figure = package.run(None, {"Analysis": "modes", "Modes/Count": 1, "Mesh/Cells": 60,
                                "Boundary/Default": "hinged", "Discretization/Accuracy": "none"}).plot()
    darkness = 1 - pixels_of(figure, figure.axes[0])[..., 1]
    assert darkness.max() > 0.9 and np.abs(darkness - darkness[::-1, ::-1]).max() < 0.05


def test_a_nodal_line_between_cells_is_drawn_once():
    figure = package.run(None, {"Analysis": "modes", "Modes/Count": 2, "Mesh/Upper corner": [2, 1],
                                "Mesh/Cells": 8}).plot()
    second = figure.axes[1].lines[0].get_xydata().reshape(-1, 3, 2)[:, :2]
    inner = second[np.abs(second - [1, 0.5]).max(axis=1)[:, 1] < 0.45]
    inner = inner[np.abs(inner[:, :, 0] - 1).max(axis=1) < 0.9]
    assert np.abs(inner[:, :, 0] - 1).max() < 1e-4 and len(figure.axes[0].lines) == 1
    assert np.abs(np.diff(inner[:, :, 1])).sum() == pytest.approx(0.9, abs=0.05)


def test_a_damaged_frame_raises_a_value_error():
    result = package.run(None, AT_START)
    path = result.frames.paths[0]
    text = path.read_text()
    for damaged in ("", text[:len(text) // 2], text.replace("==eA", "==AA"), text.replace("Cells>", "C>")):
        path.write_text(damaged)
        with pytest.raises(ValueError, match="solution-0000.vtu is damaged"):
            package.load().frames[0]


def test_the_pictures_need_no_import_of_their_own():
    call(sys.executable, "-c", "import ledg, sys; assert 'matplotlib' not in sys.modules\n"
                               "ledg.pictures.plot_mesh, ledg.pictures.animate")


def test_the_pictures_of_a_short_blow():
    # Its lowest tone is at 143 Hz, and the largest u comes long before the first frame.
    result = package.run(None, {
        "Dimension": 1, "Boundary/Default": "hinged", "Equation/Foundation stiffness": 0,
        "Equation/Bending stiffness": "(286/pi)^2", "Points/Forces": "0.3: t < 1e-3", "Time/Method": "modal",
        "Modes/Count": 3, "Modes/Damping ratio": 0.01, "Time/End time": 0.5, "Output/Samples": 22050,
        "Output/Probes": 0.4, "Discretization/Accuracy": "none"})
    figure = result.plot("spectrogram")
    column = pixels_of(figure, figure.axes[0]).sum(axis=2)[::-1, 200]
    hertz = np.geomspace(*figure.axes[0].get_ylim(), len(column))
    assert hertz[column.argmax()] == pytest.approx(143, rel=0.06)

    figure = result.plot("forces")
    assert np.abs(figure.axes[0].lines[-1].get_ydata()).max() > 1e-3
    assert "That comes at t = 0.002" in figure.texts[0].get_text()
    assert all(np.any(line.get_ydata()) for line in result.plot("shape").axes[0].lines)


def test_a_warped_plate_shows_its_upper_side():
    figure = package.run(None, {"Analysis": "static", "Equation/Forcing": 1}).plot("shape")
    red, _, blue = np.moveaxis(pixels_of(figure, figure.axes[0]), 2, 0)
    rows = np.nonzero(red - blue > 0.4)[0]
    assert len(rows) > 500 and rows.mean() < len(red) / 2


def test_the_numbers_of_edges_are_readable(tmp_path):
    (tmp_path / "a.geo").write_text(
        'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 100, 60, 1};\n'
        "For i In {2:9}\n Disk(i) = {2*i, 3, 0, 0.5};\nEndFor\n"
        "BooleanDifference{Surface{1}; Delete;}{Surface{2:9}; Delete;}\n")
    mesh = package.validate(None, {"Analysis": "modes", "Mesh/Shape": "file", "Mesh/File": "a.geo"})
    figure = package.pictures.plot_mesh(mesh)
    figure.canvas.draw()
    labels = figure.axes[0].texts
    assert sorted(label.get_text() for label in labels) == sorted(edge["name"] for edge in mesh["edges"])
    boxes = [label.get_window_extent() for label in labels]
    assert len(boxes) == 16 and all(box.count_overlaps(boxes) == 1 for box in boxes)
