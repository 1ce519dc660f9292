#include <ledg/base/version.h>

namespace ledg
{
  std::string
  version()
  {
    return LEDG_VERSION;
  }
} // namespace ledg
