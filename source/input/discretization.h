#ifndef ledg_input_discretization_h
#define ledg_input_discretization_h

#include "input/settings.h"
#include "mesh/singularity.h"

namespace ledg::internal
{
  /// What ledg has chosen in the place of the parameters. A checkpoint keeps it. Each
  /// member that is 0 or empty leaves them as they are.
  struct Discretization
  {
    /// Puts the choices into the @p settings.
    void
    apply_to(Settings &settings) const;

    unsigned int degree = 0;
    /// See MeshDescription and MeshSource. The refinements add to those of the
    /// parameters.
    GridLines               grid_lines;
    unsigned int            refinements = 0;
    std::set<std::uint64_t> refined;
    bool                    follows_curvature = false;
    bool                    keeps_old_cells   = false;

    /// These three hold only while the entries for them are `auto`.
    unsigned int n_modes      = 0;
    bool         is_implicit  = false;
    double       longest_step = 0;

    /// The singularities and the jumps of the moment that a trial run has found. See
    /// find_growing_stresses().
    std::vector<Singularity> singularities, moment_jumps;
  };
} // namespace ledg::internal

#endif
