#ifndef ledg_import_numbers_h
#define ledg_import_numbers_h

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace ledg::internal
{
  /// The value of a @p text that is one whole number, and else nothing.
  std::optional<long>
  whole_number(std::string_view text);

  /// The value of a @p text that is one finite number, also in Fortran's forms 1.5D3
  /// and 1.5+3. Beyond 1e75, a length's fourth power would overflow, so that it counts as
  /// infinite.
  std::optional<double>
  real_number(std::string_view text);

  /// The ends of a range of positive numbers, if the @p text is like "5 to 68".
  std::optional<std::array<long, 2>>
  range_in(const std::string &text);
} // namespace ledg::internal

#endif
