#ifndef ledg_import_abaqus_elements_h
#define ledg_import_abaqus_elements_h

#include "import/deck.h"

namespace ledg::internal
{
  /// The shape of a @p type like "S4R", or nothing if it is unknown.
  std::optional<Deck::Shape>
  abaqus_shape(const std::string &type);

  /// What a @p label like "E2" or "SPOS" means on an element: the number of a face_of()
  /// it, or nothing for the element as a whole. To deal.II's GridIn, the sides of a shell
  /// too are S1 to S4.
  std::optional<unsigned int>
  abaqus_face(const Deck::Element &element, const std::string &label, bool as_grid_in);
} // namespace ledg::internal

#endif
