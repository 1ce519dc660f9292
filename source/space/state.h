#ifndef ledg_space_state_h
#define ledg_space_state_h

#include "scheme/fields.h"

#include <deal.II/lac/la_parallel_block_vector.h>

namespace ledg::internal
{
  /// One field's values at the nodes.
  using Field = dealii::LinearAlgebra::distributed::Vector<double>;

  /// All fields, numbered as in fields.h.
  using State = dealii::LinearAlgebra::distributed::BlockVector<double>;

  class Space;

  /// The least and the largest value of a field over all ranks. Both are NaN if one value
  /// is not finite.
  std::array<double, 2>
  range_of(const Space &space, const Field &field);
} // namespace ledg::internal

#endif
