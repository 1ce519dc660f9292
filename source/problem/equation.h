#ifndef ledg_problem_equation_h
#define ledg_problem_equation_h

#include "problem/formula.h"

namespace ledg::internal
{
  enum class Model
  {
    biharmonic,
    kirchhoff
  };

  /// ρ u_tt + D Δ²u + k u + μ u_t + f(u) = g.
  struct Equation
  {
    Model  model         = Model::biharmonic;
    double density       = 1;
    double stiffness     = 1;
    double poisson_ratio = 0.3;
    double foundation    = 1;
    double damping       = 0;
    /// Null for f = 0.
    std::shared_ptr<const Nonlinearity> nonlinearity;
    Formula                             forcing;

    /// u, v and the components of the curvature.
    unsigned int
    n_fields() const;

    /// At which a vibration with this frequency² dies down.
    double
    decay_rate(double square) const;

    /// See finite_slope().
    double
    slope_of_f(double u) const;

    /// The g for which @p u solves the equation with the formula @p f.
    Formula
    forcing_for(const Formula    &u,
                const Expression &f,
                unsigned int      dim,
                bool              at_rest) const;

    std::string
    text() const;
  };
} // namespace ledg::internal

#endif
