#ifndef ledg_tests_random_checks_h
#define ledg_tests_random_checks_h

#include "../dice.h"
#include "trial.h"

namespace ledg::internal
{
  /// Something that must hold of a problem, whatever its answer is.
  struct Check
  {
    const char *name;
    bool (*applies)(const Problem &problem);
    /// It gets the problem's own @p answer, makes any further runs, and throws a
    /// Violation.
    void (*test)(const Problem &problem, const Answer &answer, Dice &dice, Trial &trial);
  };

  /// Those that need no further run. Every problem gets them.
  const std::vector<Check> &
  checks_of_one_run();

  /// A problem gets one of those that apply. With several ranks, that is their agreement.
  const std::vector<Check> &
  comparisons();
} // namespace ledg::internal

#endif
