#include "base/text.h"
#include "input/entries.h"

#include <ledg/base/errors.h>

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    std::string
    section_of(const std::string &name)
    {
      const std::size_t slash = name.find('/');
      return slash == std::string::npos ? "" : name.substr(0, slash);
    }

    std::string
    leaf_of(const std::string &name)
    {
      return name.substr(name.find('/') + 1);
    }

    std::string
    code(const std::string &text)
    {
      return text.empty() ? "" : '`' + text + '`';
    }
  } // namespace

  std::string
  entry_name(const std::string &name)
  {
    const std::string section = canonical(section_of(name));
    const std::string leaf    = canonical(leaf_of(name));

    if (section == "material" && leaf == "poisson ratio")
      return "Equation/Poisson ratio";

    // The right name in the wrong subsection is nearer than any other.
    std::vector<std::string> all;
    std::vector<std::string> misplaced;
    for (const Entry &entry : entries())
      {
        const bool same_leaf = canonical(leaf_of(entry.name)) == leaf;
        if (same_leaf && canonical(section_of(entry.name)) == section)
          return entry.name;
        (same_leaf ? misplaced : all).push_back(entry.name);
      }
    throw InputError("there is no entry '" + abridged(trim(name)) +
                     "'. The nearest is '" +
                     nearest(name, misplaced.empty() ? all : misplaced) + "'.");
  }

  std::string
  section_name(const std::string &name)
  {
    std::vector<std::string> sections;
    for (const Entry &entry : entries())
      if (!section_of(entry.name).empty())
        sections.push_back(section_of(entry.name));
    std::string best = nearest(name, sections);
    if (canonical(best) != canonical(name))
      throw InputError("there is no subsection '" + abridged(name) +
                       "'. The nearest is '" + best + "'.");
    return best;
  }

  std::string
  parameter_reference()
  {
    const std::string table = "\n| Entry | Default | Meaning |\n|---|---|---|\n";
    std::string       text  = "# Parameters\n\n`ledg --reference` writes this page. "
                              "[Input](input.md) has the syntax of files and formulas.\n" +
                       table;
    std::string section;
    for (const Entry &entry : entries())
      {
        if (section != section_of(entry.name))
          {
            section = section_of(entry.name);
            text += concat("\n## ", section, '\n', table);
          }
        text += concat("| ",
                       code(leaf_of(entry.name)),
                       " | ",
                       code(entry.default_text),
                       " | ",
                       entry.documentation,
                       entry.needs.holds == nullptr || entry.needs.is_harmless ?
                         "" :
                         " Only with " + code(entry.needs.text) + '.',
                       " |\n");
      }
    return text;
  }
} // namespace ledg::internal
