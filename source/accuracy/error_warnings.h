#ifndef ledg_accuracy_error_warnings_h
#define ledg_accuracy_error_warnings_h

#include "accuracy/check.h"
#include "accuracy/comparison.h"

namespace ledg::internal
{
  /// Adds the warnings that a @p run's @p errors call for: where they are large, and
  /// where its @p check cannot see them. The @p obstacle says why a target was not met.
  /// Called on all ranks.
  void
  warn_about_errors(const Solution           &run,
                    const CheckRun           &check,
                    const Errors             &errors,
                    const std::string        &obstacle,
                    std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
