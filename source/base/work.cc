#include "base/work.h"

#include <algorithm>
#include <cmath>

namespace ledg::internal
{
  namespace
  {
    thread_local double done  = 0;
    thread_local double limit = HUGE_VAL;
  } // namespace

  const char *
  OverBudget::what() const noexcept
  {
    return "it would take too much work";
  }

  void
  count_work(const double amount)
  {
    foresee_work(amount);
    // Whole numbers add up exactly, so a difference does not depend on what came before.
    done += std::round(amount);
  }

  void
  foresee_work(const double amount)
  {
    if (done + amount > limit)
      throw OverBudget();
  }

  double
  work_done()
  {
    return done;
  }

  double
  work_left()
  {
    return limit - done;
  }

  WorkLimit::WorkLimit(const double amount)
    : outer_limit(limit)
  {
    limit = std::min(limit, done + amount);
  }

  WorkLimit::~WorkLimit()
  {
    limit = outer_limit;
  }
} // namespace ledg::internal
