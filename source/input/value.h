#ifndef ledg_input_value_h
#define ledg_input_value_h

#include "formula/parser.h"
#include "problem/formula.h"

#include <ledg/app/parameters.h>

#include <vector>

namespace ledg::internal
{
  /// Ends a message about a list that has too many items.
  constexpr const char *decimal_hint = " (write decimals with a point, as in 0.5)";

  /// What an entry was read as. It is equal for two spellings of the same thing.
  struct Meaning
  {
    std::vector<Expression>  numbers;
    std::vector<std::string> words;
    /// About how it is written.
    std::vector<std::string> warnings;

    /// Whether the numbers and the words are the same.
    bool
    operator==(const Meaning &other) const;
  };

  /// A region of the mesh that a formula names, and where it first does.
  struct Region
  {
    std::string name, place;
  };

  /// The text of an entry, or a piece of it, with the ways to read it. Each throws an
  /// InputError that names the file, the line and the entry.
  class Value
  {
  public:
    /// The value of the entry with this @p name. Reading it adds to @p regions and @p
    /// meaning.
    Value(const Parameters    &parameters,
          const std::string   &name,
          const Symbols       &constants,
          std::vector<Region> &regions,
          Meaning             &meaning);

    /// An entry's text as a parameter file would have it, with `auto` left as it is.
    static std::string
    text_of(const Parameters &parameters, const std::string &name);

    /// A value with @p other text, from the same place.
    Value
    with(const std::string &other) const;

    /// The items of a list.
    std::vector<Value>
    pieces(char separator = ',') const;

    /// Whether the text is this @p word, in any letter case.
    bool
    is(const std::string &word) const;

    /// Whether nobody chose the text: it was never set, or is @p default_text in a file
    /// that lists every entry, as those of `ledg --defaults` do.
    bool
    is_default(const std::string &default_text) const;

    /// Whether it is one of the Constants, or pi.
    bool
    is_constant_name() const;

    /// The value of a constant formula.
    double
    number() const;

    /// A number that must be positive.
    double
    positive() const;

    /// A number that must not be negative.
    double
    not_negative() const;

    /// A whole number from @p least to @p most.
    unsigned int
    whole(unsigned int least, unsigned int most = 1000000000) const;

    /// The @p n items of a list, in which one may stand for all.
    std::vector<Value>
    one_or(unsigned int n) const;

    /// The index of the choice. Blanks, hyphens and underscores count the same.
    std::size_t
    choice(const std::vector<std::string> &choices) const;

    /// The choice, as the enumerator with its index.
    template <typename Enum>
    Enum
    choice_of(const std::vector<std::string> &choices) const
    {
      return static_cast<Enum>(choice(choices));
    }

    /// A name of the user's own.
    std::string
    word() const;

    /// A formula of these @p variables and the Constants.
    Formula
    formula(Symbols variables) const;

    /// The absolute path of the file that the text names.
    std::filesystem::path
    file() const;

    /// Throws an InputError about this entry.
    [[noreturn]] void
    fail(const std::string &reason) const;

    /// Like "Time/Step".
    std::string entry;

    std::string text;
    /// Like "plate.prm:12: Time/Step".
    std::string place;

  private:
    /// A formula that is 1 in the region with this @p name, and else 0.
    Expression
    in_region(const std::string &name) const;

    std::filesystem::path directory;
    const Parameters     *parameters;
    bool                  is_set = false;
    const Symbols        *constants;
    std::vector<Region>  *regions;
    Meaning              *meaning;
  };
} // namespace ledg::internal

#endif
