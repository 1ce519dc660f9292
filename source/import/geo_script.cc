#include "import/geo_script.h"

#include "base/text_file.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <vector>

namespace ledg::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    bool
    is_letter(const unsigned char c)
    {
      return std::isalnum(c) != 0 || c == '_';
    }

    /// Words, strings, comments and single signs.
    std::vector<std::string_view>
    tokens_of(const std::string_view text)
    {
      std::vector<std::string_view> tokens;
      for (std::size_t at = 0; at < text.size(); at += tokens.back().size())
        {
          const auto through = [&](const std::size_t      opening,
                                   const std::string_view closing) {
            return std::min(text.find(closing, at + opening), text.size()) +
                   closing.size() - at;
          };
          std::size_t length = 1;
          if (text.compare(at, 2, "//") == 0)
            length = through(2, "\n");
          else if (text.compare(at, 2, "/*") == 0)
            length = through(2, "*/");
          else if (text[at] == '"' || text[at] == '\'')
            length = through(1, text.substr(at, 1));
          else
            while (is_letter(text[at]) && at + length < text.size() &&
                   is_letter(text[at + length]))
              ++length;
          tokens.push_back(text.substr(at, length));
        }
      return tokens;
    }

    /// A Point may have a size as its fourth number.
    bool
    has_sizes(const std::vector<std::string_view> &tokens)
    {
      static const std::set<std::string_view> words = {"MeshSize",
                                                       "Characteristic",
                                                       "Transfinite",
                                                       "Field",
                                                       "Recombine",
                                                       "Layers",
                                                       "MeshSizeFactor",
                                                       "CharacteristicLengthFactor",
                                                       "MeshSizeMin",
                                                       "CharacteristicLengthMin",
                                                       "RecombineAll",
                                                       "Periodic"};
      std::string_view                        first; // "Point", within such a statement
      int                                     n_commas = 0;
      for (const std::string_view token : tokens)
        {
          if (words.count(token) > 0 ||
              (first == "Point" && token == "," && ++n_commas == 3))
            return true;
          if (token == "Point" || token == ";")
            std::tie(first, n_commas) = std::pair(token, 0);
        }
      return false;
    }

    /// @p open has the files that include this one. @p folder is its own, from the
    /// first's.
    void
    scan(const fs::path       &path,
         const fs::path       &folder,
         std::vector<fs::path> open,
         GeoScript            &script)
    {
      const std::string text = read_text_file(path);
      if (std::any_of(open.begin(), open.end(), [&](const fs::path &outer) {
            return fs::equivalent(outer, path);
          }))
        {
          if (text.find("EndIf") != std::string::npos) // it may be guarded
            return;
          throw InputError(path.filename().string() + " includes itself.");
        }
      open.push_back(path);

      std::string_view                    keyword; // the last word
      bool                                in_background = false;
      std::string                        &result        = script.portable_text;
      const std::vector<std::string_view> tokens        = tokens_of(text);
      script.has_sizes |= has_sizes(tokens);
      for (const std::string_view token : tokens)
        {
          const bool is_name =
            token.size() > 1 && (token[0] == '"' || token[0] == '\'') &&
            (keyword == "Include" || keyword == "Merge" || keyword == "ShapeFromFile");
          const fs::path  name = is_name ? token.substr(1, token.size() - 2) : "";
          std::error_code error;
          if (is_name && keyword == "Include" &&
              fs::is_regular_file(path.parent_path() / name, error))
            {
              result.erase(result.rfind("Include"));
              scan(
                path.parent_path() / name, (folder / name).parent_path(), open, script);
              result += "\nledg_included = 1"; // for the semicolon that follows
            }
          else if (is_name)
            result += token[0] + (folder / name).string() + token[0];
          else
            result += token == "Exit" ? "Abort" : token;
          script.exits |= token == "Exit";

          in_background &= token != ";";
          if (in_background && token != "=")
            script.background_field += token;
          if (token == "Field" && keyword == "Background")
            {
              in_background = true;
              script.background_field.clear();
            }
          if (is_letter(token[0]) || token == ";")
            keyword = token;
        }
    }
  } // namespace

  GeoScript::GeoScript(const fs::path &path)
  {
    scan(path, "here", {}, *this);
    portable_text += '\n';
  }
} // namespace ledg::internal
