#include "base/text.h"
#include "input/entries.h"
#include "input/parameter_file.h"

#include <ledg/app/parameters.h>

#include <deal.II/base/parameter_handler.h>

#include <boost/algorithm/string/replace.hpp>

namespace ledg
{
  using namespace internal;

  namespace
  {
    std::string
    on_one_line(std::string text)
    {
      std::replace_if(
        text.begin(),
        text.end(),
        [](const char c) { return c == '\n' || c == '\r'; },
        ' ');
      return trim(text);
    }
  } // namespace

  Parameters::Parameters()
  {
    for (const Entry &entry : entries())
      values[entry.name].text = entry.default_text;
  }

  void
  Parameters::read(const std::filesystem::path &file)
  {
    for (const Assignment &assignment : read_parameter_file(file))
      values[assignment.name] = {
        on_one_line(assignment.text), assignment.place, assignment.directory, true};
    directory = std::filesystem::absolute(file).parent_path();
  }

  void
  Parameters::set(const std::string &name, const std::string &value)
  {
    values[entry_name(name)] = {on_one_line(value), "", directory, true};
  }

  std::string
  Parameters::get(const std::string &name) const
  {
    const std::string full_name = entry_name(name);
    const Given      &given     = values.at(full_name);
    for (const Entry &entry : entries())
      if (entry.name == full_name && !given.is_set)
        return entry.plain_default();
    return given.text;
  }

  std::string
  Parameters::text() const
  {
    using dealii::ParameterHandler;
    ParameterHandler handler;
    for (const Entry &entry : entries())
      {
        const std::vector<std::string> path = split(entry.name, '/');
        if (path.size() > 1)
          handler.enter_subsection(path[0]);
        handler.declare_entry(path.back(),
                              entry.default_text,
                              dealii::Patterns::Anything(),
                              entry.documentation);
        handler.set(path.back(),
                    boost::replace_all_copy(values.at(entry.name).text, "#", "\\#"));
        if (path.size() > 1)
          handler.leave_subsection();
      }
    std::ostringstream text;
    handler.print_parameters(
      text, ParameterHandler::PRM | ParameterHandler::KeepDeclarationOrder);
    return text.str();
  }
} // namespace ledg
