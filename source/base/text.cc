#include "base/text.h"

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/trim.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <iomanip>
#include <numeric>

namespace ledg::internal
{
  namespace
  {
    std::size_t
    edit_distance(const std::string &a, const std::string &b)
    {
      std::vector<std::size_t> row(b.size() + 1);
      std::iota(row.begin(), row.end(), 0);
      for (const char letter : a)
        {
          std::size_t diagonal = row[0]++;
          for (std::size_t j = 1; j < row.size(); ++j)
            {
              const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
              diagonal                   = row[j];
              row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
            }
        }
      return row.back();
    }
  } // namespace

  std::string
  trim(const std::string &text)
  {
    return boost::trim_copy(text);
  }

  std::string
  unquoted(const std::string &text)
  {
    const bool quoted = text.size() > 1 && text.front() == text.back() &&
                        (text[0] == '"' || text[0] == '\'');
    return quoted ? text.substr(1, text.size() - 2) : text;
  }

  std::string
  canonical(const std::string &name)
  {
    std::istringstream words(boost::to_lower_copy(name));
    std::string        result;
    for (std::string word; words >> word;)
      result += (result.empty() ? "" : " ") + word;
    return result;
  }

  std::string
  without_quotations(std::string text)
  {
    // A name stands between punctuation, or at an end of the text.
    const auto is_border = [&](const std::size_t place) {
      return place == std::string::npos ||
             std::string_view(",;:()").find(text[place]) != std::string::npos;
    };
    std::size_t open = 0;
    while ((open = text.find_first_of("\"'", open)) != std::string::npos)
      {
        std::size_t close = text.find(text[open], open + 1);
        while (close != std::string::npos &&
               !is_border(text.find_first_not_of(" \t", close + 1)))
          close = text.find(text[open], close + 1);
        if (close != std::string::npos &&
            (open == 0 || is_border(text.find_last_not_of(" \t", open - 1))))
          {
            text.replace(open + 1, close - open - 1, close - open - 1, '_');
            open = close;
          }
        ++open;
      }
    return text;
  }

  std::vector<std::string>
  split(const std::string &text, const char separator)
  {
    if (trim(text).empty())
      return {};

    const std::string        signs = without_quotations(text);
    std::vector<std::string> pieces(1);
    int                      depth = 0;
    for (std::size_t i = 0; i < text.size(); ++i)
      {
        depth += static_cast<int>(signs[i] == '(') - static_cast<int>(signs[i] == ')');
        if (signs[i] == separator && depth <= 0)
          pieces.emplace_back();
        else
          pieces.back() += text[i];
      }
    std::transform(pieces.begin(), pieces.end(), pieces.begin(), trim);
    return pieces;
  }

  std::string
  join(const std::vector<std::string> &pieces, const std::string &separator)
  {
    return boost::join(pieces, separator);
  }

  std::string
  abridged(const std::string &text, std::size_t length)
  {
    if (text.size() <= length)
      return text;
    while (length > 0 && (text[length] & 0xC0) == 0x80) // within a UTF-8 character
      --length;
    return text.substr(0, length) + "...";
  }

  std::string
  nearest(const std::string &name, const std::vector<std::string> &candidates)
  {
    const auto distance = [key =
                             canonical(abridged(name))](const std::string &candidate) {
      return edit_distance(key, canonical(candidate));
    };
    const auto best = std::min_element(
      candidates.begin(), candidates.end(), [&](const auto &a, const auto &b) {
        return distance(a) < distance(b);
      });
    return best == candidates.end() ? "" : *best;
  }

  std::string
  full_precision(const double value)
  {
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), value).ptr};
  }

  std::string
  duration(const double seconds)
  {
    const auto in = [&](const double unit, const char *name) {
      return concat(std::fixed, std::setprecision(1), seconds / unit, ' ', name);
    };
    if (seconds < 120)
      return in(1, "s");
    if (seconds < 7200)
      return in(60, "min");
    return seconds < 172800 ? in(3600, "h") : in(86400, "days");
  }

  std::string
  percent(const double share)
  {
    return concat(std::setprecision(share < 0.995 ? 2 : 3), 100 * share, '%');
  }
} // namespace ledg::internal
