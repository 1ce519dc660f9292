#ifndef ledg_model_data_features_h
#define ledg_model_data_features_h

#include "formula/bounds.h"
#include "input/settings.h"

namespace ledg::internal
{
  // The formulas of a problem, as far as they stay in place. Of one that depends on time,
  // these are the fixed shapes that it is a sum of.

  /// The data that act in the cells: the material's first.
  std::vector<Expression>
  data_in_cells(const Settings &settings);

  /// The data that act on edges and lines.
  std::vector<Expression>
  data_on_edges(const Settings &settings);

  /// When to look at a formula that is no sum of fixed shapes. These times are no round
  /// shares of the end, at which it might vanish.
  std::vector<double>
  trial_times(double end_time);

  /// The places of all supports, forces, springs, masses and dampers that stay where they
  /// are.
  std::vector<Position>
  fixed_points(const Settings &settings, const Mesh &mesh);

  /// The points of a @p span at which something breaks, by bisection: in ascending order,
  /// and some more than once. None if there are very many. A kink at the very end of a
  /// piece is no break within it, so @p has_break should look a little beyond.
  std::vector<double>
  isolate_breaks(const Interval                              &span,
                 int                                          n_halvings,
                 const std::function<bool(const Interval &)> &has_break);

  /// The coordinates within a @p span at which a formula jumps or kinks along a whole
  /// line of constant @p direction.
  std::vector<double>
  breaks_of(const Expression &formula, unsigned int direction, const Interval &span);
} // namespace ledg::internal

#endif
