#ifndef ledg_app_parameters_h
#define ledg_app_parameters_h

#include <filesystem>
#include <map>
#include <string>

namespace ledg
{
  namespace internal
  {
    class Value;
  }

  /// The entries of a parameter file, as text; doc/parameters.md lists them. Names are
  /// like "Time/End time", in any letter case. An unknown name gives an InputError at
  /// once, and a bad value gives one when a Simulation uses it.
  class Parameters
  {
  public:
    /// The defaults.
    Parameters();

    /// Reads ParameterHandler's .prm or JSON form, on top of the present values.
    void
    read(const std::filesystem::path &file);

    /// Gives an entry a value.
    void
    set(const std::string &name, const std::string &value);

    /// The value of an entry. Mesh/Cells, Mesh/Refinements, Discretization/Degree,
    /// Time/Method and Modes/Count are `auto` until they are set. For them it gives what
    /// that stands for where ledg makes no choice.
    std::string
    get(const std::string &name) const;

    /// An annotated parameter file with every entry.
    std::string
    text() const;

  private:
    friend class internal::Value;

    struct Given
    {
      std::string text;
      /// The file and line, if it came from one.
      std::string place;
      /// What a relative path in it starts from.
      std::filesystem::path directory;
      bool                  is_set = false;
    };

    std::map<std::string, Given> values;
    std::filesystem::path        directory;
  };
} // namespace ledg

#endif
