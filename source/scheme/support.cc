#include "base/text.h"

#include <ledg/scheme/support.h>

#include <array>

namespace ledg
{
  StandardSupport::StandardSupport(const Kind kind, const double dissipation)
    : kind(kind)
    , dissipation(dissipation)
  {}

  Traces
  StandardSupport::apply(const Traces &inside) const
  {
    // The paper's (2.18) to (2.21). A trace that the edge holds at zero gets the flux 0.
    // What is left of it inside corrects the flux of its partner in the energy, with the
    // sign that removes energy.
    Traces star;
    if (fixes_displacement())
      star.slope_w = inside.slope_w + dissipation * inside.v;
    else
      star.v = inside.v + dissipation * inside.slope_w;

    if (fixes_slope())
      star.w = inside.w - dissipation * inside.slope_v;
    else
      star.slope_v = inside.slope_v - dissipation * inside.w;
    return star;
  }

  bool
  StandardSupport::fixes_displacement() const
  {
    return kind == Kind::clamped || kind == Kind::hinged;
  }

  bool
  StandardSupport::fixes_slope() const
  {
    return kind == Kind::clamped || kind == Kind::guided;
  }

  std::string
  StandardSupport::name() const
  {
    constexpr std::array names{"clamped", "hinged", "guided", "free"};
    return names[static_cast<int>(kind)] +
           (dissipation == 0 ? "" : internal::concat(" (dissipation ", dissipation, ")"));
  }
} // namespace ledg
