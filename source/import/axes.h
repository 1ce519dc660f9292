#ifndef ledg_import_axes_h
#define ledg_import_axes_h

#include "base/position.h"

#include <optional>
#include <vector>

namespace ledg::internal
{
  /// The directions in a file's space that become x and y.
  struct Axes
  {
    /// The coordinates along them.
    Position
    operator()(const Position &point) const;

    /// The end of a sentence that says which they are.
    std::string
    text() const;

    /// None if they are the file's own.
    std::vector<Position> directions;
  };

  /// The axes of the line or plane through the @p points, if there is one.
  std::optional<Axes>
  axes_of(const std::vector<Position> &points, unsigned int dim);

  /// The axes_of() the @p points. If there are none, it throws an InputError.
  Axes
  flat_axes(const std::vector<Position> &points, unsigned int dim);

  /// The diagonal of the @p points' bounding box.
  double
  extent_of(const std::vector<Position> &points);
} // namespace ledg::internal

#endif
