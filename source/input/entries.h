#ifndef ledg_input_entries_h
#define ledg_input_entries_h

#include <string>
#include <vector>

namespace ledg::internal
{
  class Value;
  struct Settings;

  /// One entry of a parameter file: its only declaration.
  struct Entry
  {
    /// A setting without which the entry is ignored.
    struct Requirement
    {
      const char *text                = "";
      bool (*holds)(const Settings &) = nullptr;
      /// Whether one file may well serve several analyses with it, so that the run names
      /// it without a warning.
      bool is_harmless = false;
    };

    std::string name;
    std::string default_text;
    std::string documentation;
    /// It may use the settings of the entries before it.
    void (*read)(const Value &, Settings &);
    Requirement needs = {};
    /// If not null, the entry's default `auto` leaves it to ledg, and stands for this
    /// text wherever ledg makes no other choice.
    const char *fallback_for_auto = nullptr;

    /// The fallback for `auto`, or else the default.
    std::string
    plain_default() const
    {
      return fallback_for_auto != nullptr ? fallback_for_auto : default_text;
    }
  };

  /// All entries, in the order in which they are read.
  const std::vector<Entry> &
  entries();

  /// The proper spelling of an entry's @p name. Throws an InputError with the nearest
  /// valid one, if there is none.
  std::string
  entry_name(const std::string &name);

  /// The proper spelling of a section's @p name, likewise.
  std::string
  section_name(const std::string &name);

  /// The text of doc/parameters.md.
  std::string
  parameter_reference();
} // namespace ledg::internal

#endif
