#include "output/peaks.h"

#include <algorithm>
#include <complex>

namespace ledg::internal
{
  namespace
  {
    using Point = std::complex<double>;

    /// A closed polygon, with enough corners for curved sides.
    std::vector<Point>
    outline_of(const Space &space, const std::size_t cell)
    {
      constexpr unsigned int per_side = 4;
      std::vector<Point>     outline;
      for (unsigned int i = 0; i <= 4 * per_side; ++i)
        {
          const auto along = [&](const double side) {
            return std::clamp(1. * i / per_side - side, 0., 1.);
          };
          const Position x =
            space.position(cell, {{along(1) - along(3), along(0) - along(2)}});
          outline.emplace_back(x[0], x[1]);
        }
      return outline;
    }

    /// It is 0 inside. (Clang cannot parse Boost.Geometry 1.74, which has this too.)
    double
    distance(const Point &x, const std::vector<Point> &outline)
    {
      double least   = HUGE_VAL;
      double winding = 0;
      for (std::size_t i = 1; i < outline.size(); ++i)
        {
          const Point from = outline[i - 1] - x;
          const Point side = outline[i] - outline[i - 1];
          least            = std::min(
            least, std::abs(from + std::clamp(-(from / side).real(), 0., 1.) * side));
          winding += std::arg((from + side) * std::conj(from));
        }
      return std::abs(winding) > M_PI ? 0 : least;
    }
  } // namespace

  Peaks::Peaks(const Space                 &space,
               const Resultants            &resultants,
               std::map<std::string, Peak> &record,
               const std::vector<Position> &singularities,
               const bool                   move)
    : space(space)
    , resultants(resultants)
    , record(record)
    , search(space)
    , stress_name(move ? "" : resultants.intensity_name())
    , is_left_out(space.cell_keys.size())
  {
    if (stress_name.empty() || singularities.empty())
      return;
    stress_name += "_elsewhere";
    for (std::size_t c = 0; c < space.cell_keys.size(); ++c)
      {
        const std::vector<Point> outline = outline_of(space, c);
        is_left_out[c] =
          std::any_of(singularities.begin(), singularities.end(), [&](const Position &x) {
            return distance(Point(x[0], x[1]), outline) < 0.03 * space.diameter;
          });
      }
  }

  Peaks::Sizes
  Peaks::look_at(const Snapshot &snapshot, const Peak &when)
  {
    const PeakSearch::Found u =
      search.of_field(snapshot.state().block(field::u).begin(), known("u"));
    enter("u", u, when);
    if (stress_name.empty())
      return {{std::abs(u.value), 0}};

    const PeakSearch::Found stress = search.find(
      {[&](const Chunk &chunk) { return resultants.at_nodes(snapshot, chunk, false); },
       resultants.intensity_parts(),
       [&](const Resultants::Arrays &values, const std::size_t p) {
         return resultants.intensity(values, p);
       },
       &is_left_out},
      known(stress_name));
    if (stress.value != 0)
      enter(stress_name, stress, when);
    return {{std::abs(u.value), stress.value}};
  }

  Peaks::Sizes
  Peaks::largest() const
  {
    return {{std::max(known("u"), 0.), std::max(known(stress_name), 0.)}};
  }

  bool
  Peaks::has_stress_in(const std::size_t cell) const
  {
    return !stress_name.empty() && !is_left_out[cell];
  }

  void
  Peaks::enter(const std::string &name, const PeakSearch::Found &found, Peak when)
  {
    if (!(std::abs(found.value) > known(name)))
      return;
    when.value = found.value;
    when.position.assign(found.position.begin(), found.position.begin() + space.dim);
    record[name] = std::move(when);
  }

  double
  Peaks::known(const std::string &name) const
  {
    const auto found = record.find(name);
    return found == record.end() ? -1 : std::abs(found->second.value);
  }
} // namespace ledg::internal
