#include "bending/box_line.h"

namespace ledg::internal
{
  void
  assemble_line(const Space                              &space,
                const Scheme                             &scheme,
                const unsigned int                        direction,
                const unsigned int                        n_cells,
                const std::function<void(const Block &)> &consume)
  {
    const Box      &box = *space.mesh.box;
    MeshDescription line;
    line.dim             = 1;
    line.box.cells[0]    = n_cells;
    line.box.upper[0]    = n_cells * box.cell_size(direction);
    line.box.periodic[0] = box.periodic[direction];

    Scheme line_scheme = scheme;
    if (!box.periodic[direction])
      line_scheme.edges = {{0, scheme.edges.at(2 * direction)},
                           {1, scheme.edges.at(2 * direction + 1)}};
    assemble(Space(make_mesh(line, MPI_COMM_SELF, [](double) {}), space.degree),
             line_scheme,
             consume);
  }
} // namespace ledg::internal
