#include "terms/tension.h"

#include "base/collective.h"

namespace ledg::internal
{
  std::array<double, 2>
  principal_range(const Space &space, const MembraneForces &forces)
  {
    const auto &[xx, yy, xy] = forces;
    double least             = HUGE_VAL;
    double most              = -HUGE_VAL;
    for (std::size_t i = 0; i < space.n_unknowns; ++i)
      {
        const double mean   = space.dim == 2 ? (xx[i] + yy[i]) / 2 : xx[i];
        const double radius = std::hypot(xx[i] - mean, xy[i]);
        least               = std::min(least, mean - radius);
        most                = std::max(most, mean + radius);
      }
    return {{-max_over_ranks(-least, space.communicator),
             max_over_ranks(most, space.communicator)}};
  }

  std::shared_ptr<FormTerm>
  make_tension(std::shared_ptr<const Forms> gradient, const MembraneForces &forces)
  {
    const Space        &space = gradient->space;
    std::vector<double> weights;
    for (const Chunk &chunk : space.chunks)
      for (std::size_t p = 0; p < chunk.size; ++p)
        for (unsigned int i = 0; i < space.dim; ++i)
          for (unsigned int j = 0; j < space.dim; ++j)
            weights.push_back(space.mass(chunk)[p] *
                              forces[i == j ? i % 2 : 2][chunk.first + p]);
    return std::make_shared<FormTerm>(
      std::move(gradient), space.dim, std::move(weights), &Energy::tension);
  }
} // namespace ledg::internal
