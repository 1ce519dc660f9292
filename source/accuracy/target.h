#ifndef ledg_accuracy_target_h
#define ledg_accuracy_target_h

#include "accuracy/comparison.h"

namespace ledg::internal
{
  /// A run warns above this error of u or of an eigenvalue.
  constexpr double large_error = 0.01;

  /// And above this share of a stress or a force.
  constexpr double large_uncertainty = 0.05;

  /// The errors that a choice of the mesh, the steps and the modes aims at.
  struct Target
  {
    /// Discretization/Accuracy, or else three digits.
    explicit Target(const Settings &settings)
      : relative(settings.accuracy.value_or(1e-3))
    {}

    /// The error of u or of the eigenvalues over its target, so that 1 is just enough.
    double
    excess_of_u(const Errors &errors) const
    {
      return errors.relative / relative;
    }

    /// The error of the stresses over theirs.
    double
    excess_of_stress(const Errors &errors) const
    {
      return errors.largest_stress_share() / (stress_factor * relative);
    }

    /// The worse of the two.
    double
    excess(const Errors &errors) const
    {
      return std::max(excess_of_u(errors), excess_of_stress(errors));
    }

    /// Stresses converge two orders more slowly than u.
    static constexpr double stress_factor = 10;

    double relative;
  };
} // namespace ledg::internal

#endif
