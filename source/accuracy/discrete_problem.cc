#include "accuracy/discrete_problem.h"

#include "base/work.h"
#include "space/costs.h"

namespace ledg::internal
{
  namespace
  {
    Settings
    varied(Settings settings, const Discretization &choices, const Adjustment &adjust)
    {
      choices.apply_to(settings);
      if (adjust)
        adjust(settings);
      return settings;
    }
  } // namespace

  DiscreteProblem::DiscreteProblem(const Parameters &parameters,
                                   const Extensions &extensions,
                                   MPI_Comm          communicator,
                                   Discretization    choices,
                                   const Adjustment &adjust)
    : discretization(std::move(choices))
    , settings(varied(read_settings(parameters, extensions), discretization, adjust))
    , structure(settings, extensions, communicator)
    , postprocessor(settings, structure, discretization.singularities)
  {
    count_work(Costs(space).set_up());
  }

  const std::vector<Singularity> &
  DiscreteProblem::singularities() const
  {
    return postprocessor.stress_breaks.unbounded;
  }
} // namespace ledg::internal
