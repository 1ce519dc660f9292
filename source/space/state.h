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
} // namespace ledg::internal

#endif
