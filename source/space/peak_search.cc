#include "space/peak_search.h"

#include "base/gather.h"
#include "space/sizes.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace ledg::internal
{
  namespace
  {
    /// The lattice misses a peak that the cells resolve by less than a tenth.
    constexpr double near_the_top = 0.9;
    /// So many of the highest cells are climbed.
    constexpr std::size_t n_climbs = 8;
    /// A climb ends within 2⁻¹⁴ of the lattice's spacing, and so within 1e-9 of the peak.
    constexpr int n_halvings = 14;

    /// On a coarse mesh, one cell may hold a whole half wave, so the lattice has about so
    /// many points across the mesh.
    constexpr double points_across = 40;
  } // namespace

  unsigned int
  PeakSearch::lattice_size(const Space &space)
  {
    const double cells_across =
      std::pow(static_cast<double>(space.n_global_cells), 1. / space.dim);
    return std::clamp(static_cast<unsigned int>(points_across / cells_across),
                      space.degree + 2,
                      3 * space.degree + 3) |
           1U;
  }

  PeakSearch::PeakSearch(const Space &space, ExcludedDiscs excluded)
    : excluded(std::move(excluded))
    , space(space)
    , lattice(space, lattice_size(space), this->excluded)
    , basis(space.nodes.points)
  {}

  PeakSearch::Found
  PeakSearch::find(const Measure &measure, const double known) const
  {
    const std::size_t points_per_cell = lattice.points_per_cell;

    // The highest points of the highest cells.
    std::multimap<double, std::size_t> highest;
    for (const Chunk &chunk : space.chunks)
      {
        const Arrays nodal = measure.fields(chunk);
        values.resize(std::max(values.size(), nodal.size()));
        for (const std::size_t k : measure.parts)
          {
            values[k].resize(chunk.n_cells * points_per_cell);
            lattice.interpolate(chunk, nodal[k].data(), values[k].data());
          }
        std::vector<double> &sizes = values[measure.parts[0]];
        for (std::size_t p = 0; measure.value && p < sizes.size(); ++p)
          sizes[p] = measure.value(values, p);

        for (std::size_t c = 0; c < chunk.n_cells; ++c)
          {
            const double *first = &sizes[c * points_per_cell];
            const double *top   = std::max_element(
              first, first + points_per_cell, [](const double a, const double b) {
                return std::abs(a) < std::abs(b);
              });
            if (!excluded.cover(chunk.first_cell + c) &&
                (highest.size() < n_climbs || std::abs(*top) > highest.begin()->first))
              highest.emplace(std::abs(*top),
                              (chunk.first_cell + c) * points_per_cell + (top - first));
            if (highest.size() > n_climbs)
              highest.erase(highest.begin());
          }
      }

    Found        own{highest.empty() ? 0 : highest.rbegin()->first};
    const double least = near_the_top * std::max(known, own.value);
    if (own.value >= least)
      own.value = 0;
    for (auto start = highest.lower_bound(least); start != highest.end(); ++start)
      {
        const std::size_t cell = start->second / points_per_cell;
        Position unit = lattice.unit_point(cell, start->second % points_per_cell);
        if (const double value = climb(measure, cell, unit);
            std::abs(value) >= std::abs(own.value))
          own = {value,
                 std::abs(value) > known ? space.position(cell, unit) : Position()};
      }

    const std::vector<Found> all = gather_all(std::vector{own}, space.communicator);
    return *std::max_element(all.begin(), all.end(), [](const Found &a, const Found &b) {
      return std::abs(a.value) < std::abs(b.value);
    });
  }

  PeakSearch::Found
  PeakSearch::of_field(const double *field, const double known) const
  {
    return find({[field](const Chunk &chunk) {
                   return Arrays{{field + chunk.first, field + chunk.first + chunk.size}};
                 },
                 {0}},
                known);
  }

  double
  PeakSearch::climb(const Measure &measure, const std::size_t cell, Position &unit) const
  {
    const Arrays      nodal    = measure.fields(space.chunk_of(cell));
    const std::size_t n        = space.degree + 1;
    const auto        value_at = [&](const Position &point) {
      std::array<std::array<double, max_degree + 1>, 3> shapes{{{{1}}, {{1}}, {{1}}}};
      for (unsigned int d = 0; d < space.dim; ++d)
        basis.values(point[d], shapes[d].data());
      for (const std::size_t k : measure.parts)
        {
          double sum = 0;
          for (std::size_t line = 0; line * n < nodal[k].size(); ++line)
            sum += shapes[1][line % n] * shapes[2][line / n] *
                   std::inner_product(
                     shapes[0].begin(), shapes[0].begin() + n, &nodal[k][line * n], 0.);
          values[k][0] = sum;
        }
      return measure.value ? measure.value(values, 0) : values[measure.parts[0]][0];
    };

    if (!excluded.moved_out(cell, unit))
      return 0;

    // A compass search: its stride is halved once no move gains.
    double best = value_at(unit);
    for (int halvings = 0, n_rounds = 0;
         halvings < n_halvings && n_rounds < 5 * n_halvings;
         ++n_rounds)
      {
        const Position start = unit;
        for (unsigned int move = 0; move < 2 * space.dim; ++move)
          {
            const double stride =
              std::ldexp(move % 2 == 0 ? 0.8 : -0.8, -halvings) / space.degree;
            Position trial  = unit;
            trial[move / 2] = std::clamp(trial[move / 2] + stride, 0., 1.);
            trial           = excluded.moved_out(cell, trial).value_or(unit);
            if (const double value = trial != unit ? value_at(trial) : 0;
                std::abs(value) > std::abs(best))
              {
                best = value;
                unit = trial;
              }
          }
        halvings += unit == start ? 1 : 0;
      }
    return best;
  }
} // namespace ledg::internal
