"""The VTU files that deal.II writes. meshio would keep only the cells of a file's last piece."""
import base64
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

Array = Any

# By VTK's type of cell.
DIMENSIONS = {3: 1, 68: 1, 9: 2, 70: 2, 12: 3, 72: 3}


@dataclass
class Piece:
    """The cells that one rank has written."""

    dimension: int
    points: Array
    # For each cell, the indices of its points.
    cells: Array
    fields: dict[str, Array]


def decoded(array: ElementTree.Element) -> Array:
    """The numbers of a DataArray.

    Binary data are blocks of zlib, after a header that has their number and then ends with their sizes.
    """
    kind, text = np.dtype(array.attrib["type"].lower()), (array.text or "").strip()
    if array.attrib["format"] == "ascii":
        return np.array(text.split(), dtype=kind)
    n_blocks = int.from_bytes(base64.b64decode(text[:8])[:4], "little")
    header_length = 4 * -(-4 * (3 + n_blocks) // 3)
    ends = np.cumsum([0, *np.frombuffer(base64.b64decode(text[:header_length]), "<u4")[3:].tolist()])
    data = base64.b64decode(text[header_length:])
    return np.frombuffer(b"".join(zlib.decompress(data[a:b]) for a, b in zip(ends, ends[1:])), kind)


def piece_of(element: ElementTree.Element) -> Piece:
    n_points, n_cells = int(element.attrib["NumberOfPoints"]), int(element.attrib["NumberOfCells"])
    cells = {array.attrib["Name"]: decoded(array) for array in element.iterfind("Cells/DataArray")}
    return Piece(DIMENSIONS[cells["types"][0]],
                 decoded(element.findall("Points/DataArray")[0]).reshape(n_points, 3),
                 cells["connectivity"].reshape(n_cells, -1),
                 {array.attrib["Name"]: decoded(array).reshape(n_points)
                  for array in element.iterfind("PointData/DataArray")})


def read_pieces(path: Path) -> list[Piece]:
    """The pieces with cells, of a .vtu or of all files of a .pvtu. A damaged file raises ValueError."""
    try:
        elements = list(ElementTree.parse(path).iter("Piece"))
        if not elements:
            raise ValueError("it has no piece")
        if path.suffix != ".pvtu":
            return [piece_of(element) for element in elements if element.attrib["NumberOfCells"] != "0"]
        sources = [path.parent / element.attrib["Source"] for element in elements]
    except (ElementTree.ParseError, zlib.error, LookupError, TypeError, ValueError) as error:
        raise ValueError(f"the frame {path} is damaged: {error}") from error
    return [piece for source in sources for piece in read_pieces(source)]
