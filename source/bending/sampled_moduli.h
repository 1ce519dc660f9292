#ifndef ledg_bending_sampled_moduli_h
#define ledg_bending_sampled_moduli_h

#include "scheme/moduli.h"
#include "space/nodal_values.h"

namespace ledg::internal
{
  /// Checks the material's requirements all over the mesh. Throws an InputError that
  /// names the entry and the place, if one fails.
  void
  check_requirements(const CellQuadrature &fine, const Material &material);

  /// The bending stiffness on a mesh.
  struct SampledModuli
  {
    /// Null for a plain material.
    std::shared_ptr<const Moduli> moduli;
    /// The geometric mean of the least and the largest D.
    double typical = 1;
  };

  /// Samples the @p material, for so many components of the curvature. Warns of cells
  /// within which the material jumps or peaks, so that the curvature there is no
  /// polynomial.
  SampledModuli
  sample_moduli(const CellQuadrature     &fine,
                const NodalValues        &nodal,
                const Material           &material,
                unsigned int              n_components,
                std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
