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

  /// The exception for work beyond a WorkLimit. It is no RunError, so that no solver
  /// takes it for a failure of its own.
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

  /// The work that has been counted so far.
  double
  work_done();

  /// The work that the nearest WorkLimit still allows.
  double
  work_left();

  /// A limit on the work that may still be done while the object lives. Limits nest.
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
