#ifndef ledg_import_units_h
#define ledg_import_units_h

#include <string>

namespace ledg::internal
{
  /// The end of a sentence on the unit of a STEP file with this @p text, and on what its
  /// lengths are after the Mesh/Scale. Gmsh turns any unit into millimetres.
  std::string
  step_unit_text(const std::string &text, double scale);

  /// The end of such a sentence for the $INSUNITS of a DXF file, whose numbers are taken
  /// as they stand. It is empty if they name no unit.
  std::string
  dxf_unit_text(int code, double scale);
} // namespace ledg::internal

#endif
