#ifndef ledg_postprocess_peaks_h
#define ledg_postprocess_peaks_h

#include "postprocess/resultants.h"
#include "space/peak_search.h"

#include <ledg/output/result.h>

namespace ledg::internal
{
  /// Where a @p peak lies.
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
    /// Adds to a @p record, which starts empty, or as a checkpoint had it. The stress has
    /// no peak if there are @p singularities, so it is sought only away from them, under
    /// another name; and not at all if they @p move.
    Peaks(const Space                 &space,
          const Resultants            &resultants,
          std::map<std::string, Peak> &record,
          const std::vector<Position> &singularities,
          bool                         move);

    /// The largest |u|, and the largest stress or moment.
    using Sizes = std::array<double, 2>;

    /// Seeks the peaks of a @p snapshot, and returns their sizes. New records get the
    /// time or frequency of @p when.
    Sizes
    look_at(const Snapshot &snapshot, const Peak &when = {});

    /// The sizes in the record.
    Sizes
    largest() const;

    /// Where the stress in the record lies, if there is one.
    std::optional<Position>
    place_of_stress() const;

    /// Whether the stress is sought at all.
    bool
    seeks_stress() const;

    /// The discs around singularities in which it is not.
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
