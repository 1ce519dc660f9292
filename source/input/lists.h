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

  /// The items of a list of points, each with a value of this @p kind.
  std::vector<PointItem>
  read_points(const Value &value, const Settings &settings, PointValue kind);

  /// The items of a list of edges. Each has @p n_values formulas in x, and if it is @p
  /// in_time, in t.
  std::vector<EdgeItem>
  read_edge_items(const Value    &value,
                  const Settings &settings,
                  bool            in_time,
                  unsigned int    n_values = 1);

  /// Adds an entry to Attachments::point_lists. Each point has a size that is not
  /// negative.
  void
  read_point_list(const Value &value, Settings &settings, const PointList::Kind &kind);

  /// Adds an entry to Attachments::edge_lists.
  void
  read_edge_list(const Value &value, Settings &settings, EdgeAction action);
} // namespace ledg::internal

#endif
