#include "postprocess/peaks.h"

#include <algorithm>

namespace ledg::internal
{
  Position
  place_of(const Peak &peak)
  {
    Position place{};
    std::copy(peak.position.begin(), peak.position.end(), place.begin());
    return place;
  }

  std::optional<std::string>
  stress_name(const Result &result)
  {
    for (const auto &[name, peak] : result.largest)
      if (name != "u")
        return name;
    return std::nullopt;
  }

  Peaks::Peaks(const Space                 &space,
               const Resultants            &resultants,
               std::map<std::string, Peak> &record,
               const std::vector<Position> &singularities,
               const bool                   move)
    : space(space)
    , resultants(resultants)
    , record(record)
    , search(space)
    , stress_search(space, {space, singularities, excluded_share * space.diameter})
    , stress_key(move ? "" : resultants.intensity_name())
  {
    if (!stress_key.empty() && !singularities.empty())
      stress_key += "_elsewhere";
  }

  Peaks::Sizes
  Peaks::look_at(const Snapshot &snapshot, const Peak &when)
  {
    const PeakSearch::Found u =
      search.of_field(snapshot.state().block(field::u).begin(), known("u"));
    enter("u", u, when);
    if (stress_key.empty())
      return {{std::abs(u.value), 0}};

    const PeakSearch::Found stress = stress_search.find(
      {[&](const Chunk &chunk) { return resultants.at_nodes(snapshot, chunk, false); },
       resultants.intensity_parts(),
       [&](const Resultants::Arrays &values, const std::size_t p) {
         return resultants.intensity(values, p);
       }},
      known(stress_key));
    if (stress.value != 0)
      enter(stress_key, stress, when);
    return {{std::abs(u.value), stress.value}};
  }

  Peaks::Sizes
  Peaks::largest() const
  {
    return {{std::max(known("u"), 0.), std::max(known(stress_key), 0.)}};
  }

  std::optional<Position>
  Peaks::place_of_stress() const
  {
    const auto found = record.find(stress_key);
    return found == record.end() ? std::nullopt : std::optional(place_of(found->second));
  }

  bool
  Peaks::seeks_stress() const
  {
    return !stress_key.empty();
  }

  const ExcludedDiscs &
  Peaks::excluded() const
  {
    return stress_search.excluded;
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
