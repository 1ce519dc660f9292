#ifndef ledg_algebra_stiffness_h
#define ledg_algebra_stiffness_h

#include "algebra/sparse_solver.h"
#include "terms/dynamics.h"

namespace ledg::internal
{
  /// K, which gives the acceleration -K u of a plate at rest under the bending term and
  /// the linear terms. Its eigenvalues are the squares of the frequencies. All but
  /// rayleigh_quotient() leave out the `offset`. With an Inertia, a shift stands for that
  /// multiple of R.
  class Stiffness
  {
  public:
    explicit Stiffness(const Dynamics &linear);

    /// Goes on with other linear terms, which need new factors.
    void
    set_terms(const Dynamics &other);

    /// result = (K + shift) u.
    void
    apply(const Field &u, double shift, Field &result);

    /// From the energy, which does not cancel. The bending term's share is exactly 0 for
    /// a motion that bends nothing.
    double
    rayleigh_quotient(const Field &u, Energy *parts = nullptr);

    /// Whether some motion stores no energy. It leaves factors behind.
    bool
    allows_free_motion();

    /// Factors K + shift, for a small shift that makes it positive, and returns that.
    double
    factor_below_spectrum();

    /// Factors K + @p shift. Returns how many eigenvalues lie below -shift, or nothing if
    /// one is there.
    std::optional<std::size_t>
    factor(double shift, bool indefinite);

    /// By the factors alone.
    void
    precondition(Field &x) const;

    /// x ← (K + shift)⁻¹ x, for each of the fields and the shift of the factors.
    void
    invert(const std::vector<double *> &fields);

    /// The same for another shift close to it, by iteration.
    void
    invert(Field &x, double shift);

    /// Well below any frequency² of a plate of this size, but for rigid motions.
    const double scale;
    /// What a uniform foundation adds to every eigenvalue.
    double offset = 0;

  private:
    /// The relative error of the factors, on a smooth field.
    double
    measure_error();

    /// Without the terms that are all offset, and the share in it of the others.
    Dynamics linear;
    double   kept_offset = 0;

    SparseSolver solver;
    State        bent;

    double                factored_shift = 0;
    std::optional<double> error;
  };
} // namespace ledg::internal

#endif
