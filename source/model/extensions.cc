#include "model/extensions.h"

#include "base/text.h"

namespace ledg::internal
{
  std::string
  Extensions::names() const
  {
    std::vector<std::string> parts;
    if (nonlinearity)
      parts.push_back("f = " + nonlinearity->name());
    if (flux)
      parts.push_back("flux " + flux->name());
    for (const auto &[edge, support] : supports)
      parts.push_back(edge + ": " + support->name());
    return join(parts, "; ");
  }

  Settings
  read_settings(const Parameters &parameters, const Extensions &extensions)
  {
    Settings settings(parameters, extensions.nonlinearity);
    settings.mesh.file.cache = extensions.imports;
    for (const auto &[edge, support] : extensions.supports)
      settings.mesh.file.names.insert(canonical(edge));
    if (const auto &f = settings.equation.nonlinearity; f && !std::isfinite(f->value(0)))
      settings.fail("Equation/Nonlinearity",
                    "'" + f->name() + "' gives NaN or infinity at u = 0");
    return settings;
  }
} // namespace ledg::internal
