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
    /// Both are over the typical ρ. A uniform @p density is empty.
    Inertia(const Space        &space,
            std::vector<double> density,
            Probes              points,
            std::vector<double> masses);

    void
    multiply(double *x) const;

    void
    divide(double *x) const;

    bool
    has_points() const;

    /// Only the density's part in that.
    void
    divide_by_density(const Chunk &chunk, double *x) const;

    /// x ← (R / density)^power x, for the powers -1, -½, ½ and 1. That differs from 1
    /// only at the points.
    void
    weigh_points(double power, double *x) const;

    void
    add_to(Matrix &matrix, double factor) const;

    const std::vector<double> density;

  private:
    const Space        &space;
    Probes              points;
    std::vector<double> masses;
    std::vector<double> lightness;
    /// By power: from the points' values to the forces that change x.
    std::map<double, std::vector<double>> couplings;
  };
} // namespace ledg::internal

#endif
