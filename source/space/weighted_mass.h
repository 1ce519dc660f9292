#ifndef ledg_space_weighted_mass_h
#define ledg_space_weighted_mass_h

#include "problem/coefficient.h"
#include "space/space.h"

namespace ledg::internal
{
  /// The matrix ∫ c φ ψ of a coefficient c. The nodes' own rule makes it diagonal. Where
  /// that misses a jump or a peak of c, the cell has a full matrix.
  struct WeightedMass
  {
    /// Gives a cell the matrix ∫ c φ ψ.
    void
    set_cell(const Space &space, std::size_t cell, std::vector<double> products);

    /// out += factor M⁻¹ (c in, φ), for the values of a chunk.
    void
    add(const Space  &space,
        const Chunk  &chunk,
        double        factor,
        const double *in,
        double       *out) const;

    /// x ← M⁻¹ (c x, φ), likewise.
    void
    multiply(const Space &space, const Chunk &chunk, double *x) const;

    /// The map of multiply() to a power, for a positive c.
    WeightedMass
    power(const Space &space, double exponent) const;

    /// Multiplies c by a number.
    void
    scale(double factor);

    Coefficient nodal;
    /// What the full matrices add to the diagonal ones.
    CellMatrices corrections = {};
  };
} // namespace ledg::internal

#endif
