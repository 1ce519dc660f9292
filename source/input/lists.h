#ifndef ledg_input_lists_h
#define ledg_input_lists_h

#include "input/settings.h"

namespace ledg::internal
{
  // Lists like `place: value; place: value`.

  /// What follows the place of a point.
  enum class PointValue
  {
    none,
    /// A number that is not negative.
    size,
    /// A formula in t. The coordinates may depend on t too.
    force,
    /// A formula in t, or nothing for 0.
    motion
  };

  std::vector<PointItem>
  read_points(const Value &value, const Settings &settings, PointValue kind);

  /// Each item has @p n_values formulas in x, and if it is @p in_time, in t.
  std::vector<EdgeItem>
  read_edge_items(const Value    &value,
                  const Settings &settings,
                  bool            in_time,
                  unsigned int    n_values = 1);
} // namespace ledg::internal

#endif
