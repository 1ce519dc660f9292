#ifndef ledg_accuracy_comparison_h
#define ledg_accuracy_comparison_h

#include "accuracy/trial.h"

namespace ledg::internal
{
  /// A solution's errors, from its difference to a second one.
  struct Errors
  {
    /// See Result::estimated_error and Result::estimated_errors.
    double              relative = 0;
    std::vector<double> each;
    /// Like `relative`, but a harmonic run's is over the largest u at any frequency.
    double of_largest_u = 0;

    Uncertainty uncertainty;

    /// An uncertainty, over the size that its kind of value has in this solution.
    struct RelativeUncertainty
    {
      double share = 0;
      /// Like "the stress at probe 2".
      std::string subject;
      /// None for a reaction.
      std::optional<Position> position;
    };
    /// Of the moments and stresses at the probes, and of the largest one.
    std::vector<RelativeUncertainty> of_stresses;
    /// Of the shear forces at the probes, and of the reactions.
    std::vector<RelativeUncertainty> of_forces;

    /// The largest share in `of_stresses`.
    double
    largest_stress_share() const;

    /// The part of `relative` that no mesh removes: from a file's curves, which only come
    /// near the true ones.
    double of_geometry = 0;
    /// Another, from the quadrature for data that jump.
    double of_integration = 0;
    /// Those, and what else both solves may share.
    double unseen = 0;
  };

  /// The errors of the @p first solution. The @p second has its sampling, and needs no
  /// problem.
  Errors
  compare(const Solution &first, const Solution &second);

  /// The largest relative difference in the eigenvalues, or in u at the probes and at its
  /// largest. Unlike compare(), it needs no common sampling, and gives only a lower
  /// bound.
  double
  least_difference(const Result &first, const Result &second);

  /// The RelativeUncertainty::subject of a reaction.
  std::string
  reaction_text(const std::string &name);

} // namespace ledg::internal

#endif
