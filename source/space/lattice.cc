#include "space/lattice.h"

#include <numeric>

namespace ledg::internal
{
  Lattice::Lattice(const Space         &space,
                   const unsigned int   n_points,
                   const ExcludedDiscs &excluded)
    : space(space)
    , points(lobatto_rule(n_points).points)
    , to_points(interpolation_matrix(space.nodes.points, points), space.dim)
    , points_per_cell(tensor_power(points, space.dim).size())
  {
    for (std::size_t cell = 0; cell < space.n_cells(); ++cell)
      for (std::size_t p = 0; p < points_per_cell && excluded.touch(cell); ++p)
        {
          const Position                unit = unit_point(cell, p);
          const std::optional<Position> outside =
            excluded.cover(cell) ? std::nullopt : excluded.moved_out(cell, unit);
          if (!outside)
            moved[{cell, p}] = {unit, {}};
          else if (*outside != unit)
            moved[{cell, p}] = {*outside,
                                shape_values(space.nodes.points, *outside, space.dim)};
        }
  }

  void
  Lattice::interpolate(const Chunk &chunk, const double *nodal, double *values) const
  {
    to_points.apply(nodal, values, chunk.n_cells);
    const auto end = moved.lower_bound({chunk.first_cell + chunk.n_cells, 0});
    for (auto point = moved.lower_bound({chunk.first_cell, 0}); point != end; ++point)
      {
        const std::size_t          cell   = point->first.first - chunk.first_cell;
        const std::vector<double> &shapes = point->second.shapes;
        values[cell * points_per_cell + point->first.second] = std::inner_product(
          shapes.begin(), shapes.end(), nodal + cell * space.unknowns_per_cell, 0.);
      }
  }

  Position
  Lattice::unit_point(const std::size_t cell, std::size_t point) const
  {
    if (const auto found = moved.find({cell, point}); found != moved.end())
      return found->second.unit;
    Position unit{};
    for (unsigned int d = 0; d < space.dim; ++d, point /= points.size())
      unit[d] = points[point % points.size()];
    return unit;
  }
} // namespace ledg::internal
