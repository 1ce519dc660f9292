#ifndef ledg_postprocess_peaks_h
#define ledg_postprocess_peaks_h

#include "postprocess/resultants.h"
#include "space/peak_search.h"

#include <ledg/output/result.h>

namespace ledg::internal
{
  Position
  place_of(const Peak &peak);

  /// The name of a result's largest stress: "stress" or "moment", with "_elsewhere" if it
  /// has that. Nothing if there is none.
  std::optional<std::string>
  stress_name(const Result &result);

  /// The largest deflection and stress over all states that it is shown.
  class Peaks
  {
  public:
    /// @p record starts empty, or as a checkpoint had it.
    /// The stress has no peak if there are @p singularities, so it is sought only away
    /// from them, under another name; and not at all if they @p move.
    Peaks(const Space                 &space,
          const Resultants            &resultants,
          std::map<std::string, Peak> &record,
          const std::vector<Position> &singularities,
          bool                         move);

    /// Of u, and of the stress or moment.
    using Sizes = std::array<double, 2>;

    /// New peaks get the time or frequency of @p when. Returns the snapshot's own largest
    /// sizes.
    Sizes
    look_at(const Snapshot &snapshot, const Peak &when = {});

    /// Those in the record.
    Sizes
    largest() const;

    /// Of the stress in the record, if there is one.
    std::optional<Position>
    place_of_stress() const;

    /// Whether the stress is sought at all, and where it is not.
    bool
    seeks_stress() const;

    const ExcludedDiscs &
    excluded() const;

    /// The radius of those discs, over the mesh's diameter.
    static constexpr double excluded_share = 0.03;

  private:
    /// Puts what was @p found into the record, if it is larger.
    void
    enter(const std::string &name, const PeakSearch::Found &found, Peak when);

    /// The size in the record, or -1.
    double
    known(const std::string &name) const;

    const Space                 &space;
    const Resultants            &resultants;
    std::map<std::string, Peak> &record;
    PeakSearch                   search, stress_search;
    /// Empty if no stress is sought.
    std::string stress_key;
  };
} // namespace ledg::internal

#endif
