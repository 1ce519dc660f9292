#ifndef ledg_base_pattern_h
#define ledg_base_pattern_h

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ledg::internal
{
  /// A regular expression in ECMAScript's syntax. It hides std::regex, which takes
  /// seconds to compile in each file that uses it.
  class Pattern
  {
  public:
    /// Compiles the @p expression.
    explicit Pattern(const std::string &expression);

    /// If all of @p text matches: what each pair of parentheses has caught. The matcher
    /// recurses for each character, so the text must be short.
    std::optional<std::vector<std::string>>
    match(const std::string &text) const;

  private:
    struct Compiled;
    std::shared_ptr<const Compiled> compiled;
  };
} // namespace ledg::internal

#endif
