#ifndef ledg_modal_modal_step_count_h
#define ledg_modal_modal_step_count_h

#include "modal/modal_model.h"
#include "stepping/step_request.h"

namespace ledg::internal
{
  /// About the fewest modal steps from @p start that meet the accuracy. Where the steps
  /// are not exact, trial runs with two step sizes decide.
  std::uint64_t
  count_modal_steps(ModalModel               &model,
                    const StepRequest        &request,
                    const State              &start,
                    std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
