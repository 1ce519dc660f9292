#ifndef ledg_import_nastran_cards_h
#define ledg_import_nastran_cards_h

#include "import/deck_text.h"

namespace ledg::internal
{
  /// An entry of Nastran's bulk data, with its continuations.
  struct NastranCard
  {
    /// The data after the name, from 0 on. It is blank beyond the end.
    std::string_view
    operator[](std::size_t field) const;

    /// In capitals, and without the star of large fields.
    std::string              name;
    DeckLine                 line;
    std::vector<std::string> fields;
  };

  /// Gives each card of a deck's bulk data to @p take, whether it has small, large or
  /// free fields. Returns the lines after ENDDATA.
  DeckText::Lines
  read_nastran_cards(const std::filesystem::path                    &path,
                     DeckText                                       &text,
                     const std::function<void(const NastranCard &)> &take);
} // namespace ledg::internal

#endif
