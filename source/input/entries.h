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

    /// That text, or else the default.
    std::string
    plain_default() const
    {
      return fallback_for_auto != nullptr ? fallback_for_auto : default_text;
    }
  };

  const std::vector<Entry> &
  entries();

  // These give the proper spelling, or throw an InputError with the nearest valid name.

  std::string
  entry_name(const std::string &name);

  std::string
  section_name(const std::string &name);

  /// doc/parameters.md.
  std::string
  parameter_reference();
} // namespace ledg::internal

#endif
