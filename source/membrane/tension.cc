#include "membrane/tension.h"

#include "base/collective.h"

namespace ledg::internal
{
  MembraneForces
  sum_of(MembraneForces nodal, const MembraneForces &other)
  {
    for (std::size_t k = 0; k < nodal.size(); ++k)
      for (std::size_t i = 0; i < nodal[k].nodal.size(); ++i)
        nodal[k].nodal[i] += other[k][i];
    return nodal;
  }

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
    return {{min_over_ranks(least, space.communicator),
             max_over_ranks(most, space.communicator)}};
  }

  std::shared_ptr<FormTerm>
  make_tension(std::shared_ptr<const LinearForms> gradient,
               const MembraneForces              &forces,
               const std::array<CellMatrices, 3> &corrections)
  {
    // Of Nᵢⱼ, among the MembraneForces.
    const auto component = [](const unsigned int i, const unsigned int j) {
      return i == j ? i % 2 : 2;
    };
    const Space        &space = gradient->space;
    std::vector<double> weights;
    for (const Chunk &chunk : space.chunks)
      for (std::size_t p = 0; p < chunk.size; ++p)
        for (unsigned int i = 0; i < space.dim; ++i)
          for (unsigned int j = 0; j < space.dim; ++j)
            weights.push_back(space.mass(chunk)[p] *
                              forces[component(i, j)][chunk.first + p]);

    // A cell's rows count by node, and then by direction.
    const std::size_t n      = space.unknowns_per_cell;
    const std::size_t n_rows = space.dim * n;
    CellMatrices      blocks;
    for (unsigned int i = 0; i < space.dim; ++i)
      for (unsigned int j = 0; j < space.dim; ++j)
        for (const auto &[cell, matrix] : corrections[component(i, j)])
          {
            std::vector<double> &block =
              blocks.try_emplace(cell * n_rows, n_rows * n_rows).first->second;
            for (std::size_t k = 0; k < matrix.size(); ++k)
              block[(k / n * space.dim + i) * n_rows + k % n * space.dim + j] = matrix[k];
          }
    return std::make_shared<FormTerm>(std::move(gradient),
                                      space.dim,
                                      std::move(weights),
                                      &Energy::tension,
                                      std::move(blocks));
  }
} // namespace ledg::internal
