#include "space/probes.h"

#include "base/collective.h"
#include "base/text.h"
#include "space/grid.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    struct Candidate
    {
      std::size_t cell;
      /// From the cell, in reference coordinates.
      double              distance;
      std::vector<double> shape_values;
    };

    /// deal.II's searches have absolute tolerances, and stop at the first cell.
    template <int dim>
    std::vector<Candidate>
    cells_near(const Grid<dim> &grid, const Position &position)
    {
      Point<dim> point;
      std::copy_n(position.begin(), dim, &point[0]);

      std::vector<Candidate> candidates;
      for (std::size_t c = 0; c < grid.cells.size(); ++c)
        if (point.distance(grid.cells[c]->center()) <= grid.cells[c]->diameter())
          {
            Point<dim> unit;
            grid.mapping->transform_points_real_to_unit_cell(
              grid.cells[c],
              ArrayView<const Point<dim>>(&point, 1),
              ArrayView<Point<dim>>(&unit, 1));
            if (!std::isfinite(unit[0]))
              continue;
            candidates.push_back({c, GeometryInfo<dim>::distance_to_unit_cell(unit), {}});
            for (unsigned int i = 0; i < grid.element.n_dofs_per_cell(); ++i)
              candidates.back().shape_values.push_back(grid.element.shape_value(i, unit));
          }
      return candidates;
    }
  } // namespace

  Probes::Probes(const Space                 &space,
                 const std::vector<Position> &points,
                 const std::string           &place)
    : communicator(space.communicator)
    , n_probes(points.size())
  {
    // A point on a curved edge may lie just outside the cells that approximate it.
    const double reach = space.mesh.curved ? 1e-2 : 1e-6;
    for (std::size_t probe = 0; probe < n_probes; ++probe)
      {
        std::vector<Candidate> found =
          space.visit([&](const auto &grid) { return cells_near(grid, points[probe]); });
        double nearest = 1;
        for (const Candidate &candidate : found)
          nearest = std::min(nearest, candidate.distance);
        nearest = -max_over_ranks(-nearest, communicator);
        if (nearest > reach)
          throw InputError(place + ": the point " +
                           position_text(points[probe], space.dim) +
                           " lies outside the mesh");

        found.erase(
          std::remove_if(found.begin(),
                         found.end(),
                         [&](const Candidate &c) { return c.distance > nearest + 1e-8; }),
          found.end());
        const double n_cells =
          sum_over_ranks(static_cast<double>(found.size()), communicator);
        for (Candidate &candidate : found)
          {
            for (double &value : candidate.shape_values)
              value /= n_cells;
            shares.push_back(
              {probe, candidate.cell * space.unknowns_per_cell, candidate.shape_values});
          }
      }
  }

  std::vector<double>
  Probes::read(const double *field) const
  {
    std::vector<double> values(n_probes);
    for (const Share &share : shares)
      values[share.probe] += std::inner_product(
        share.weights.begin(), share.weights.end(), field + share.first_unknown, 0.);
    if (n_probes > 0)
      MPI_Allreduce(MPI_IN_PLACE,
                    values.data(),
                    static_cast<int>(n_probes),
                    MPI_DOUBLE,
                    MPI_SUM,
                    communicator);
    return values;
  }
} // namespace ledg::internal
