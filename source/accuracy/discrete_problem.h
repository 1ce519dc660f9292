#ifndef ledg_accuracy_discrete_problem_h
#define ledg_accuracy_discrete_problem_h

#include "input/discretization.h"
#include "postprocess/postprocessor.h"

namespace ledg::internal
{
  /// A change of the settings.
  using Adjustment = std::function<void(Settings &)>;

  /// One problem on one mesh, ready to be solved: the input, the structure that it
  /// describes, and the means to read that. The analyses and their checks start from it,
  /// and hand its parts on.
  struct DiscreteProblem
  {
    /// The @p choices take the place of some @p parameters, and @p adjust may then change
    /// any setting. Throws an InputError for bad input. Called on all ranks.
    DiscreteProblem(const Parameters &parameters,
                    const Extensions &extensions,
                    MPI_Comm          communicator,
                    Discretization    choices = {},
                    const Adjustment &adjust  = {});

    /// The points at which the stress is unbounded.
    const std::vector<Singularity> &
    singularities() const;

    const Discretization discretization;
    const Settings       settings;
    const Structure      structure;
    const Postprocessor  postprocessor;

    /// Short for the structure's.
    const Space    &space    = structure.space;
    const Dynamics &dynamics = structure.dynamics;
  };
} // namespace ledg::internal

#endif
