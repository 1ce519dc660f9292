"""Reads a mesh with meshio, and writes it in Gmsh's format 2.2. The library holds this text, and runs it.

Arguments: the file to write, and the mesh.
"""
import sys

# Nothing is imported from the user's folder.
sys.path = [folder for folder in sys.path if folder]
try:
    import meshio
except ImportError:
    sys.exit(3)

# Gmsh's number, and the number of nodes that it takes.
TYPES = {"vertex": (15, 1), "line": (1, 2), "line3": (8, 3), "triangle": (2, 3), "triangle6": (9, 6),
         "quad": (3, 4), "quad8": (16, 8), "quad9": (10, 9), "tetra": (4, 4), "tetra10": (4, 4),
         "wedge": (6, 6), "pyramid": (7, 5), "hexahedron": (5, 8), "hexahedron20": (5, 8),
         "hexahedron27": (5, 8)}


def convert(target: str, source: str) -> None:
    mesh = meshio.read(source)
    if unknown := {block.type for block in mesh.cells} - set(TYPES):
        sys.exit(f"it has cells of the type {unknown.pop()}")

    # The first array of whole numbers gives the numbered groups.
    tags = next((data
                 for _, data in sorted(mesh.cell_data.items(), key=lambda item: "physical" not in item[0])
                 if data[0].dtype.kind in "iu" and data[0].size == len(mesh.cells[0].data)), None)
    rows = [[TYPES[block.type][0], 1, max(0, int(tags[b].flat[c])) if tags else 0,
             *(cell[:TYPES[block.type][1]] + 1).tolist()]
            for b, block in enumerate(mesh.cells) for c, cell in enumerate(block.data)]
    sections = {"Nodes": [" ".join(map(repr, [i + 1, *map(float, point), 0.0][:4]))
                          for i, point in enumerate(mesh.points)],
                "Elements": [" ".join(map(str, [i + 1, *row])) for i, row in enumerate(rows)]}
    with open(target, "w", encoding="utf-8") as file:
        file.write("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n")
        for title, lines in sections.items():
            file.write("\n".join([f"${title}", str(len(lines)), *lines, f"$End{title}\n"]))


if __name__ == "__main__":
    try:
        convert(sys.argv[1], sys.argv[2])
    except Exception as error:  # a reader may fail in any way on a damaged file
        sys.exit(f"{type(error).__name__}: {error}")
