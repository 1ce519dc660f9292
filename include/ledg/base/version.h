#ifndef ledg_base_version_h
#define ledg_base_version_h

#include <string>

namespace ledg
{
  /// The version of the library, like "1.0.0".
  std::string
  version();
} // namespace ledg

#endif
