#ifndef ledg_model_jerks_h
#define ledg_model_jerks_h

#include "formula/program.h"
#include "input/settings.h"
#include "space/probes.h"
#include "terms/edge_load.h"

namespace ledg::internal
{
  /// Warns where a support starts with a place or a velocity that the plate does not
  /// have, or later jumps in either. Called on all ranks.
  void
  check_for_jerks(const Settings           &settings,
                  const CellQuadrature     &fine,
                  const EdgeData           &motions,
                  std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
