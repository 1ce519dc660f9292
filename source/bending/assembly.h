#ifndef ledg_bending_assembly_h
#define ledg_bending_assembly_h

#include "scheme/scheme.h"
#include "space/space.h"

namespace ledg::internal
{
  /// How one field in one cell drives the rate of a field in the same cell or a
  /// neighbour: a block of the bending term's matrix, after division by the mass.
  struct Block
  {
    unsigned int row_field, column_field;
    /// Global indices of the two cells' first unknowns.
    std::size_t first_row, first_column;
    /// unknowns_per_cell² numbers, by rows. What is only round-off is 0.
    const double *entries;
  };

  /// Integrates the weak form with MeshWorker. Passes each block of this rank's rows that
  /// is not zero to @p consume, once.
  void
  assemble(const Space                              &space,
           const Scheme                             &scheme,
           const std::function<void(const Block &)> &consume);
} // namespace ledg::internal

#endif
