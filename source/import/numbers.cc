#include "import/numbers.h"

#include "base/text.h"

#include <charconv>
#include <cmath>
#include <string>

namespace ledg::internal
{
  namespace
  {
    template <typename Number>
    std::optional<Number>
    parsed(std::string_view text)
    {
      if (text.size() > 1 && text[0] == '+' && text[1] != '-')
        text.remove_prefix(1);
      Number            number{};
      const char *const end    = text.data() + text.size();
      const auto        result = std::from_chars(&*text.begin(), end, number);
      return result.ec == std::errc() && result.ptr == end ? std::optional(number) :
                                                             std::nullopt;
    }
  } // namespace

  std::optional<long>
  whole_number(const std::string_view text)
  {
    return text.empty() ? std::nullopt : parsed<long>(text);
  }

  std::optional<double>
  real_number(const std::string_view text)
  {
    if (text.empty())
      return std::nullopt;
    std::optional<double> number = parsed<double>(text);
    if (const std::size_t at = text.find_first_of("dD+-", 1);
        !number && at != std::string_view::npos)
      {
        const bool has_letter = text[at] == 'd' || text[at] == 'D';
        number = parsed<double>(std::string(text).replace(at, has_letter ? 1 : 0, "e"));
      }
    return number && std::abs(*number) < 1e75 ? number : std::nullopt;
  }

  std::optional<std::array<long, 2>>
  range_in(const std::string &text)
  {
    const std::vector<std::string> words = split(canonical(text), ' ');
    if (words.size() == 3 && words[1] == "to" && whole_number(words[0]) > 0 &&
        whole_number(words[2]) > 0)
      return std::array{*whole_number(words[0]), *whole_number(words[2])};
    return std::nullopt;
  }
} // namespace ledg::internal
