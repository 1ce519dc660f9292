"""Results as Matplotlib figures."""
from functools import partial
from typing import Any, Callable

from ..stored_run import StoredRun
from .curves import plot_convergence, plot_history, plot_path, plot_response, plot_spectrogram
from .mesh import plot_mesh
from .shapes import animate, plot_forces, plot_modes, plot_shapes

__all__ = ["animate", "painters_of", "plot_mesh"]

# A history with more rows than this was sampled to be heard.
SOUND_SAMPLES = 4000


def painters_of(result: StoredRun) -> dict[str, Callable[[], Any]]:
    """A function for each picture that applies, by name, with the one that tells most first."""
    n_samples = len(result.history.get("time", []))
    has_shapes = bool(result.modes or result.buckling)
    has_forces = bool(result.frames) and not has_shapes and "Mxx" in result.frames[-1].fields
    choices: list[tuple[str, Any, Callable[[StoredRun], Any]]] = [
        ("response", result.response, plot_response),
        ("buckling" if result.buckling else "modes", result.frames and has_shapes, plot_modes),
        ("shape", result.frames and not has_shapes, plot_shapes),
        ("forces", has_forces, plot_forces),
        ("path", result.path, plot_path),
        ("history", n_samples > 1, plot_history),
        ("spectrogram", n_samples > SOUND_SAMPLES and "probe_0" in result.history, plot_spectrogram),
        ("convergence", len(result.runs) > 1 and result.errors, plot_convergence),
        ("mesh", result.mesh.get("edges"), lambda result: plot_mesh(result.mesh))]
    return {name: partial(paint, result) for name, applies, paint in choices if applies}
