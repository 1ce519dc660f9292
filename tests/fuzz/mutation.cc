#include "mutation.h"

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    struct Span
    {
      std::size_t start, length;
    };

    /// The run of characters that are @p within it around a random place, or after that.
    template <typename Predicate>
    Span
    span_in(const std::string &text, Dice &dice, const Predicate &within)
    {
      std::size_t start = dice.whole(0, text.size());
      while (start < text.size() && !within(text[start]))
        ++start;
      std::size_t end = start;
      while (start > 0 && within(text[start - 1]))
        --start;
      while (end < text.size() && within(text[end]))
        ++end;
      return {start, end - start};
    }

    Span
    line_in(const std::string &text, Dice &dice)
    {
      const Span span = span_in(text, dice, [](const char c) { return c != '\n'; });
      return {span.start, span.length + 1};
    }

    Span
    number_in(const std::string &text, Dice &dice)
    {
      return span_in(text, dice, [](const unsigned char c) {
        return std::isdigit(c) != 0 || c == '.';
      });
    }

    Span
    word_in(const std::string &text, Dice &dice)
    {
      return span_in(
        text, dice, [](const unsigned char c) { return std::isalnum(c) != 0; });
    }

    void
    mutate(std::string &text, Dice &dice)
    {
      const auto copy_of = [&](const Span &span) {
        return text.substr(span.start, span.length);
      };
      const auto put = [&](const Span &span, const std::string &other) {
        text.replace(span.start, span.length, other);
      };
      const std::size_t at = dice.whole(0, text.size());
      switch (dice.whole(0, 11))
        {
          case 0:
            return text.resize(at);
          case 1:
            return put(line_in(text, dice), "");
          case 2:
            {
              const Span        from = line_in(text, dice);
              const std::string line = copy_of(from);
              if (dice.chance(0.5))
                put(from, "");
              return put({line_in(text, dice).start, 0}, line);
            }
          case 3:
            return put(
              {at, 1},
              std::string(dice.whole(0, 1), static_cast<char>(dice.whole(0, 255))));
          case 4:
            return put({at, 0}, dice.pick({",", ";",  ":",  "*",  "+", "-", "=", "$",
                                           "#", "\"", "'",  "(",  ")", "[", "{", "\\",
                                           " ", "\t", "\n", "\r", "^", "."}));
          case 5:
            {
              const std::string word = copy_of(word_in(text, dice));
              return put(word_in(text, dice), word);
            }
          case 6:
            {
              const std::string piece = text.substr(at, dice.whole(1, 12));
              for (auto n = static_cast<int>(dice.scale(2, 3000)); n > 0; --n)
                text.insert(at, piece);
              return;
            }
          case 7:
          case 8:
            {
              const std::string digit = std::to_string(dice.whole(0, 9));
              return put(number_in(text, dice), digit);
            }
          default:
            {
              const std::string number = dice.pick({"0",
                                                    "-1",
                                                    "",
                                                    "0.5",
                                                    "40",
                                                    "1000",
                                                    "2147483647",
                                                    "4294967295",
                                                    "4000000000000",
                                                    "9223372036854775807",
                                                    "99999999999999999999",
                                                    "1e-300",
                                                    "1e-12",
                                                    "1e70",
                                                    "1e308",
                                                    "1e999",
                                                    "nan",
                                                    "inf"});
              return put(number_in(text, dice), number);
            }
        }
    }
  } // namespace

  std::string
  mutated(std::string text, Dice &dice)
  {
    do
      mutate(text, dice);
    while (dice.chance(0.5));
    return text;
  }
} // namespace ledg::internal
