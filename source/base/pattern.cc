#include "base/pattern.h"

#include <regex>

namespace ledg::internal
{
  struct Pattern::Compiled
  {
    std::regex expression;
  };

  Pattern::Pattern(const std::string &expression)
    : compiled(std::make_shared<Compiled>(Compiled{std::regex(expression)}))
  {}

  std::optional<std::vector<std::string>>
  Pattern::match(const std::string &text) const
  {
    std::smatch groups;
    if (!std::regex_match(text, groups, compiled->expression))
      return std::nullopt;
    return std::vector<std::string>(groups.begin() + 1, groups.end());
  }
} // namespace ledg::internal
