#ifndef ledg_import_abaqus_axes_h
#define ledg_import_abaqus_axes_h

#include "import/abaqus_cards.h"
#include "import/local_system.h"

namespace ledg::internal
{
  /// The coordinates in three @p fields of a @p line, from the @p first on. Missing ones
  /// are 0.
  Position
  point_at(const DeckLine                      &line,
           const std::vector<std::string_view> &fields,
           std::size_t                          first);

  /// The axes of a *SYSTEM, whose data are the origin, a point on the x axis, and one in
  /// the x-y plane.
  LocalSystem
  system_of(const AbaqusCard &card);

  /// Moves the @p nodes of an *INSTANCE as its @p data say, and then turns them about the
  /// axis through two points.
  void
  place_instance(const DeckText::Lines &data, std::vector<Position> &nodes);
} // namespace ledg::internal

#endif
