#ifndef ledg_analyses_support_motions_h
#define ledg_analyses_support_motions_h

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
    /// Called on all ranks.
    ProbesOnSupports(const Settings &settings,
                     const Scheme   &scheme,
                     const EdgeData &motions,
                     const Probes   &probes);

    /// Puts the given velocities, or for the second @p derivative the accelerations, in
    /// the place of those probes' @p values.
    void
    correct(double time, unsigned int derivative, std::vector<double> &values) const;

  private:
    std::vector<std::size_t> numbers;
    /// By derivative, from the first on.
    mutable std::vector<Program> programs;
  };

  /// Warns where a support starts with a velocity that the plate does not have, or later
  /// jumps in its velocity or its place. Called on all ranks.
  void
  check_for_jerks(const Settings           &settings,
                  const CellQuadrature     &fine,
                  const EdgeData           &motions,
                  std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
