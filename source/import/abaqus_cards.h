#ifndef ledg_import_abaqus_cards_h
#define ledg_import_abaqus_cards_h

#include "import/deck_text.h"

#include <map>

namespace ledg::internal
{
  /// A keyword of Abaqus or CalculiX, with its parameters and its lines of data.
  struct AbaqusCard
  {
    /// Whether the card has this @p parameter.
    bool
    has(const std::string &parameter) const;

    /// A parameter's value, without quotation marks. It is empty if the parameter is
    /// missing.
    std::string
    operator[](const std::string &parameter) const;

    /// The same, but it fails if the parameter is missing.
    std::string
    required(const std::string &parameter) const;

    /// The keyword as the file spells it, like "*End Part".
    std::string title;
    /// This and the parameters' names are in their keyword_form().
    std::string                        keyword;
    std::map<std::string, std::string> parameters;
    DeckLine                           line;
    DeckText::Lines                    data;
  };

  /// Gives each card to @p take, with those of included files, and without comments.
  void
  read_abaqus_cards(const std::filesystem::path                   &path,
                    DeckText                                      &text,
                    const std::function<void(const AbaqusCard &)> &take);

  /// The trimmed pieces between commas, but for blank ones at the end.
  std::vector<std::string_view>
  abaqus_fields(std::string_view line);
} // namespace ledg::internal

#endif
