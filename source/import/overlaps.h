#ifndef ledg_import_overlaps_h
#define ledg_import_overlaps_h

#include "import/sketch.h"

namespace ledg::internal
{
  /// The @p curves without pieces of no length, without those that lie on another one,
  /// and with lines cut back where they run along another. What stays gets the groups of
  /// what is dropped.
  std::vector<Sketch::Curve>
  without_overlaps(const std::vector<Sketch::Curve> &curves, double tolerance);
} // namespace ledg::internal

#endif
