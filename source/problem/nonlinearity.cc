#include <ledg/problem/nonlinearity.h>

#include <algorithm>

namespace ledg
{
  void
  Nonlinearity::values(const double *u, double *f, const std::size_t n) const
  {
    std::transform(u, u + n, f, [this](const double x) { return value(x); });
  }

  std::optional<unsigned int>
  Nonlinearity::polynomial_degree() const
  {
    return std::nullopt;
  }
} // namespace ledg
