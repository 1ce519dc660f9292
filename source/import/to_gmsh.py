"""Reads a mesh with meshio, and writes it in Gmsh's format 2.2. The library holds this text, and runs it.

Arguments: the mesh, the file to write, and the dimension of its cells.
"""
import io
import sys


# Nothing is imported from the user's folder.
sys.path = [folder for folder in sys.path if folder]
try:
    import meshio
except ImportError:
    sys.exit(3)

# Gmsh's number, the dimension, and the number of corners.
TYPES = {"vertex": (15, 0, 1), "line": (1, 1, 2), "line3": (8, 1, 2), "triangle": (2, 2, 3),
         "triangle6": (9, 2, 3), "quad": (3, 2, 4), "quad8": (16, 2, 4), "quad9": (10, 2, 4),
         "tetra": (4, 3, 4), "tetra10": (4, 3, 4), "wedge": (6, 3, 6), "pyramid": (7, 3, 5),
         "hexahedron": (5, 3, 8), "hexahedron20": (5, 3, 8), "hexahedron27": (5, 3, 8)}
MORE_ABAQUS_TYPES = {"triangle": "CPE3 CAX3 M3D3 DS3", "triangle6": "S6 CPS6 CPE6 M3D6",
                     "quad": "CPE4 CPE4R CPS4I CAX4 M3D4 M3D4R DS4", "quad8": "S8 CPS8 CPS8R CPE8 CPE8R M3D8",
                     "quad9": "M3D9"}
Element = tuple[str, list[int], list[int]]  # the type, the nodes and the groups


def sides_among(nodes: set[int], elements: list[Element]) -> list[tuple[int, ...]]:
    """The sides that a set of nodes stands for: those on the boundary, if they take in all of it."""
    counts: dict[tuple[int, ...], int] = {}
    for kind, cell, _ in elements:
        ring = cell[:TYPES[kind][2]] if TYPES[kind][1] == 2 else []
        for side in zip(ring, ring[1:] + ring[:1]):
            if nodes.issuperset(side):
                counts[tuple(sorted(side))] = counts.get(tuple(sorted(side)), 0) + 1
    outer = [side for side, count in counts.items() if count == 1]
    covered = {node for side in outer for node in side}
    return outer if all(covered.issuperset(side) for side in counts) else list(counts)


def read(source: str) -> meshio.Mesh:
    for kind, aliases in MORE_ABAQUS_TYPES.items():
        known = getattr(meshio.abaqus._abaqus, "abaqus_to_meshio_type", {})
        known.update(dict.fromkeys(aliases.split(), kind))
    if source.lower().endswith((".bdf", ".nas")):
        # Gmsh, like many a mesher, writes the bulk data alone.
        with open(source, encoding="latin-1") as file:
            text = file.read()
        return meshio.read(io.StringIO(text if "BEGIN BULK" in text else "BEGIN BULK\n" + text), "nastran")
    return meshio.read(source, "gmsh" if source.lower().endswith(".msh") else None)


def convert(source: str, target: str, dim: int) -> None:
    mesh = read(source)
    if unknown := {block.type for block in mesh.cells} - set(TYPES):
        sys.exit(f"it has cells of the type {unknown.pop()}")

    # The first array of whole numbers gives the numbered groups.
    tags = next((data
                 for _, data in sorted(mesh.cell_data.items(), key=lambda item: "physical" not in item[0])
                 if data[0].dtype.kind in "iu" and data[0].size == len(mesh.cells[0].data)), None)
    blocks: list[list[Element]] = [
        [(block.type, [int(node) for node in cell], [int(tags[b].flat[c])] if tags and tags[b].flat[c] > 0
          else [])
         for c, cell in enumerate(block.data)] for b, block in enumerate(mesh.cells)]
    elements = [element for block in blocks for element in block]

    names = {}
    number = max((group for _, _, groups in elements for group in groups), default=0)
    for name, members in mesh.cell_sets.items():
        number += 1
        for block, indices in zip(blocks, [] if name.startswith("gmsh:") else members):
            for index in [] if indices is None else indices:
                block[index][2].append(number)
                names[TYPES[block[index][0]][1], number] = name
    for name, members in mesh.point_sets.items():
        number += 1
        nodes = {int(node) for node in members}
        if len(nodes) < len(mesh.points):
            sides = sides_among(nodes, elements) if dim == 2 else []
            elements += [("line", list(side), [number]) for side in sides]
            elements += [("vertex", [node], [number]) for node in nodes]
            names[0, number] = names[1, number] = name

    rows = [[TYPES[kind][0], 1, group,
             *(node + 1 for node in (cell[:TYPES[kind][2]] if TYPES[kind][1] == 3 else cell))]
            for kind, cell, groups in elements for group in groups or [0]]
    sections = {"PhysicalNames": [f'{d} {group} "{name.replace(chr(34), "")}"'
                                  for (d, group), name in names.items()],
                "Nodes": [" ".join(map(repr, [i + 1, *map(float, point), 0.0][:4]))
                          for i, point in enumerate(mesh.points)],
                "Elements": [" ".join(map(str, [i + 1, *row])) for i, row in enumerate(rows)]}
    with open(target, "w", encoding="utf-8") as file:
        file.write("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n")
        for title, lines in sections.items():
            file.write("\n".join([f"${title}", str(len(lines)), *lines, f"$End{title}\n"]))


if __name__ == "__main__":
    try:
        convert(sys.argv[1], sys.argv[2], int(sys.argv[3]))
    except Exception as error:  # a reader may fail in any way on a damaged file
        sys.exit(f"{type(error).__name__}: {error}")
