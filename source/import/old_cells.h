#ifndef ledg_import_old_cells_h
#define ledg_import_old_cells_h

#include "import/deck.h"
#include "import/mesh_source.h"

namespace ledg::internal
{
  /// A checkpoint without the key `keeps_old_cells` may have its cells in the order of
  /// deal.II's GridIn, which read some formats when no group was named. This puts
  /// GridIn's reading in the place of the @p mesh, if that has the same number of cells.
  void
  restore_old_cells(CoarseMesh &mesh, const MeshSource &source, unsigned int dim);

  /// To such a checkpoint, Abaqus's rods of three nodes named no edge of a plate.
  void
  restore_old_rods(Deck &deck, unsigned int dim);
} // namespace ledg::internal

#endif
