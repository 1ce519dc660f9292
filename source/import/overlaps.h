#ifndef ledg_import_overlaps_h
#define ledg_import_overlaps_h

#include "import/sketch.h"

namespace ledg::internal
{
  /// The @p curves without pieces of no length. A stretch that several share becomes one
  /// curve, with the groups of them all.
  std::vector<Sketch::Curve>
  without_overlaps(const std::vector<Sketch::Curve> &curves, double tolerance);
} // namespace ledg::internal

#endif
