#include "space/cell_quadrature.h"

#include "base/arrays.h"

#include <algorithm>

namespace ledg::internal
{
  CellQuadrature::CellQuadrature(const Space &space,
                                 const Rule  &rule,
                                 const double strictness)
    : space(space)
    , rule(rule)
    , strictness(strictness)
    , weights(tensor_power(rule.weights, space.dim))
    , collocated(rule.points == space.nodes.points)
    , to_points(interpolation_matrix(space.nodes.points, rule.points), space.dim)
    , to_nodes(projection_matrix(space.nodes, rule), space.dim)
    , projection(space.chunk_cells * space.unknowns_per_cell)
  {
    if (space.mesh.box)
      {
        std::fill_n(mapped.coordinates.begin(), space.dim, make_array());
        return;
      }
    mapped                         = space.map(rule.points);
    const std::vector<double> cell = tensor_power(space.nodes.weights, space.dim);
    for (std::size_t c = 0; c < space.chunk_cells; ++c)
      node_weights.insert(node_weights.end(), cell.begin(), cell.end());
  }

  std::size_t
  CellQuadrature::size(const Chunk &chunk) const
  {
    return chunk.n_cells * weights.size();
  }

  std::vector<double>
  CellQuadrature::make_array() const
  {
    return std::vector<double>(space.chunk_cells * weights.size());
  }

  Coordinates
  CellQuadrature::coordinates(const Chunk &chunk) const
  {
    Coordinates result{};
    std::size_t stride = 1;
    for (unsigned int d = 0; d < space.dim; ++d, stride *= rule.points.size())
      {
        double *x = mapped.coordinates[d].data();
        result[d] = space.mesh.box ? x : x + chunk.first_cell * weights.size();
        if (space.mesh.box)
          {
            const double h = space.mesh.box->cell_size(d);
            for (std::size_t c = 0; c < chunk.n_cells; ++c)
              for (const double *end = x + weights.size(); x != end;)
                for (const double point : rule.points)
                  x = std::fill_n(
                    x, stride, space.corners[chunk.first_cell + c][d] + h * point);
          }
      }
    if (!space.mesh.region_codes.empty())
      result[variables::region] =
        mapped.coordinates[variables::region].data() + chunk.first_cell * weights.size();
    return result;
  }

  void
  CellQuadrature::interpolate(const Chunk  &chunk,
                              const double *unknowns,
                              double       *values) const
  {
    if (collocated)
      std::copy_n(unknowns, chunk.size, values);
    else
      to_points.apply(unknowns, values, chunk.n_cells);
  }

  void
  CellQuadrature::add_projection(const Chunk &chunk,
                                 const double factor,
                                 double      *values,
                                 double      *unknowns) const
  {
    // `to_nodes` projects on the reference cell. Weigh by the Jacobian before, and divide
    // by it after; on a box, it cancels.
    const bool weighted = !collocated && !space.mesh.box;
    if (weighted)
      {
        const double *jacobians = &mapped.jacobians[chunk.first_cell * weights.size()];
        const std::size_t n     = size(chunk);
#pragma omp simd
        for (std::size_t p = 0; p < n; ++p)
          values[p] *= jacobians[p];
      }
    if (!collocated)
      {
        to_nodes.apply(values, projection.data(), chunk.n_cells);
        values = projection.data();
      }
    if (weighted)
      {
        const double *mass      = space.mass(chunk);
        const double *reference = node_weights.data();
#pragma omp simd
        for (std::size_t i = 0; i < chunk.size; ++i)
          values[i] *= reference[i] / mass[i];
      }
    add_multiple(factor, values, chunk.size, unknowns);
  }

  double
  CellQuadrature::integral(const Chunk &chunk, const double *values) const
  {
    const std::optional<Box> &box   = space.mesh.box;
    const std::size_t         first = chunk.first_cell * weights.size();
    double                    sum   = 0;
    for (std::size_t p = 0; p < size(chunk);)
      for (const double weight : weights)
        {
          sum += weight * values[p] * (box ? 1 : mapped.jacobians[first + p]);
          ++p;
        }
    return box ? sum * box->cell_volume(space.dim) : sum;
  }

  const double *
  CellQuadrature::coordinates(const std::size_t cell, const unsigned int direction) const
  {
    return &mapped.coordinates[direction][cell * weights.size()];
  }

  const double *
  CellQuadrature::jacobians(const std::size_t cell) const
  {
    return &mapped.jacobians[cell * weights.size()];
  }
} // namespace ledg::internal
