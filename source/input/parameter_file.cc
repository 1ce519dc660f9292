#include "input/parameter_file.h"

#include "base/text.h"
#include "base/text_file.h"
#include "input/entries.h"

#include <ledg/base/errors.h>

#include <boost/algorithm/string/replace.hpp>
#include <nlohmann/json.hpp>

namespace ledg::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    /// An object that keeps members of the same name, so that a section may come twice.
    template <typename Key, typename T, typename Less, typename Allocator>
    struct Members : nlohmann::ordered_map<Key, T, Less, Allocator>
    {
      using nlohmann::ordered_map<Key, T, Less, Allocator>::ordered_map;

      T &
      operator[](const Key &key)
      {
        return this->emplace_back(key, T()).second;
      }
    };

    template <typename Key, typename T, typename... Rest>
    using Object =
      Members<Key, T, std::less<Key>, std::allocator<std::pair<const Key, T>>>;
    using Json = nlohmann::basic_json<Object>;

    /// The line up to the first # that has no backslash before it.
    std::string
    without_comment(const std::string &line)
    {
      std::size_t hash = line.find('#');
      while (hash != std::string::npos && hash > 0 && line[hash - 1] == '\\')
        hash = line.find('#', hash + 1);
      return trim(boost::replace_all_copy(line.substr(0, hash), "\\#", "#"));
    }

    /// Whether it starts with a brace, perhaps after comments.
    bool
    is_json(const std::string &text)
    {
      for (std::size_t at = 0;
           (at = text.find_first_not_of(" \t\n", at)) != std::string::npos;)
        if (text.compare(at, 2, "//") == 0)
          at = text.find('\n', at);
        else if (text.compare(at, 2, "/*") == 0)
          at = std::min(text.find("*/", at), text.size()) + 2;
        else
          return text[at] == '{';
      return false;
    }

    /// A value as a .prm file would have it. Lists of lists get semicolons.
    std::string
    text_of(const Json &value)
    {
      if (value.is_string())
        return value.get<std::string>();
      if (!value.is_array())
        return value.is_null() ? "" : value.dump();
      const auto is_flat = [](const Json &list) {
        return std::all_of(list.begin(), list.end(), std::mem_fn(&Json::is_primitive));
      };
      std::vector<std::string> pieces;
      for (const Json &element : value)
        pieces.push_back(!element.is_array() || is_flat(element) ? text_of(element) :
                                                                   "[...]");
      return join(pieces, is_flat(value) ? ", " : "; ");
    }

    class ParameterReader
    {
    public:
      void
      read(const fs::path &path)
      {
        const std::string text = read_text_file(path);
        for (const fs::path &open : open_files)
          if (fs::equivalent(open, path))
            throw InputError(path.string() + " includes itself");
        open_files.push_back(path);
        if (is_json(text))
          read_json(text);
        else
          read_lines(text);
        open_files.pop_back();
      }

      std::vector<Assignment> assignments;

    private:
      /// Runs @p task, and starts its errors with the file and line.
      void
      at_line(const std::size_t                               line,
              const std::function<void(const std::string &)> &task)
      {
        const std::string place = concat(open_files.back().string(), ':', line);
        try
          {
            task(place);
          }
        catch (const InputError &error)
          {
            throw InputError(place + ": " + error.what());
          }
      }

      void
      assign(const std::string &name, const std::string &text, const std::string &place)
      {
        assignments.push_back({entry_name(section.empty() ? name : section + '/' + name),
                               text,
                               place,
                               fs::absolute(open_files.back()).parent_path()});
      }

      void
      read_lines(const std::string &text)
      {
        const std::string  outer_section = section;
        std::istringstream lines(text);
        std::size_t        number = 0;
        for (std::string line; std::getline(lines, line);)
          {
            const std::size_t first     = ++number;
            std::string       statement = without_comment(line);
            while (!statement.empty() && statement.back() == '\\' &&
                   std::getline(lines, line))
              {
                statement.pop_back();
                statement += without_comment(line);
                ++number;
              }
            if (!statement.empty())
              at_line(first, [&](const std::string &place) { obey(statement, place); });
          }
        if (section != outer_section)
          throw InputError(
            concat(open_files.back().string(),
                   ':',
                   number,
                   ": 'subsection' and 'end' do not match; the subsection ",
                   section + outer_section,
                   " must end in the file that opens it"));
      }

      void
      obey(const std::string &statement, const std::string &place)
      {
        const std::size_t blank =
          std::min(statement.find_first_of(" \t"), statement.size());
        const std::string keyword = canonical(statement.substr(0, blank));
        const std::string rest    = trim(statement.substr(blank));
        const std::size_t equals  = rest.find('=');

        if (keyword == "set" && equals != std::string::npos)
          assign(rest.substr(0, equals), rest.substr(equals + 1), place);
        else if (keyword == "subsection" && section.empty())
          section = section_name(rest);
        else if (keyword == "subsection")
          throw InputError("the subsection " + section +
                           " has no 'end' before this one starts");
        else if (keyword == "end" && rest.empty() && !section.empty())
          section.clear();
        else if (keyword == "end" && rest.empty())
          throw InputError("this 'end' closes no subsection");
        else if (keyword == "include")
          read(locate_file(rest, open_files.back().parent_path()));
        else
          throw InputError("expected 'set Name = value', 'subsection Name', 'end' or "
                           "'include File', but found '" +
                           statement.substr(0, 60) + "'");
      }

      void
      read_json(const std::string &text)
      {
        Json json;
        try
          {
            // The depth is limited, for copying a value recurses.
            json = Json::parse(
              text,
              [](const int depth, Json::parse_event_t, Json &) { return depth < 10; },
              true,
              true);
          }
        catch (const Json::exception &error)
          {
            throw InputError(open_files.back().string() + ": " + error.what());
          }
        std::size_t position = 0;
        read_members(json, text, position);
      }

      /// The parser gives no places, so we look for each key, after the one before.
      void
      read_members(const Json &object, const std::string &text, std::size_t &position)
      {
        for (const auto &member : object.items())
          {
            position =
              std::min(text.find('"' + member.key() + '"', position), text.size());
            const std::size_t line =
              1 + std::count(text.data(), text.data() + position, '\n');
            position += position < text.size() ? 1 : 0;
            // ParameterHandler writes a blank in a name as _20.
            const std::string name  = boost::replace_all_copy(member.key(), "_20", " ");
            const Json       &value = member.value();
            if (value.is_object() && !value.contains("value") && section.empty())
              {
                at_line(line, [&](const std::string & /*place*/) {
                  section = section_name(name);
                });
                read_members(value, text, position);
                section.clear();
              }
            else
              at_line(line, [&](const std::string &place) {
                assign(name,
                       text_of(value.contains("value") ? value.at("value") : value),
                       place);
              });
          }
      }

      std::vector<fs::path> open_files;
      std::string           section;
    };
  } // namespace

  std::vector<Assignment>
  read_parameter_file(const fs::path &path)
  {
    ParameterReader reader;
    reader.read(path);
    return reader.assignments;
  }
} // namespace ledg::internal
