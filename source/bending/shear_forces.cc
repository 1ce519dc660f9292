#include "bending/shear_forces.h"

#include "base/arrays.h"

namespace ledg::internal
{
  std::array<std::vector<double>, 3>
  moment_divergence(const Bending      &bending,
                    const CellGradient &gradient,
                    const State        &state,
                    const Chunk        &chunk)
  {
    std::vector<double> values(chunk.size);
    bending.moment(field::w, state, chunk, values.data());
    std::array<std::vector<double>, 3> divergence = gradient(chunk, values.data());
    for (unsigned int f = field::saddle; f < state.n_blocks(); ++f)
      {
        bending.moment(f, state, chunk, values.data());
        const std::array<std::vector<double>, 3> slopes = gradient(chunk, values.data());
        for (const unsigned int d : {0, 1})
          add_multiple(f == field::saddle && d == 1 ? -1 : 1,
                       slopes[f == field::twist ? 1 - d : d].data(),
                       chunk.size,
                       divergence[d].data());
      }
    return divergence;
  }
} // namespace ledg::internal
