#ifndef ledg_stepping_load_history_h
#define ledg_stepping_load_history_h

#include "terms/dynamics.h"

namespace ledg::internal
{
  /// Enough knots to see a response rise and fall.
  constexpr int fewest_knots = 128;

  /// A load as one shape times an amplitude that is linear between knots.
  struct LoadHistory
  {
    /// Null if `own_shape` serves.
    const std::vector<double> *shape = nullptr;
    std::vector<double>        own_shape;

    /// A time at which the amplitude may jump or kink.
    struct Knot
    {
      double time;
      /// The amplitude just before and just after it.
      double before, after;
      /// How fast the load has changed since the knot before, in radians per time.
      double rate;
    };

    /// From t = 0, before which the amplitude is 0, to the end.
    std::vector<Knot> knots;
    /// The shortest time between two jumps or kinks.
    double shortest_pulse = std::numeric_limits<double>::infinity();
  };

  /// The histories of all loads up to @p end_time. One that moves stands as its shape at
  /// its strongest, with its norm for the amplitude.
  std::vector<LoadHistory>
  load_histories(const Dynamics &dynamics, double end_time);
} // namespace ledg::internal

#endif
