#ifndef ledg_accuracy_sampling_h
#define ledg_accuracy_sampling_h

#include "space/carried_field.h"
#include "space/excluded_discs.h"
#include "space/probes.h"
#include "stepping/schedule.h"

namespace ledg::internal
{
  /// Where and when two solves of one problem are compared. The places are points in
  /// space, so the two meshes need have nothing in common.
  struct Sampling
  {
    /// Points all over the mesh, and the volumes that they stand for.
    std::vector<Position> spread;
    std::vector<double>   weights;

    /// Points around the probes, and for each the number of its probe.
    std::vector<Position>    near;
    std::vector<std::size_t> probe_of_near;

    /// Points around the first solve's largest stress. In a transient run, that is the
    /// largest at any of the `instants`.
    std::vector<Position> near_peak;

    /// Times, or angular frequencies.
    std::vector<double> instants;
    /// Most times are ends of so many equal parts of the run.
    std::uint64_t n_divisions = 1;

    /// The first solve's u where it had a choice, which the second must share: its
    /// initial mode, or its equilibrium past buckling. It may be null.
    std::shared_ptr<const CarriedField> branch;
  };

  /// Whether two times or frequencies differ only by round-off.
  inline bool
  is_same_instant(const double a, const double b)
  {
    return std::abs(a - b) <= 1e-12 * a;
  }

  /// Sets the `spread` and its `weights`: a few hundred points, half of them in
  /// proportion to the volume, and half where the cells are. They do not depend on the
  /// number of ranks.
  void
  spread_points(const Space &space, Sampling &sampling);

  /// Sets the points that are `near`: a few in each cell at a probe.
  void
  surround_probes(const Probes &probes, Sampling &sampling);

  /// Sets the points that are `near_peak`: a few in each cell at that @p place, but for
  /// the @p excluded. They lie symmetrically, so that it does not matter which of two
  /// mirrored peaks was found.
  void
  surround_peak(const Space         &space,
                const Position      &place,
                const ExcludedDiscs &excluded,
                Sampling            &sampling);

  /// Sets the `instants` and `n_divisions`: the start, the end, and a few dozen steps
  /// between.
  void
  pick_times(const Schedule &schedule, Sampling &sampling);
} // namespace ledg::internal

#endif
