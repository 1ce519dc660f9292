#ifndef ledg_postprocess_probes_on_supports_h
#define ledg_postprocess_probes_on_supports_h

#include "formula/program.h"
#include "input/settings.h"
#include "space/probes.h"
#include "terms/edge_load.h"

namespace ledg::internal
{
  /// The probes that lie on a support, with its given motion there. The cells meet a
  /// support only weakly, and their fastest vibrations would swamp its acceleration.
  class ProbesOnSupports
  {
  public:
    /// Finds those among the @p probes. Called on all ranks.
    ProbesOnSupports(const Settings &settings,
                     const Scheme   &scheme,
                     const EdgeData &motions,
                     const Probes   &probes);

    /// Puts the given velocities, or for the second @p derivative the accelerations, in
    /// the place of those probes' @p values.
    void
    correct(double time, unsigned int derivative, std::vector<double> &values) const;

    /// Of probes that are too near a support to read its acceleration.
    std::vector<std::string> warnings;

  private:
    /// Warns if the @p motion of a support near a @p probe starts with a jump of the
    /// acceleration.
    void
    check_start(const Formula &motion, const Expression &at_probe, std::size_t probe);

    std::vector<std::size_t> numbers;
    /// By derivative, from the first on.
    mutable std::vector<Program> programs;
  };
} // namespace ledg::internal

#endif
