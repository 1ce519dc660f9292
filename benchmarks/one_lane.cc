#include "bending/matrix_free_bending.h"

#include "one_lane.h"

namespace ledg::internal
{
  std::shared_ptr<Bending>
  make_one_lane_bending(const Space &space, const Scheme &scheme)
  {
    using Number = dealii::VectorizedArray<double, 1>;
    if (space.dim == 2)
      return std::make_shared<MatrixFreeBending<2, 3, Number>>(
        space, *std::get<1>(space.grid), scheme);
    return std::make_shared<MatrixFreeBending<3, 3, Number>>(
      space, *std::get<2>(space.grid), scheme);
  }
} // namespace ledg::internal
