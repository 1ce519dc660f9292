#include "space/locator.h"

#include "base/collective.h"
#include "mesh/faces.h"
#include "space/grid.h"

namespace ledg::internal
{
  namespace
  {
    /// A cell, and how far outside it the point lies, in reference coordinates.
    struct Candidate
    {
      std::size_t cell;
      Position    unit;
      double      distance;
    };

    template <int dim>
    Candidate
    locate_in(const Grid<dim> &grid, const std::size_t cell, const Position &position)
    {
      const dealii::Point<dim> point = point_of<dim>(position);
      dealii::Point<dim>       unit;
      grid.mapping->transform_points_real_to_unit_cell(
        grid.cells[cell],
        dealii::ArrayView<const dealii::Point<dim>>(&point, 1),
        dealii::ArrayView<dealii::Point<dim>>(&unit, 1));
      return {cell,
              position_of(unit),
              std::isfinite(unit[0]) ?
                dealii::GeometryInfo<dim>::distance_to_unit_cell(unit) :
                1};
    }
  } // namespace

  Locator::Locator(const Space &space)
    : space(space)
  {
    space.visit([this](const auto &grid) {
      for (const auto &cell : grid.cells)
        {
          const auto vertices = grid.mapping->get_vertices(cell);
          const auto centre   = (vertices.front() + vertices.back()) / 2;
          centres.push_back(position_of(centre));
          double &radius = radii.emplace_back();
          for (const auto &vertex : vertices)
            radius = std::max(radius, 2 * centre.distance(vertex));
        }
    });
  }

  // deal.II's searches have absolute tolerances, and stop at the first cell.
  std::optional<std::vector<Locator::Share>>
  Locator::shares_at(const Position &point, const double left_share) const
  {
    std::vector<Candidate> found;
    double                 nearest = 1;
    for (std::size_t c = 0; c < centres.size(); ++c)
      if (std::abs(point[0] - centres[c][0]) <= radii[c] &&
          distance(point, centres[c]) <= radii[c])
        {
          found.push_back(
            space.visit([&](const auto &grid) { return locate_in(grid, c, point); }));
          nearest = std::min(nearest, found.back().distance);
        }
    // A point on a curved edge may lie just outside the cells that approximate it.
    nearest = min_over_ranks(nearest, space.communicator);
    if (nearest > (space.mesh.curved ? 1e-2 : 1e-6))
      return std::nullopt;

    found.erase(
      std::remove_if(found.begin(),
                     found.end(),
                     [&](const Candidate &c) { return c.distance > nearest + 1e-8; }),
      found.end());
    const double n_cells =
      sum_over_ranks(static_cast<double>(found.size()), space.communicator);
    std::vector<Share> shares;
    for (const auto &[cell, unit, distance] : found)
      {
        double share = 1 / n_cells;
        if (space.dim == 1 && n_cells == 2)
          share = unit[0] > 0.5 ? left_share : 1 - left_share;
        shares.push_back({cell, shape_values(space.nodes.points, unit, space.dim), unit});
        for (double &weight : shares.back().weights)
          weight *= share;
      }
    return shares;
  }
} // namespace ledg::internal
