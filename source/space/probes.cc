#include "space/probes.h"

#include "base/collective.h"
#include "base/gather.h"
#include "mesh/faces.h"
#include "space/grid.h"

#include <ledg/base/errors.h>

#include <numeric>
#include <utility>

namespace ledg::internal
{
  Probes::Probes(const Space          &space,
                 std::vector<Position> points,
                 const std::string    &place,
                 const double          left_share)
    : points(std::move(points))
    , space(space)
  {
    if (const std::optional<Position> outside = locate(left_share))
      throw InputError(place + ": the point " + position_text(*outside, space.dim) +
                       " lies outside the mesh");
  }

  Probes::Probes(const Space &space, std::vector<Position> points)
    : points(std::move(points))
    , space(space)
  {
    locate(0.5);
  }

  std::optional<Position>
  Probes::locate(const double left_share)
  {
    if (points.empty())
      return std::nullopt;
    const Locator           locator(space);
    std::optional<Position> outside;
    for (std::size_t probe = 0; probe < points.size(); ++probe)
      if (const auto found = locator.shares_at(points[probe], left_share))
        for (const Locator::Share &share : *found)
          shares.push_back({share, probe});
      else if (!outside)
        outside = points[probe];
    return outside;
  }

  void
  Probes::sum_up(std::vector<double> &values) const
  {
    if (!values.empty())
      sum_in_place(values, space.communicator);
  }

  std::vector<double>
  Probes::read(const double *field) const
  {
    std::vector<double> values(points.size());
    for (const Share &share : shares)
      values[share.probe] +=
        std::inner_product(share.weights.begin(),
                           share.weights.end(),
                           field + share.cell * space.unknowns_per_cell,
                           0.);
    sum_up(values);
    return values;
  }

  Probes::Arrays
  Probes::read(const std::size_t                           n_quantities,
               const std::function<Arrays(const Chunk &)> &compute) const
  {
    Arrays                     values(n_quantities, std::vector<double>(points.size()));
    Arrays                     nodal;
    std::optional<std::size_t> computed;
    for (const Share &share : shares)
      {
        if (std::exchange(computed, share.cell) != share.cell)
          nodal = compute(space.chunk_of(share.cell));
        for (std::size_t k = 0; k < n_quantities; ++k)
          values[k][share.probe] += std::inner_product(
            share.weights.begin(), share.weights.end(), nodal[k].begin(), 0.);
      }
    for (std::vector<double> &quantity : values)
      sum_up(quantity);
    return values;
  }

  void
  Probes::spread(const std::vector<double> &forces,
                 const double               factor,
                 const Chunk               &chunk,
                 double                    *out) const
  {
    for (const Share &share : shares)
      if (share.cell >= chunk.first_cell && share.cell < chunk.first_cell + chunk.n_cells)
        {
          double *cell = out + (share.cell - chunk.first_cell) * space.unknowns_per_cell;
          const double *mass = space.mass(share.cell);
          for (std::size_t i = 0; i < share.weights.size(); ++i)
            cell[i] += factor * forces[share.probe] * share.weights[i] / mass[i];
        }
  }

  std::vector<double>
  Probes::influences(const WeightedMass &factor) const
  {
    std::vector<double> matrix(points.size() * points.size());
    for (const Share &a : shares)
      {
        std::vector<double> response = a.weights;
        std::transform(response.begin(),
                       response.end(),
                       space.mass(a.cell),
                       response.begin(),
                       std::divides<>());
        factor.multiply(space, space.chunk_of(a.cell), response.data());
        for (const Share &b : shares)
          if (a.cell == b.cell)
            matrix[a.probe * points.size() + b.probe] +=
              std::inner_product(response.begin(), response.end(), b.weights.begin(), 0.);
      }
    sum_up(matrix);
    return matrix;
  }

  std::vector<unsigned int>
  Probes::edges_at(const Share &share, const double reach) const
  {
    // A point on a curve lies a little off the cells that stand for it.
    const double              near = reach + (space.mesh.curved ? 1e-3 : 1e-6);
    std::vector<unsigned int> edges;
    space.visit([&](const auto &grid) {
      for (unsigned int f = 0; f < 2 * space.dim; ++f)
        if (const auto edge = edge_of(space.mesh, *grid.cells[share.cell], f);
            edge && std::abs(share.unit[f / 2] - f % 2) < near)
          edges.push_back(*edge);
    });
    return edges;
  }

  std::vector<Probes::Form>
  Probes::forms() const
  {
    struct Place
    {
      std::size_t probe, first_unknown;
    };
    const std::size_t   n = space.unknowns_per_cell;
    std::vector<Place>  places;
    std::vector<double> weights;
    for (const Share &share : shares)
      {
        places.push_back({share.probe, space.offset + share.cell * n});
        weights.insert(weights.end(), share.weights.begin(), share.weights.end());
      }
    places  = gather_all(places, space.communicator);
    weights = gather_all(weights, space.communicator);
    if (!is_root(space.communicator))
      return {};

    std::vector<Form> result(points.size());
    for (std::size_t k = 0; k < places.size(); ++k)
      {
        Form &form = result[places[k].probe];
        form.cells.push_back(places[k].first_unknown);
        form.weights.insert(form.weights.end(), &weights[k * n], &weights[k * n] + n);
      }
    return result;
  }

} // namespace ledg::internal
