#ifndef ledg_algebra_stiffness_h
#define ledg_algebra_stiffness_h

#include "algebra/sparse_solver.h"
#include "terms/dynamics.h"

namespace ledg::internal
{
  /// K, which gives the bending term's acceleration -K u of a plate at rest. Its
  /// eigenvalues are the squares of the frequencies.
  class Stiffness
  {
  public:
    explicit Stiffness(const Dynamics &dynamics);

    void
    apply(const Field &u, Field &result);

    /// (u, K u) / (u, u), from the energy, which does not cancel. It is exactly 0 for a
    /// motion that bends nothing.
    double
    rayleigh_quotient(const Field &u);

    /// Prepares precondition() as the inverse of K + shift + diagonal.
    void
    factor(std::vector<double> diagonal);

    void
    precondition(Field &x) const;

    /// x ← (K + shift)⁻¹ x. It replaces the factors at its first call.
    void
    invert_shifted(Field &x);

    /// Well below any frequency² of a plate of this size. It makes a free plate's matrix
    /// regular.
    const double shift;

  private:
    Dynamics     linear;
    SparseSolver solver;
    State        bent;
    /// Set while the factors are those of K + shift.
    std::optional<bool> needs_refinement;
  };
} // namespace ledg::internal

#endif
