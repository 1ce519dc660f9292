#ifndef ledg_terms_inertia_h
#define ledg_terms_inertia_h

#include "terms/term.h"

namespace ledg::internal
{
  /// R, the mass matrix over that of the typical ρ: a density that varies, and point
  /// masses. It acts on this rank's unknowns of a field, and is called on all ranks.
  class Inertia
  {
  public:
    /// Takes the @p density and the @p masses at the @p points, both over the typical ρ.
    Inertia(const Space        &space,
            WeightedMass        density,
            Probes              points,
            std::vector<double> masses);

    /// x ← R x.
    void
    multiply(double *x) const;

    /// x ← R⁻¹ x.
    void
    divide(double *x) const;

    /// Whether there are point masses, which tie cells together.
    bool
    has_points() const;

    /// x ← R⁻¹ x in one chunk, for an R without point masses.
    void
    divide_by_density(const Chunk &chunk, double *x) const;

    /// x ← B x, for a B with Bᵀ M B = M R.
    void
    multiply_by_root(double *x) const;

    /// x ← B⁻¹ x.
    void
    divide_by_root(double *x) const;

    /// Adds @p factor M R to a @p matrix.
    void
    add_to(MatrixAssembler &matrix, double factor) const;

  private:
    /// x ← (R / density)^power x, for the powers -1, -½, ½ and 1. That differs from 1
    /// only at the points.
    void
    weigh_points(double power, double *x) const;

    /// x ← density^power x, for the same powers.
    void
    weigh_density(double power, double *x) const;

    const Space        &space;
    Probes              points;
    std::vector<double> masses;
    /// By power.
    std::map<double, WeightedMass> densities;
    /// By power: from the points' values to the forces that change x.
    std::map<double, std::vector<double>> couplings;
  };
} // namespace ledg::internal

#endif
