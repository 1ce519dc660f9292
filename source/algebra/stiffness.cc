#include "algebra/stiffness.h"

#include "algebra/newton.h"
#include "base/arrays.h"
#include "base/collective.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  Stiffness::Stiffness(const Dynamics &linear)
    : scale(linear.bending->scheme.stiffness / std::pow(linear.space.diameter, 4))
    , linear(linear)
    , solver(linear.space, linear.bending->scheme, SparseSolver::Losses::ignored)
    , bent(linear.bending->make_state())
  {
    if (!linear.bending->scheme.symmetric)
      throw InputError("Modes and statics need a flux and supports whose loss of energy "
                       "has no products of v with w");
    set_terms(linear);
  }

  void
  Stiffness::set_terms(const Dynamics &other)
  {
    // A uniform foundation is all offset. To add and subtract it would leave round-off.
    linear.terms.linear.clear();
    offset = kept_offset = 0;
    for (const auto &term : other.terms.linear)
      {
        const double share = linear.offset_of(*term);
        offset += share;
        if (!term->as_number({1}) || linear.terms.inertia)
          {
            linear.terms.linear.push_back(term);
            kept_offset += share;
          }
      }
  }

  void
  Stiffness::apply(const Field &u, const double shift, Field &result)
  {
    linear.elastic_force(u, bent, result);
    if (!linear.terms.inertia)
      return result.add(shift - kept_offset, u);
    linear.multiply_by_inertia(bent.block(field::u));
    result.add(shift, bent.block(field::u));
  }

  // Inverse iteration finds such a motion within a few rounds.
  bool
  Stiffness::allows_free_motion()
  {
    Field motion = linear.bending->make_field();
    linear.space.fill_random(motion.begin(), 0);
    factor_below_spectrum();
    for (unsigned int round = 0; round < 6; ++round)
      {
        invert(motion, scale);
        motion /= motion.l2_norm();
      }
    return rayleigh_quotient(motion) == 0;
  }

  double
  Stiffness::rayleigh_quotient(const Field &u, Energy *parts)
  {
    bent.block(field::u) = u;
    linear.derive_curvature(bent);
    const Energy energy   = linear.energy(bent);
    const double kinetic  = linear.equation.density * linear.product(u, u) / 2;
    const double quotient = energy.total() / kinetic - kept_offset;
    const bool   rigid    = std::abs(quotient) < 1e-6 * scale;
    if (parts != nullptr && !rigid)
      {
        *parts = energy;
        parts->foundation += (offset - kept_offset) * kinetic;
      }
    return (rigid ? 0 : quotient) + offset;
  }

  double
  Stiffness::factor_below_spectrum()
  {
    // Round-off in the matrix may outweigh the shift, and so may compression.
    for (double shift = scale; std::isfinite(shift);
         shift        = std::max(30 * shift, 1e-17 * solver.largest_eigenvalue()))
      if (factor(shift, false) == std::size_t{0})
        return shift;
    throw RunError("The stiffness matrix has entries that are not finite");
  }

  std::optional<std::size_t>
  Stiffness::factor(const double shift, const bool indefinite)
  {
    factored_shift = shift;
    error.reset();
    if (!solver.factor(linear, {1, 0, shift}, -kept_offset, indefinite))
      return std::nullopt;
    return solver.n_negative();
  }

  void
  Stiffness::precondition(Field &x) const
  {
    solver.solve({x.begin()});
  }

  double
  Stiffness::measure_error()
  {
    Field smooth = linear.bending->make_field();
    Field image  = smooth;
    linear.space.fill_random(smooth.begin(), 0);
    precondition(smooth);
    apply(smooth, factored_shift, image);
    precondition(image);
    image -= smooth;
    return image.l2_norm() / smooth.l2_norm();
  }

  // The condition number grows as h⁻⁴, so on fine meshes the factors alone fall short.
  // Frequencies get the square of the error that is left.
  void
  Stiffness::invert(const std::vector<double *> &fields)
  {
    if (!error)
      error = measure_error();

    if (*error < 1e-4)
      return solver.solve(fields);

    const std::size_t size  = linear.space.n_unknowns;
    Field             x     = linear.bending->make_field();
    Field             image = x;
    if (*error > 1e-2)
      {
        for (double *field : fields)
          {
            std::copy_n(field, size, x.begin());
            invert(x, factored_shift);
            std::copy_n(x.begin(), size, field);
          }
        return;
      }

    // One step of iterative refinement.
    std::vector<std::vector<double>> residuals;
    std::vector<double *>            corrections;
    residuals.reserve(fields.size());
    corrections.reserve(fields.size());
    for (double *field : fields)
      corrections.push_back(residuals.emplace_back(field, field + size).data());
    solver.solve(fields);
    for (std::size_t k = 0; k < fields.size(); ++k)
      {
        std::copy_n(fields[k], size, x.begin());
        apply(x, factored_shift, image);
        add_multiple(-1, image.begin(), size, corrections[k]);
      }
    solver.solve(corrections);
    for (std::size_t k = 0; k < fields.size(); ++k)
      add_multiple(1, corrections[k], size, fields[k]);
  }

  void
  Stiffness::invert(Field &x, const double shift)
  {
    if (!error)
      error = measure_error();
    precondition(x);
    if (shift == factored_shift && *error < 1e-5)
      return;
    const auto near_identity = [&](const Field &in, Field &out) {
      apply(in, shift, out);
      precondition(out);
    };
    if (!solve_by_gmres(near_identity, Field(x), 1e-10, x))
      throw RunError("Round-off ruins the sparse solver: the cells are too small for a "
                     "plate this large. Use fewer cells of a higher degree.");
  }
} // namespace ledg::internal
