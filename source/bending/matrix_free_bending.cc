#include "bending/matrix_free_bending.h"

namespace ledg::internal
{
  std::shared_ptr<Bending>
  make_matrix_free_bending(const Space &space, const Scheme &scheme)
  {
    std::shared_ptr<Bending> bending;
    space.visit([&](const auto &grid) {
      constexpr int dim = std::decay_t<decltype(grid)>::dimension;
      with_field_count<dim>(scheme, [&](auto n_fields) {
        bending = std::make_shared<MatrixFreeBending<dim, n_fields, SimdNumber>>(
          space, grid, scheme);
      });
    });
    return bending;
  }
} // namespace ledg::internal
