#ifndef ledg_base_text_file_h
#define ledg_base_text_file_h

#include <filesystem>
#include <string>

namespace ledg::internal
{
  /// The text of a user's file as UTF-8 with plain line feeds, whether it was saved as
  /// UTF-8, UTF-16, UTF-32 or Windows-1252. No-break spaces become blanks.
  /// Throws InputError if the file cannot be read.
  std::string
  read_text_file(const std::filesystem::path &path);

  /// The file that a user means by @p name: relative to @p directory, or, if it is only
  /// there, to the working directory.
  std::filesystem::path
  locate_file(const std::string &name, const std::filesystem::path &directory);
} // namespace ledg::internal

#endif
