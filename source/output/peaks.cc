#include "output/peaks.h"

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
    , search(space)
    , stress_name(move ? "" : resultants.intensity_name())
    , is_left_out(space.cell_keys.size())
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
        double radius = 0;
        for (const Position &corner : {Position{}, {{1, 0}}, {{0, 1}}, {{1, 1}}})
          radius = std::max(radius, distance(space.position(c, corner)));
        is_left_out[c] =
          std::any_of(singularities.begin(), singularities.end(), [&](const Position &x) {
            return distance(x) < radius + 0.03 * space.diameter;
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
