#ifndef ledg_tests_random_draw_h
#define ledg_tests_random_draw_h

#include "../dice.h"
#include "problem.h"

namespace ledg::internal
{
  /// A beam or plate with its supports and attachments, from micrometres to bridges.
  Problem
  draw_structure(Dice &dice);

  /// Adds an analysis, with loads and damping that suit the structure's lowest frequency
  /// @p omega that is not 0.
  void
  draw_analysis(Dice &dice, double omega, Problem &problem);

  /// A point within the window.
  PointDatum
  draw_point(Dice &dice, double size = 0);
} // namespace ledg::internal

#endif
