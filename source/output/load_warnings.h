#ifndef ledg_output_load_warnings_h
#define ledg_output_load_warnings_h

#include "model/structure.h"

namespace ledg::internal
{
  /// Adds the warnings about loads and points that the analysis, its steps or the cells
  /// cannot do justice to. Called on all ranks.
  void
  warn_about_loads(const Settings           &settings,
                   const Structure          &structure,
                   std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
