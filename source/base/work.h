#ifndef ledg_base_work_h
#define ledg_base_work_h

#include <exception>

namespace ledg::internal
{
  // A count of the work that this thread's solvers have done. Budgets go by it and not by
  // the clock, so that a run makes the same choices on any machine. Every rank counts the
  // work of all, and so they reach a limit together.

  /// About what one core does in a second.
  constexpr double work_per_second = 1e9;

  /// No RunError, so that no solver takes it for a failure of its own.
  class OverBudget : public std::exception
  {
  public:
    const char *
    what() const noexcept override;
  };

  /// Counts work that is about to be done. Throws OverBudget if it is beyond a WorkLimit.
  void
  count_work(double amount);

  /// Throws as count_work() would, but counts nothing.
  void
  foresee_work(double amount);

  double
  work_done();

  /// Up to the nearest WorkLimit.
  double
  work_left();

  /// Allows only so much more work while it lives. Limits nest.
  class WorkLimit
  {
  public:
    explicit WorkLimit(double amount);
    WorkLimit(const WorkLimit &) = delete;
    ~WorkLimit();

  private:
    double outer_limit;
  };
} // namespace ledg::internal

#endif
