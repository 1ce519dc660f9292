#ifndef ledg_bending_box_line_h
#define ledg_bending_box_line_h

#include "bending/assembly.h"

namespace ledg::internal
{
  /// MeshWorker's blocks on a line of @p n_cells cells, with the size and the edges that
  /// the box has along @p direction.
  void
  assemble_line(const Space                              &space,
                const Scheme                             &scheme,
                unsigned int                              direction,
                unsigned int                              n_cells,
                const std::function<void(const Block &)> &consume);
} // namespace ledg::internal

#endif
