#ifndef ledg_import_deck_groups_h
#define ledg_import_deck_groups_h

#include "import/deck.h"

namespace ledg::internal
{
  /// Puts those of the deck's sets that count into the groups of its @p mesh, whose cells
  /// are the deck's elements of dimension @p dim, in order.
  ///
  /// A set takes its edges away from `untagged`, and names their reactions. So it counts
  /// only if the run names it, but for these:
  ///
  ///   Origin     It also counts
  ///   property   always
  ///   listed     if the run uses any set's name, or an element is no quadrilateral
  ///   digits     if the listed ones do not
  void
  add_groups(CoarseMesh       &mesh,
             const Deck       &deck,
             unsigned int      dim,
             const MeshSource &source);
} // namespace ledg::internal

#endif
