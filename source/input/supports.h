#ifndef ledg_input_supports_h
#define ledg_input_supports_h

#include "input/settings.h"

namespace ledg::internal
{
  /// Supports that a user's program brings, by edge name. They win over the parameters.
  using NamedSupports = std::map<std::string, std::shared_ptr<const Support>>;

  /// For a box. Throws an InputError for half a pair.
  std::array<bool, 3>
  periodic_directions(const Settings &settings);

  /// One for each edge of the mesh.
  Supports
  supports_for(const Mesh &mesh, const Settings &settings, const NamedSupports &own);
} // namespace ledg::internal

#endif
