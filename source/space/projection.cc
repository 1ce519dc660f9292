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

  double
  distance(const CellQuadrature &quadrature, const Formula &formula, const double *field)
  {
    double              sum     = 0;
    std::vector<double> squares = quadrature.make_array();
    Sampler(quadrature, {formula}, 0)
      .sweep([&](const Chunk &chunk, const std::vector<double *> &values) {
        quadrature.interpolate(chunk, field + chunk.first, squares.data());
        for (std::size_t p = 0; p < quadrature.size(chunk); ++p)
          squares[p] = (squares[p] - values[0][p]) * (squares[p] - values[0][p]);
        sum += quadrature.integral(chunk, squares.data());
      });
    return std::sqrt(sum_over_ranks(sum, quadrature.space.communicator));
  }
} // namespace ledg::internal
