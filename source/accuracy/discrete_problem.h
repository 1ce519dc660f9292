#ifndef ledg_accuracy_discrete_problem_h
#define ledg_accuracy_discrete_problem_h

#include "input/discretization.h"
#include "postprocess/peaks.h"
#include "space/cell_quadrature.h"
#include "terms/dynamics.h"

namespace ledg::internal
{
  /// What the checks of accuracy see of a problem that has been set up on a mesh.
  struct DiscreteProblem
  {
    /// It leaves out the stresses next to singularities.
    Peaks
    peaks_for(std::map<std::string, Peak> &record) const
    {
      const bool moves = space.dim == 2 && settings.has_moving_forces();
      return {space, resultants, record, places_of(singularities), moves};
    }

    const Settings                 &settings;
    const Discretization           &discretization;
    const Space                    &space;
    const Dynamics                 &dynamics;
    const Supports                 &supports;
    Stabilization                   stabilization;
    const std::vector<Singularity> &singularities;
    /// See StressBreaks.
    const std::vector<Singularity> &stress_jumps;
    /// The quadrature for the data.
    const CellQuadrature &fine;
    const Probes         &probes;
    const Resultants     &resultants;
    /// Whether the mesh is a program's own, which ledg cannot refine.
    bool has_own_mesh;
  };
} // namespace ledg::internal

#endif
