#ifndef ledg_input_parameter_file_h
#define ledg_input_parameter_file_h

#include <filesystem>
#include <string>
#include <vector>

namespace ledg::internal
{
  /// One entry's value, as a parameter file gives it.
  struct Assignment
  {
    /// As entries() spells it.
    std::string name;
    std::string text;
    /// Like "plate.prm:12".
    std::string           place;
    std::filesystem::path directory;
  };

  /// The assignments in a file of ParameterHandler's .prm or JSON form. Its own parser
  /// would insist on the letter case, and would not tell us the line that a value came
  /// from.
  std::vector<Assignment>
  read_parameter_file(const std::filesystem::path &path);
} // namespace ledg::internal

#endif
