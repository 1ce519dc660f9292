#ifndef ledg_bending_sampled_material_h
#define ledg_bending_sampled_material_h

#include "scheme/moduli.h"
#include "space/nodal_values.h"

namespace ledg::internal
{
  /// Throws an InputError that names the entry and the place, if one of the material's
  /// demands fails.
  void
  check_demands(const Space &space, const Material &material);

  /// Null for a plain material. Sets the @p typical D.
  std::shared_ptr<const Moduli>
  sample_moduli(const NodalValues &nodal, const Material &material, double &typical);

  /// Warns of coefficients that jump or peak within a cell, which the nodes cannot see.
  /// Returns their relative error in each cell, or nothing if there is none.
  std::vector<double>
  check_resolution(const CellQuadrature     &fine,
                   const NodalValues        &nodal,
                   const Material           &material,
                   std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
