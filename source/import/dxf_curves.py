"""Reads a DXF drawing with ezdxf, and writes its curves as JSON. The library holds this text, and runs it.

Arguments: the file to write, and the drawing. Each of the "curves" has a "layer", and "pieces" that are the
control points of Bézier curves. "unit" is the drawing's $INSUNITS. "annotations" and "omitted" count what is
left out, by kind: what cannot be part of an outline, and what might have been.
"""
import io
import json
import logging
import math
import sys
from collections import Counter
from functools import partial
from typing import Any, Callable, Iterable, Iterator, NamedTuple

# Nothing is imported from the user's folder.
sys.path = [folder for folder in sys.path if folder]
try:
    import ezdxf
    import numpy as np
    from ezdxf import recover
    from ezdxf.audit import AuditError
    from ezdxf.math import Matrix44, Vec3, fit_points_to_cad_cv
except ImportError:
    sys.exit(3)

Array = Any
# A point as a function of a parameter, and the parameters between which it is smooth.
Curve = tuple[Callable[[float], Any], list[float]]

ANNOTATIONS = {"TEXT", "MTEXT", "ATTDEF", "ATTRIB", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER",
               "MLEADER", "TOLERANCE", "POINT", "HATCH", "SOLID", "XLINE", "RAY", "IMAGE", "WIPEOUT",
               "VIEWPORT", "ACAD_TABLE", "OLE2FRAME"}
MOST_ENTITIES = 200_000

# A piece of this degree and turn is within 1e-10 of a circle, which has seven of them.
DEGREE = 7
MOST_TURN = math.radians(52)
NODES = (1 - np.cos(np.pi * np.arange(DEGREE + 1) / DEGREE)) / 2


class Refusal(Exception):
    """Its text is for the user."""


def bernstein(parameters: Array) -> Array:
    return np.array([[math.comb(DEGREE, k) * s**k * (1 - s)**(DEGREE - k) for k in range(DEGREE + 1)]
                     for s in parameters])


TO_CONTROL_POINTS = np.linalg.inv(bernstein(NODES))
CHECKS = np.array([0.3, 0.5, 0.7])


def pieces_of(point: Callable[[float], Any], start: float, end: float, depth: int = 0) -> list[Array]:
    """Interpolates a smooth stretch, in parts that are accurate and turn little."""
    def sample(shares: Array) -> Array:
        return np.array([point(start + float(share) * (end - start)).xyz for share in shares])

    points = sample(NODES)
    origin = points[0]
    control = TO_CONTROL_POINTS @ (points - origin)
    steps = np.diff(points, axis=0)
    length = np.linalg.norm(steps, axis=1).sum()
    noise = 1e-9 * length + 1e-13 * np.abs(origin).max()
    if np.linalg.norm(np.cross(control, control[-1]), axis=1).max() <= noise * np.linalg.norm(control[-1]):
        if length <= np.linalg.norm(control[-1]) + noise:
            return [points[[0, -1]]]
    turn = np.arctan2(np.linalg.norm(np.cross(steps[:-1], steps[1:]), axis=1),
                      (steps[:-1] * steps[1:]).sum(axis=1)).sum() / (1 - NODES[1])
    is_accurate = np.abs(bernstein(CHECKS) @ control + origin - sample(CHECKS)).max() <= noise
    n_parts = max(math.ceil(turn / MOST_TURN), 1 if is_accurate else 2)
    if n_parts == 1 or depth == 5:
        return [control + origin]
    ends = np.linspace(start, end, n_parts + 1).tolist()
    return [piece for a, b in zip(ends, ends[1:]) for piece in pieces_of(point, a, b, depth + 1)]


def transformed(matrix: Any, point: Callable[[float], Any], parameter: float) -> Any:
    return matrix.transform(point(parameter))


def conic(centre: Any, first: Any, second: Any, start: float, end: float) -> Curve:
    """An arc of an ellipse with two conjugate radii."""
    sweep = (end - start) % math.tau
    is_whole = min(sweep, math.tau - sweep) < 1e-9 and abs(end - start) > 1
    return (lambda t: centre + first * math.cos(t) + second * math.sin(t),
            [start, start + (math.tau if is_whole else sweep)])


def segment(start: Any, end: Any, bulge: float = 0, normal: Any = (0, 0, 1)) -> Curve:
    """A bulge is the tangent of a quarter of the arc's angle."""
    if abs(bulge) < 1e-7:
        return partial(start.lerp, end), [0, 1]
    half, angle = (end - start) / 2, 2 * math.atan(bulge)
    left = Vec3(normal).normalize().cross(half)
    return (lambda t: start + half + (half * math.sin(t) - left * (math.cos(t) - math.cos(angle)))
            / math.sin(angle), [-angle, angle])


def polyline_curves(entity: Any) -> list[Curve]:
    ocs = entity.ocs()
    if entity.dxftype() == "LWPOLYLINE":
        points, is_closed = list(entity.vertices_in_wcs()), entity.closed
        bulges = [bulge for bulge, in entity.get_points("b")]
    else:
        # A smoothed polyline also lists the frame of its spline.
        vertices = [vertex for vertex in entity.vertices if not vertex.dxf.flags & 16]
        points, is_closed = [Vec3(vertex.dxf.location) for vertex in vertices], entity.is_closed
        if entity.is_2d_polyline:
            points = [ocs.to_wcs(point.replace(z=point.z or entity.dxf.elevation.z)) for point in points]
        bulges = [vertex.dxf.bulge for vertex in vertices]
    return [segment(start, end, bulge, ocs.uz)
            for start, end, bulge in zip(points, points[1:] + points[:is_closed], bulges)]


def spline_of(entity: Any) -> Any:
    """ezdxf leaves a closed spline open if it has only the points that it passes through."""
    points = Vec3.list(entity.fit_points)
    if not entity.closed or entity.control_point_count() or points[0].isclose(points[-1]):
        return entity.construction_tool()
    tangent = (points[1] - points[0]).normalize() + (points[0] - points[-1]).normalize()
    return fit_points_to_cad_cv(points + points[:1], [tangent, tangent])


def curves_of(entity: Any) -> "list[Curve] | None":
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        return [segment(Vec3(dxf.start), Vec3(dxf.end))]
    if kind in ("CIRCLE", "ARC"):
        ocs = entity.ocs()
        angles = map(math.radians, (dxf.start_angle, dxf.end_angle) if kind == "ARC" else (0, 360))
        return [conic(ocs.to_wcs(dxf.center), ocs.ux * abs(dxf.radius), ocs.uy * abs(dxf.radius), *angles)]
    if kind == "ELLIPSE":
        return [conic(Vec3(dxf.center), Vec3(dxf.major_axis), entity.minor_axis, dxf.start_param,
                      dxf.end_param)]
    if kind == "SPLINE":
        spline = spline_of(entity)
        return [(spline.point, sorted(set(spline.knots()[spline.degree:spline.count + 1])))]
    if kind == "LWPOLYLINE" or (kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)):
        return polyline_curves(entity)
    return None


def recovered(path: str) -> Any:
    """ezdxf repairs what many programs get wrong, but it may delete a reference for that."""
    with open(path, "rb") as file:
        lines = [line.rstrip() for line in file.read().rstrip().splitlines()]
    document, auditor = recover.read(io.BytesIO(b"\n".join([*lines, b""])))
    if len(document.modelspace()) == 0 and lines[-1:] != [b"EOF"]:
        raise ValueError("it has no end")
    for fix in auditor.fixes:
        if fix.code == AuditError.UNDEFINED_BLOCK:
            raise Refusal("it inserts a block that it does not define.")
    return document


class Reference(NamedTuple):
    """What the entities of a block take over: their place, the layer for 0, and the linetype for BYBLOCK."""

    matrix: Any
    layer: str = "0"
    linetype: str = "CONTINUOUS"
    # Those that are being inserted.
    blocks: tuple[str, ...] = ()


class Drawing:
    def __init__(self, path: str) -> None:
        with open(path, "rb") as file:
            is_binary = file.read(18) == b"AutoCAD Binary DXF"
        self.document = ezdxf.readfile(path) if is_binary else recovered(path)
        self.annotations: Counter[str] = Counter()
        self.omitted: Counter[str] = Counter()
        self.n_entities = 0

    def is_frozen(self, layer: str) -> bool:
        return bool(self.document.layers.has_entry(layer) and self.document.layers.get(layer).is_frozen())

    def is_off(self, layer: str) -> bool:
        layers = self.document.layers
        return layer.lower() == "defpoints" or (layers.has_entry(layer) and layers.get(layer).is_off())

    def linetype_of(self, entity: Any, layer: str, of_block: str) -> str:
        own = str(entity.dxf.linetype)
        if own.upper() == "BYLAYER" and self.document.layers.has_entry(layer):
            return str(self.document.layers.get(layer).dxf.linetype)
        return of_block if own.upper() == "BYBLOCK" else own

    def is_dashed(self, linetype: str) -> bool:
        linetypes = self.document.linetypes
        return bool(linetypes.has_entry(linetype) and linetypes.get(linetype).simplified_line_pattern()[1:])

    def curves(self, entities: Iterable[Any], within: Reference) -> Iterator[dict[str, Any]]:
        for entity in entities:
            self.n_entities += 1
            if self.n_entities > MOST_ENTITIES:
                raise Refusal(f"it has more than {MOST_ENTITIES} entities, which is no outline of a plate.")
            kind = entity.dxftype()
            if kind in ANNOTATIONS or not entity.is_supported_dxf_attrib("layer"):
                (self.annotations if kind in ANNOTATIONS else self.omitted)[kind] += 1
                continue
            layer = within.layer if entity.dxf.layer == "0" else entity.dxf.layer
            linetype = self.linetype_of(entity, layer, within.linetype)
            # A block on a layer that is only off still shows what it has on others.
            if entity.dxf.invisible or self.is_frozen(layer) or (self.is_off(layer) and kind != "INSERT"):
                self.omitted[f"hidden {kind}"] += 1
            elif kind == "INSERT":
                yield from self.inserted(entity, within._replace(layer=layer, linetype=linetype))
            elif self.is_dashed(linetype):
                self.omitted[f"dashed {kind}"] += 1
            elif (curves := curves_of(entity)) is None:
                self.omitted[kind] += 1
            else:
                for point, knots in curves:
                    placed = partial(transformed, within.matrix, point)
                    yield {"layer": layer, "pieces": [piece.tolist() for a, b in zip(knots, knots[1:])
                                                      for piece in pieces_of(placed, a, b)]}

    def inserted(self, reference: Any, within: Reference) -> Iterator[dict[str, Any]]:
        name, block = reference.dxf.name, reference.block()
        if name in within.blocks:
            raise Refusal(f"its block '{name}' contains itself.")
        if block is None or block.block.is_xref:
            raise Refusal(f"its block '{name}' is not in the file. Bind external references to it.")
        if reference.mcount > MOST_ENTITIES:
            raise Refusal(f"it repeats the block '{name}' {reference.mcount} times.")
        for copy in reference.multi_insert() if reference.mcount > 1 else [reference]:
            yield from self.curves(block, within._replace(matrix=copy.matrix44() @ within.matrix,
                                                          blocks=(*within.blocks, name)))


def convert(target: str, source: str) -> None:
    drawing = Drawing(source)
    curves = list(drawing.curves(drawing.document.modelspace(), Reference(Matrix44())))
    with open(target, "w", encoding="utf-8", errors="replace") as file:
        json.dump({"curves": curves, "unit": drawing.document.header.get("$INSUNITS", 0),
                   "annotations": drawing.annotations, "omitted": drawing.omitted},
                  file, ensure_ascii=False, allow_nan=False)


if __name__ == "__main__":
    logging.disable()
    try:
        convert(sys.argv[1], sys.argv[2])
    except Refusal as refusal:
        print(refusal)
        sys.exit(2)
    except Exception as error:  # a reader may fail in any way on a damaged file
        print(f"it is damaged, cut short, or no DXF file. ezdxf says: {error}")
        sys.exit(2)
