#include "space/state.h"

#include "space/space.h"

namespace ledg::internal
{
  std::array<double, 2>
  range_of(const Space &space, const Field &field)
  {
    const double *values = field.begin();
    double        least  = std::numeric_limits<double>::max();
    double        most   = -least;
    double        zero   = 0; // 0 · ∞ and 0 · NaN are NaN
#pragma omp simd reduction(min : least) reduction(max : most) reduction(+ : zero)
    for (std::size_t i = 0; i < space.n_unknowns; ++i)
      {
        least = values[i] < least ? values[i] : least;
        most  = values[i] > most ? values[i] : most;
        zero += 0 * values[i];
      }
    std::array maxima{-least, most, zero == 0 ? 0. : 1.};
    MPI_Allreduce(MPI_IN_PLACE,
                  maxima.data(),
                  maxima.size(),
                  MPI_DOUBLE,
                  MPI_MAX,
                  space.communicator);
    return maxima[2] > 0 ? std::array{std::nan(""), std::nan("")} :
                           std::array{-maxima[0], maxima[1]};
  }
} // namespace ledg::internal
