#include "output/peaks.h"

#include "base/arrays.h"
#include "base/collective.h"

#include <algorithm>

namespace ledg::internal
{
  Peaks::Peaks(const Space                 &space,
               const Resultants            &resultants,
               std::map<std::string, Peak> &record,
               const std::vector<Position> &singularities,
               const bool                   move)
    : space(space)
    , resultants(resultants)
    , record(record)
    , points(lobatto_rule(space.degree + 2).points)
    , to_points(interpolation_matrix(space.nodes.points, points), space.dim)
    , stress_name(move ? "" : resultants.intensity_name())
  {
    if (stress_name.empty() || singularities.empty())
      return;
    stress_name += "_elsewhere";
    for (std::size_t c = 0; c < space.cell_keys.size(); ++c)
      {
        const Position centre   = space.position(c, {{0.5, 0.5}});
        const auto     distance = [&](const Position &x) {
          return std::hypot(x[0] - centre[0], x[1] - centre[1]);
        };
        const double radius = std::max(distance(space.position(c, {})),
                                       distance(space.position(c, {{1, 0}})));
        is_left_out.push_back(
          std::any_of(singularities.begin(), singularities.end(), [&](const Position &x) {
            return distance(x) < radius + 0.03 * space.diameter;
          }));
      }
  }

  void
  Peaks::look_at(const Snapshot &snapshot, const Peak &when)
  {
    const double *u = snapshot.state().block(field::u).begin();
    search({"u",
            [&](const Chunk &chunk) {
              return Arrays{{u + chunk.first, u + chunk.first + chunk.size}};
            },
            {0},
            [](const Arrays &values, const std::size_t p) { return values[0][p]; }},
           when);
    if (!stress_name.empty())
      search(
        {stress_name,
         [&](const Chunk &chunk) { return resultants.at_nodes(snapshot, chunk, false); },
         resultants.intensity_parts(),
         [&](const Arrays &values, const std::size_t p) {
           return resultants.intensity(values, p);
         }},
        when);
  }

  void
  Peaks::search(const Measure &measure, Peak when)
  {
    // The highest points of the few highest cells, of those that come near the record.
    const double known =
      record.count(measure.name) > 0 ? std::abs(record[measure.name].value) : -1;
    const std::size_t                  per_cell = tensor_power(points, space.dim).size();
    std::multimap<double, std::size_t> highest;
    Arrays                             values;
    for (const Chunk &chunk : space.chunks)
      {
        const Arrays nodal = measure.at_nodes(chunk);
        values.resize(nodal.size());
        for (const std::size_t k : measure.parts)
          {
            values[k].resize(chunk.n_cells * per_cell);
            to_points.apply(nodal[k].data(), values[k].data(), chunk.n_cells);
          }
        for (std::size_t first = 0; first < chunk.n_cells * per_cell; first += per_cell)
          {
            if (measure.name == stress_name && !is_left_out.empty() &&
                is_left_out[chunk.first_cell + first / per_cell])
              continue;
            std::pair<double, std::size_t> best{-1, 0};
            for (std::size_t p = first; p < first + per_cell; ++p)
              best = std::max(
                best,
                {std::abs(measure.parts.size() == 1 ? values[measure.parts[0]][p] :
                                                      measure.value(values, p)),
                 chunk.first_cell * per_cell + p});
            if (best.first > 0.9 * known &&
                (highest.size() < 6 || best.first > highest.begin()->first))
              highest.insert(best);
            if (highest.size() > 6)
              highest.erase(highest.begin());
          }
      }

    std::array<double, 4> own{}; // the value, and the place
    for (const auto &[size, point] : highest)
      {
        Position unit{};
        for (std::size_t d = 0, index = point % per_cell; d < space.dim;
             ++d, index /= points.size())
          unit[d] = points[index % points.size()];
        if (const double value = climb(measure, point / per_cell, unit);
            std::abs(value) >= std::abs(own[0]))
          {
            const Position x = space.position(point / per_cell, unit);
            own              = {{value, x[0], x[1], x[2]}};
          }
      }
    std::vector<std::array<double, 4>> all(
      dealii::Utilities::MPI::n_mpi_processes(space.communicator));
    MPI_Allgather(
      own.data(), 4, MPI_DOUBLE, all.data(), 4, MPI_DOUBLE, space.communicator);
    own = *std::max_element(all.begin(), all.end(), [](const auto &a, const auto &b) {
      return std::abs(a[0]) < std::abs(b[0]);
    });
    when.value = own[0];
    when.position.assign(&own[1], &own[1] + space.dim);
    if (std::abs(when.value) > known && (when.value != 0 || measure.name == "u"))
      record[measure.name] = when;
  }

  double
  Peaks::climb(const Measure &measure, const std::size_t cell, Position &unit) const
  {
    const Arrays nodal = measure.at_nodes(space.chunk_of(cell));
    Arrays       values(nodal.size(), {0.});
    const auto   value_at = [&](const Position &point) {
      const std::vector<double> shapes =
        shape_values(space.nodes.points, point, space.dim);
      for (const std::size_t k : measure.parts)
        values[k][0] = dot(shapes.data(), nodal[k].data(), shapes.size());
      return measure.value(values, 0);
    };

    double best = value_at(unit);
    for (int halvings = 0; halvings < 12; ++halvings)
      for (unsigned int move = 0; move < 2 * space.dim; ++move)
        {
          Position trial = unit;
          trial[move / 2] =
            std::clamp(trial[move / 2] +
                         std::ldexp(move % 2 == 0 ? 0.8 : -0.8, -halvings) / space.degree,
                       0.,
                       1.);
          if (const double value = trial != unit ? value_at(trial) : 0;
              std::abs(value) > std::abs(best))
            {
              best = value;
              unit = trial;
            }
        }
    return best;
  }
} // namespace ledg::internal
