#include "algebra/stiffness.h"

#include "algebra/newton.h"
#include "base/arrays.h"
#include "base/collective.h"
#include "space/small_matrices.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// A shift of this share of the scale outweighs the round-off in the matrix on most
    /// meshes, and changes the modes that bend by 1e-4 at most.
    constexpr double padding_share = 1e-3;

    /// Factors with a relative error below the first serve as they are. Up to the second,
    /// one step of refinement mends them. Beyond, they only precondition GMRES.
    constexpr double accurate_factors  = 1e-4;
    constexpr double refinable_factors = 1e-2;

    /// Below this share of the scale, the eigenvalue of a false motion counts as 0.
    constexpr double false_motion_share = 1e-6;

    constexpr const char *ruined_by_round_off =
      "Round-off ruins the sparse solver: the cells are too small for a body this "
      "large. Use fewer cells of a higher degree.";
  } // namespace

  Stiffness::Stiffness(const Dynamics &linear)
    : scale(linear.bending->scheme.specific_rigidity / std::pow(linear.space.diameter, 4))
    , linear(linear)
    , solver(linear.space, linear.bending->scheme, SparseSolver::Losses::ignored)
    , work(linear.bending->make_state())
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
    linear.elastic_force(u, work, result);
    if (!linear.terms.inertia)
      return result.add(shift - kept_offset, u);
    linear.multiply_by_inertia(work.block(field::u));
    result.add(shift, work.block(field::u));
  }

  bool
  Stiffness::has_false_motions() const
  {
    const Scheme &scheme  = linear.bending->scheme;
    const auto    is_free = [&](const auto &edge) {
      const FaceLaw &law = scheme.edges.at(edge.first);
      return !law.fixes_displacement && !law.fixes_slope;
    };
    const auto &edges = linear.space.mesh.edges;
    return !scheme.interior.has_springs() ||
           (linear.space.dim > 1 && scheme.n_fields < max_fields &&
            std::any_of(edges.begin(), edges.end(), is_free));
  }

  bool
  Stiffness::is_false_motion(const double eigenvalue) const
  {
    return has_false_motions() &&
           std::abs(eigenvalue - offset) < false_motion_share * scale;
  }

  void
  Stiffness::set_soft_modes(std::vector<SoftMode> modes)
  {
    soft_modes = std::move(modes);
  }

  double
  Stiffness::small_shift() const
  {
    double least = scale;
    for (const SoftMode &mode : soft_modes)
      if (mode.eigenvalue + offset > 0)
        least = std::min(least, (mode.eigenvalue + offset) / 10);
    return least;
  }

  const Dynamics &
  Stiffness::dynamics() const
  {
    return linear;
  }

  double
  Stiffness::rayleigh_quotient(const Field &u, Energy *parts)
  {
    work.block(field::u) = u;
    linear.derive_curvature(work);
    const Energy energy   = linear.energy(work);
    const double kinetic  = linear.equation.density * linear.product(u, u) / 2;
    const double quotient = energy.total() / kinetic - kept_offset;
    if (parts != nullptr)
      {
        *parts = energy;
        parts->foundation += (offset - kept_offset) * kinetic;
      }
    return quotient + offset;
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

  void
  Stiffness::factor_as_preconditioner()
  {
    for (double shift = small_shift(); std::isfinite(shift); shift *= 1e3)
      if (factor(offset + shift, false))
        return;
    throw RunError("The stiffness matrix has entries that are not finite");
  }

  std::optional<std::size_t>
  Stiffness::factor(const double shift, const bool indefinite)
  {
    factored_shift = shift;
    error.reset();
    soft_forces.clear();
    if (!soft_modes.empty() && std::abs(shift) < padding_share * scale)
      return factor_around_soft_modes();
    if (!solver.factor(linear, {1, 0, shift}, -kept_offset, indefinite))
      return std::nullopt;
    return solver.n_negative();
  }

  std::optional<std::size_t>
  Stiffness::factor_around_soft_modes()
  {
    bool is_regular = false;
    for (const double share : {padding_share, 1.})
      if (!is_regular || solver.n_negative() > 0)
        is_regular =
          solver.factor(linear, {1, 0, factored_shift + share * scale}, -kept_offset);
    if (!is_regular)
      return std::nullopt;

    std::vector<double> matrix;
    for (const SoftMode &a : soft_modes)
      {
        apply(a.shape, factored_shift, soft_forces.emplace_back(a.shape));
        for (const SoftMode &b : soft_modes)
          matrix.push_back(
            linear.space.product(b.shape.begin(), soft_forces.back().begin()));
      }

    std::size_t n_negative = solver.n_negative();
    for (const double value : eigensystem(matrix).values)
      n_negative += value > 0 ? 0 : 1;
    soft_inverse = matrix_function(
      matrix, [](const double value) { return value != 0 ? 1 / value : 0; });

    // The padding makes the factors too far off to be used without iteration.
    error = 1;
    return n_negative;
  }

  // The soft modes then take up what is left of their own equations.
  void
  Stiffness::precondition(Field &x) const
  {
    std::vector<double> residuals;
    residuals.reserve(soft_forces.size());
    for (std::size_t k = 0; k < soft_forces.size(); ++k)
      residuals.push_back(linear.space.product(soft_modes[k].shape.begin(), x.begin()));
    solver.solve({x.begin()});
    if (soft_forces.empty())
      return;

    for (std::size_t k = 0; k < residuals.size(); ++k)
      residuals[k] -= linear.space.product(soft_forces[k].begin(), x.begin());
    const std::vector<double> amplitudes = times(soft_inverse, residuals);
    for (std::size_t k = 0; k < amplitudes.size(); ++k)
      x.add(amplitudes[k], soft_modes[k].shape);
  }

  double
  Stiffness::error_of(const Field &u, const std::function<void(Field &)> &solve)
  {
    Field image = u;
    apply(u, factored_shift, image);
    solve(image);
    image -= u;
    return image.l2_norm() / u.l2_norm();
  }

  double
  Stiffness::measure_error()
  {
    const auto by_factors = [&](Field &x) { precondition(x); };
    Field      u          = linear.bending->make_field();
    linear.space.fill_random(u.begin(), 0);
    precondition(u);
    const double on_own_field = error_of(u, by_factors);

    // The round-off of a tiny cell's entries acts as a spring to the ground. A stiff one
    // holds the factors' own fields at rest there, and so only another field shows it,
    // by an error of the order of that field.
    constexpr double held = 0.1;
    u                     = 1;
    if (std::numeric_limits<double>::epsilon() * solver.largest_eigenvalue() < scale ||
        error_of(u, by_factors) < held)
      return on_own_field;

    // A narrow plate would fail this by the round-off of its forces on a long support.
    if (linear.space.dim == 1 &&
        !(error_of(u, [&](Field &x) { iterate(x, factored_shift); }) < held))
      throw RunError(ruined_by_round_off);
    return 1;
  }

  // The condition number grows as h⁻⁴, so on fine meshes the factors alone fall short.
  // Frequencies get the square of the error that is left.
  void
  Stiffness::invert(const std::vector<double *> &fields)
  {
    if (!error)
      error = measure_error();

    if (*error < accurate_factors)
      return solver.solve(fields);

    const std::size_t size  = linear.space.n_unknowns;
    Field             x     = linear.bending->make_field();
    Field             image = x;
    if (*error > refinable_factors)
      {
        for (double *field : fields)
          {
            std::copy_n(field, size, x.begin());
            iterate(x, factored_shift);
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
    if (shift == factored_shift && *error < accurate_factors / 10)
      precondition(x);
    else
      iterate(x, shift);
  }

  void
  Stiffness::iterate(Field &x, const double shift)
  {
    precondition(x);
    const auto near_identity = [&](const Field &in, Field &out) {
      apply(in, shift, out);
      precondition(out);
    };
    if (!solve_by_gmres(near_identity, Field(x), 1e-10, x))
      throw RunError(ruined_by_round_off);
  }
} // namespace ledg::internal
