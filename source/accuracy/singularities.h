#ifndef ledg_accuracy_singularities_h
#define ledg_accuracy_singularities_h

#include "input/settings.h"
#include "space/space.h"

namespace ledg::internal
{
  /// A point of a plate towards which the moments grow without bound.
  struct Singularity
  {
    Position position{};
    /// About the λ for which u goes as r^λ there. It is 2 where the moments grow only as
    /// log r.
    double      exponent = 2;
    std::string cause;
  };

  std::vector<Singularity>
  find_singularities(const Settings &settings,
                     const Space    &space,
                     const Supports &supports);
} // namespace ledg::internal

#endif
