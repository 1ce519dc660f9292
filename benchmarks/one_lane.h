#ifndef ledg_benchmarks_one_lane_h
#define ledg_benchmarks_one_lane_h

#include "bending/bending.h"

namespace ledg::internal
{
  /// The general path for the biharmonic model, with one lane: all that Debian's deal.II
  /// has.
  std::shared_ptr<Bending>
  make_one_lane_bending(const Space &space, const Scheme &scheme);
} // namespace ledg::internal

#endif
