#ifndef ledg_problem_equation_h
#define ledg_problem_equation_h

#include "problem/material.h"

namespace ledg::internal
{
  /// The law of bending: D Δ²u as in the paper, or a Kirchhoff plate's with Poisson's
  /// ratio.
  enum class Model
  {
    biharmonic,
    kirchhoff
  };

  /// The equation ρ u_tt + D Δ²u - div(N ∇u) + k u + μ u_t + f(u) = g.
  struct Equation
  {
    Model model = Model::biharmonic;
    /// Whether the middle plane stretches, as in von Kármán's theory.
    bool     is_von_karman = false;
    Material material;
    /// Where they vary: typical values of ρ, D and ν, and the least of k and μ.
    double density       = 1;
    double stiffness     = 1;
    double poisson_ratio = 0.3;
    double foundation    = 1;
    double damping       = 0;
    /// Rayleigh's β.
    double stiffness_damping = 0;
    /// Nxx, Nyy and Nxy, if there is any.
    std::optional<std::array<Formula, 3>> tension;
    /// Null for f = 0. If f varies with x, this is f where it is strongest.
    std::shared_ptr<const Nonlinearity> nonlinearity;
    Formula                             forcing;

    /// The number of unknown fields: u, v and the components of the curvature.
    unsigned int
    n_fields() const;

    /// Whether it has no stretching, and an f of degree 1 at most.
    bool
    is_linear() const;

    /// The rate (μ/ρ + β ω²) / 2 at which a vibration with ω² = @p eigenvalue dies down.
    double
    decay_rate(double eigenvalue) const;

    /// f'(u), as finite_slope() takes it. It is 0 without an f.
    double
    slope_of_f(double u) const;

    /// N ∇u.
    std::array<Expression, 3>
    tension_times_slope(const Expression &u) const;

    /// The g for which @p u solves the equation with the formula @p f.
    Formula
    forcing_for(const Formula    &u,
                const Expression &f,
                unsigned int      dim,
                bool              at_rest) const;

    /// The equation as a run's header shows it.
    std::string
    text() const;
  };
} // namespace ledg::internal

#endif
