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
    line_scheme.moduli = nullptr;
    if (!box.periodic[direction])
      line_scheme.edges = {{0, scheme.edges.at(2 * direction)},
                           {1, scheme.edges.at(2 * direction + 1)}};
    // The springs go by the cells' thinnest extent, which a line does not know.
    double ratio = 1;
    for (unsigned int d = 0; d < space.dim; ++d)
      ratio = std::max(ratio, box.cell_size(direction) / box.cell_size(d));
    const auto stiffen = [&](FaceLaw &law) {
      law.value_spring *= ratio * ratio * ratio;
      law.slope_spring *= ratio;
      law.membrane_spring *= ratio;
    };
    stiffen(line_scheme.interior);
    for (auto &[id, law] : line_scheme.edges)
      stiffen(law);

    assemble(Space(make_mesh(line, MPI_COMM_SELF, [](double) {}), space.degree),
             line_scheme,
             consume);
  }
} // namespace ledg::internal
