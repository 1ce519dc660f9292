#include "model/instability.h"

#include "algebra/modes.h"

namespace ledg::internal
{
  std::string
  instability_text(const Settings &settings, const Prestress &prestress)
  {
    if (prestress.compresses())
      return settings.places.at(prestress.entry) +
             ": the plate is compressed beyond buckling, so it does not stay flat. "
             "Analysis = buckling finds the limit.";
    return "Equation: with this Foundation stiffness and Nonlinearity, the flat plate "
           "is unstable, and has no frequencies.";
  }

  void
  require_stability(const Settings &settings, const Structure &structure)
  {
    const Dynamics &dynamics = structure.dynamics;
    if (structure.prestress.compresses() && dynamics.equation.is_linear())
      lowest_modes(
        dynamics.linearized(), 1, instability_text(settings, structure.prestress));
  }
} // namespace ledg::internal
