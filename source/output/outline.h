#ifndef ledg_output_outline_h
#define ledg_output_outline_h

#include "model/structure.h"

namespace ledg::internal
{
  /// The cells, edges and points of a beam or plate as JSON, for pictures. Called on all
  /// ranks; the first gets it.
  std::string
  outline_json(const Settings &settings, const Structure &structure);
} // namespace ledg::internal

#endif
