#ifndef ledg_tests_random_stated_errors_h
#define ledg_tests_random_stated_errors_h

#include "trial.h"

#include <ostream>

namespace ledg::internal
{
  /// Runs a problem on its own mesh, on one that is left to ledg, and with Accuracy =
  /// 1e-4; and then far more finely. For each figure of the three runs it prints a row,
  /// which stated_errors.py reads:
  ///
  ///     seed,run,kind,difference,stated error,that of the finer run,flags
  void
  print_stated_errors(unsigned int   seed,
                      const Problem &problem,
                      Trial         &trial,
                      std::ostream  &out);
} // namespace ledg::internal

#endif
