#ifndef ledg_accuracy_stretching_effects_h
#define ledg_accuracy_stretching_effects_h

#include "input/settings.h"
#include "membrane/tension.h"
#include "postprocess/resultants.h"

#include <set>

namespace ledg::internal
{
  // What a deflection would do that linear theory leaves out.

  /// The largest |∇u|, over all ranks.
  double
  largest_slope(const Space &space, const Field &u);

  /// Von Kármán's energy of a deflection, and its membrane forces.
  struct Stretch
  {
    double energy = 0;
    /// Without them, the energy is only a bound.
    std::optional<MembraneForces> forces = {};
    /// Whether u slopes nearly one way only, and sliding in the plane relieves nearly all
    /// of the strain.
    bool is_cylinder = false;
  };

  /// The stretching of a deflection @p u, with the edges that are @p held in the plane.
  /// The settings must have a Material. For a plate's energy below @p negligible, a bound
  /// serves, which needs no solve in the plane.
  Stretch
  stretch_of(const Settings               &settings,
             const Space                  &space,
             const std::set<unsigned int> &held,
             const Field                  &u,
             double                        negligible);

  /// The relative error in the largest stress of a linear @p state under this @p tension.
  /// The true state is taken for a @p share of it. The @p forces are those of its
  /// Stretch.
  double
  error_of_stress(const Space          &space,
                  const Resultants     &resultants,
                  const State          &state,
                  const MembraneForces &tension,
                  MembraneForces        forces,
                  double                share);
} // namespace ledg::internal

#endif
