#include "base/position.h"

#include "base/text.h"

#include <algorithm>
#include <cmath>

namespace ledg::internal
{
  std::string
  position_text(const Position &position, const unsigned int dim, const double size)
  {
    const double round_off = 1e-13 * std::max(size, distance(position, {}));
    std::string  text;
    for (unsigned int d = 0; d < dim; ++d)
      text += concat(d == 0 ? "(" : ", ",
                     std::abs(position[d]) <= round_off && std::isfinite(position[d]) ?
                       0 :
                       position[d]);
    return text + ')';
  }

  double
  distance(const Position &a, const Position &b)
  {
    return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  }
} // namespace ledg::internal
