#ifndef ledg_bending_assembly_h
#define ledg_bending_assembly_h

#include "scheme/scheme.h"
#include "space/space.h"

namespace ledg::internal
{
  /// How one field in one cell drives the rate of a field in the same cell or another: a
  /// block of the bending term's matrix.
  struct Block
  {
    unsigned int row_field, column_field;
    /// Global indices of the two cells' first unknowns.
    std::size_t first_row, first_column;
    /// unknowns_per_cell² numbers, by rows.
    const double *entries;
  };

  /// The blocks in the rows of one cell, with no two in the same place.
  struct CellRows
  {
    /// Among this rank's cells.
    std::size_t         cell = 0;
    std::vector<double> mass;
    std::vector<Block>  blocks;
  };

  /// Integrates the weak form with MeshWorker, for the columns of the first @p n_sources
  /// fields.
  void
  assemble_cells(const Space                                 &space,
                 const Scheme                                &scheme,
                 unsigned int                                 n_sources,
                 const std::function<void(const CellRows &)> &consume);

  /// The same, block by block. Passes on each block that is not zero, divided by the
  /// mass. What is only round-off is 0, which keeps the sparsity that a tensor-product
  /// cell has.
  void
  assemble(const Space                              &space,
           const Scheme                             &scheme,
           const std::function<void(const Block &)> &consume);
} // namespace ledg::internal

#endif
