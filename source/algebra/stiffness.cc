#include "algebra/stiffness.h"

#include "algebra/newton.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  Stiffness::Stiffness(const Dynamics &dynamics)
    : shift(dynamics.bending->scheme.stiffness / std::pow(dynamics.space.diameter, 4))
    , linear(dynamics.equation, dynamics.bending, {})
    , solver(dynamics.space, dynamics.bending->scheme, 1, SparseSolver::Losses::ignored)
    , bent(dynamics.bending->make_state())
  {
    if (!dynamics.bending->scheme.symmetric)
      throw InputError("Modes and statics need a flux and supports whose loss of energy "
                       "has no products of v with w");
  }

  void
  Stiffness::apply(const Field &u, Field &result)
  {
    bent.block(field::u) = u;
    linear.derive_curvature(bent);
    Bending::Inputs inputs{};
    for (unsigned int f = 0; f < bent.n_blocks(); ++f)
      inputs[f] = f == field::v ? nullptr : &bent.block(f);
    linear.bending->sweep(inputs, [&](const Chunk &chunk, const Bending::Rates &rates) {
      std::transform(rates[field::v],
                     rates[field::v] + chunk.size,
                     result.begin() + chunk.first,
                     std::negate<>());
    });
  }

  double
  Stiffness::rayleigh_quotient(const Field &u)
  {
    bent.block(field::u) = u;
    linear.derive_curvature(bent);
    const Energy energy   = linear.energy(bent);
    const double quotient = 2 * (energy.bending + energy.springs) /
                            linear.equation.density / std::pow(linear.norm(u), 2);
    return quotient < 1e-6 * shift ? 0 : quotient;
  }

  void
  Stiffness::factor(std::vector<double> diagonal)
  {
    for (double &entry : diagonal)
      entry += shift;
    solver.factor(diagonal);
    needs_refinement.reset();
  }

  void
  Stiffness::precondition(Field &x) const
  {
    solver.solve(x.begin(), nullptr, 0);
  }

  void
  Stiffness::invert_shifted(Field &x)
  {
    const LinearMap near_identity = [&](const Field &in, Field &out) {
      apply(in, out);
      out.add(shift, in);
      precondition(out);
    };

    // The condition number grows as h⁻⁴, so on fine meshes the factors alone fall short.
    if (!needs_refinement)
      {
        factor(std::vector<double>(linear.space.n_unknowns));
        Field smooth = x;
        Field image  = x;
        linear.space.fill_random(smooth.begin(), 0);
        precondition(smooth);
        near_identity(smooth, image);
        image -= smooth;
        needs_refinement = image.l2_norm() > 1e-7 * smooth.l2_norm();
      }

    precondition(x);
    if (*needs_refinement)
      solve_by_gmres(near_identity, Field(x), 1e-11, x);
  }
} // namespace ledg::internal
