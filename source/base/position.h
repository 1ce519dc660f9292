#ifndef ledg_base_position_h
#define ledg_base_position_h

#include <array>
#include <string>

namespace ledg::internal
{
  /// A point. The coordinates beyond the dimension are 0.
  using Position = std::array<double, 3>;

  /// A point as text, like "(0.5, 1)". A coordinate that is round-off beside the others,
  /// or beside the @p size of the body, is given as 0.
  std::string
  position_text(const Position &position, unsigned int dim, double size = 0);

  /// |a - b|.
  double
  distance(const Position &a, const Position &b);
} // namespace ledg::internal

#endif
