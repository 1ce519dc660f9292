#ifndef ledg_postprocess_postprocessor_h
#define ledg_postprocess_postprocessor_h

#include "mesh/singularity.h"
#include "model/structure.h"
#include "postprocess/peaks.h"
#include "postprocess/probes_on_supports.h"

namespace ledg::internal
{
  /// Reads a structure's states as an engineer would: at the probes, and where the
  /// deflection and the stress are largest. All members are called on all ranks.
  class Postprocessor
  {
  public:
    /// Finds the probes and the singularities of a @p structure, to which it keeps a
    /// reference. The @p known singularities add to those that follow from the supports
    /// and the data.
    Postprocessor(const Settings                 &settings,
                  const Structure                &structure,
                  const std::vector<Singularity> &known);

    Postprocessor(const Postprocessor &) = delete;

    /// The quantities besides u, at the probes. The @p acceleration is null at rest.
    NamedValues
    at_probes(double time, const Snapshot &snapshot, const Field *acceleration) const;

    /// Sets the @p result's values at the probes. A probe on a singularity has no
    /// stresses.
    void
    report_probes(double          time,
                  const Snapshot &snapshot,
                  const Field    *acceleration,
                  Result         &result) const;

    /// Sets the @p result's list of the places at which the stress is unbounded.
    void
    report_singularities(Result &result) const;

    /// A search for peaks that adds to a @p record, and passes over the stresses next to
    /// singularities.
    Peaks
    peaks_for(std::map<std::string, Peak> &record) const;

    const Probes           probes;
    const Resultants       resultants;
    const ProbesOnSupports probes_on_supports;
    const StressBreaks     stress_breaks;

  private:
    /// Under a force that moves on a plate, the stress is unbounded all along its path.
    const bool has_moving_singularity;
  };
} // namespace ledg::internal

#endif
