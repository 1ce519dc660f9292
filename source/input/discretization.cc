#include "input/discretization.h"

namespace ledg::internal
{
  void
  Discretization::apply_to(Settings &settings) const
  {
    if (degree > 0)
      settings.degree = degree;
    settings.mesh.grid_lines = grid_lines;
    settings.mesh.refinements += refinements;
    settings.mesh.refined                = refined;
    settings.mesh.file.follows_curvature = follows_curvature;
    settings.mesh.file.keeps_old_cells   = keeps_old_cells;

    if (n_modes > 0 && settings.is_auto("Modes/Count"))
      settings.n_modes = n_modes;
    if (is_implicit && settings.is_auto("Time/Method") && !settings.step)
      settings.method = "implicit";
    if (longest_step > 0)
      settings.longest_step = longest_step;
  }
} // namespace ledg::internal
