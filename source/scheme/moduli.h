#ifndef ledg_scheme_moduli_h
#define ledg_scheme_moduli_h

#include "problem/coefficient.h"
#include "problem/material.h"

#include <cstdint>

namespace ledg::internal
{
  /// The map from the curvature to the moments, on a mesh, for a material that is not
  /// plain.
  struct Moduli
  {
    /// D over its typical value, and Material::moduli, at this rank's nodes.
    Coefficient            stiffness;
    Symmetric<Coefficient> entries;

    /// In cells within which the material jumps or peaks: what adds to that map from the
    /// curvature to the moments, with rows and columns by component and then by node.
    CellMatrices corrections;
    std::size_t  nodes_per_cell = 0;

    /// By active cell index, or empty: the springs' factor, and a bit for each face
    /// across which the material jumps.
    std::vector<double>       spring_factors;
    std::vector<std::uint8_t> jumps;
    /// The cell_key() of cells that are coarser than a neighbour beyond a jump. The
    /// vertex terms are missing there.
    std::vector<std::uint64_t> too_coarse;

    /// The entry (i, j) of D moduli at a node.
    double
    entry(unsigned int i, unsigned int j, std::size_t node) const;

    /// The whole map in one cell, for so many components, by rows.
    std::vector<double>
    matrix(std::size_t cell, unsigned int n_components) const;

    /// Computes the component @p i of D moduli κ, at @p n nodes from @p first on. Null
    /// stands for zero.
    void
    apply(unsigned int                         i,
          const std::array<const double *, 3> &curvature,
          std::size_t                          first,
          std::size_t                          n,
          double                              *moment) const;
  };
} // namespace ledg::internal

#endif
