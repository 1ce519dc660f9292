#include "space/projection.h"

#include "base/collective.h"
#include "space/sampler.h"

#include <algorithm>
#include <cmath>

namespace ledg::internal
{
  void
  project(const CellQuadrature &quadrature, const Formula &formula, double *field)
  {
    std::fill_n(field, quadrature.space.n_unknowns, 0.);
    Sampler(quadrature, {formula}, 0)
      .sweep([&](const Chunk &chunk, const std::vector<double *> &values) {
        quadrature.add_projection(chunk, 1, values[0], field + chunk.first);
      });
  }

  void
  project_radau(const Space   &space,
                const Rule    &rule,
                const double   end,
                const Formula &formula,
                double        *field)
  {
    Rule with_end = rule;
    with_end.points.push_back(end);
    with_end.weights.push_back(0);

    // To the L2 projection, add as much of the last Legendre polynomial as mends the end.
    const LineMatrix l2       = projection_matrix(space.nodes, with_end);
    const LineMatrix to_end   = interpolation_matrix(space.nodes.points, {end});
    const auto       legendre = [&](const double x) {
      return std::legendre(space.degree, 2 * x - 1);
    };
    LineMatrix matrix = l2;
    for (unsigned int p = 0; p < matrix.n_columns; ++p)
      {
        double misfit = p == rule.points.size() ? 1 : 0;
        for (unsigned int i = 0; i < matrix.n_rows; ++i)
          misfit -= to_end(0, i) * l2(i, p);
        for (unsigned int i = 0; i < matrix.n_rows; ++i)
          matrix(i, p) += misfit * legendre(space.nodes.points[i]) / legendre(end);
      }

    const TensorProduct  projection(matrix, space.dim);
    const CellQuadrature quadrature(space, with_end);
    Sampler(quadrature, {formula}, 0)
      .sweep([&](const Chunk &chunk, const std::vector<double *> &values) {
        projection.apply(values[0], field + chunk.first, chunk.n_cells);
      });
  }

  std::vector<double>
  l2_distances(const CellQuadrature              &quadrature,
               const std::vector<Formula>        &formulas,
               const double                       time,
               const std::vector<const double *> &fields)
  {
    std::vector<double> distances(fields.size());
    std::vector<double> errors = quadrature.make_array();
    const auto add_chunk = [&](const Chunk &chunk, const std::vector<double *> &exact) {
      const std::size_t n = quadrature.size(chunk);
      for (std::size_t f = 0; f < fields.size(); ++f)
        {
          quadrature.interpolate(chunk, fields[f] + chunk.first, errors.data());
#pragma omp simd
          for (std::size_t p = 0; p < n; ++p)
            errors[p] = (errors[p] - exact[f][p]) * (errors[p] - exact[f][p]);
          distances[f] += quadrature.integral(chunk, errors.data());
        }
    };
    Sampler(quadrature, formulas, time).sweep(add_chunk);

    for (double &distance : distances)
      distance = std::sqrt(sum_over_ranks(distance, quadrature.space.communicator));
    return distances;
  }
} // namespace ledg::internal
