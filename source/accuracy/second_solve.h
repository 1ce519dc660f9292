#ifndef ledg_accuracy_second_solve_h
#define ledg_accuracy_second_solve_h

#include "accuracy/trial.h"

namespace ledg::internal
{
  /// The check integrates data so many times more closely. With the same tolerance, both
  /// solves could place a jump equally wrong.
  constexpr double strictness_for_data = 16;

  /// Fixes the number of a transient run's steps.
  void
  fix_step_count(std::uint64_t n_steps, Settings &settings);

  // The variants that a solution is compared with. Each has that solution's sampling.

  /// The check: some degrees higher, with smaller cells where that gains little, with
  /// finer quadrature, and with more steps and modes.
  struct RicherSpace
  {
    /// Goes @p n_degrees above the @p first solve. Called on all ranks.
    RicherSpace(const Solution &first, unsigned int n_degrees);

    Variant variant;
    /// A guess at its work.
    double work = 0;
    /// False if it would need smaller cells, and the mesh is a program's own; or if it
    /// cannot reach the MissedLayers.
    bool is_rich_enough = true;
    bool sees_layers    = true;
  };

  /// What a rough figure comes from: one degree lower, with fewer steps and modes. It
  /// costs less than the solution itself. Degrees below 3 hardly converge, so those go up
  /// to 3 instead.
  Variant
  poorer_space(const Solution &first);

  /// The same mesh with twice the steps. It tells how much of an error comes from those.
  Variant
  with_more_steps(const Solution &first);

  /// The same mesh with more_modes(), likewise.
  Variant
  with_more_modes(const Solution &first);

  /// The next larger Modes/Count to try after that of the @p first.
  unsigned int
  more_modes(const Solution &first);
} // namespace ledg::internal

#endif
