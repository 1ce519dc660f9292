#include "import/geo_script.h"

#include "base/text_file.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>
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

      const std::vector<std::string_view> tokens = tokens_of(text);
      script.has_sizes |= has_sizes(tokens);
      std::string_view word_before;
      bool             is_in_background = false;
      for (const std::string_view token : tokens)
        {
          const bool is_string =
            token.size() > 1 && (token[0] == '"' || token[0] == '\'');
          const bool is_file =
            is_string && (word_before == "Include" || word_before == "Merge" ||
                          word_before == "ShapeFromFile");
          const fs::path  name = is_file ? token.substr(1, token.size() - 2) : "";
          std::error_code error;
          if (is_file && (word_before == "Include" || name.extension() == ".geo") &&
              fs::is_regular_file(path.parent_path() / name, error))
            {
              script.copy.erase(script.copy.rfind(word_before));
              scan(
                path.parent_path() / name, (folder / name).parent_path(), open, script);
              script.copy += "\nledg_included = 1"; // for the semicolon that follows
              word_before = ";";
            }
          else if (is_file)
            script.copy += token[0] + (folder / name).string() + token[0];
          else if (token == "Exit" || token == "PartitionMesh")
            {
              script.copy += token == "Exit" ? "Abort" : "ledg_partitions =";
              script.needs_copy = true;
            }
          else if (token == "Field" && word_before == "Background")
            {
              script.copy.erase(script.copy.rfind(word_before)).append("ledg_background");
              script.has_background_field = is_in_background = true;
            }
          else if (token == ";" && std::exchange(is_in_background, false))
            script.copy += "; Background Field = ledg_background;";
          else
            script.copy += token;
          script.refines_mesh |= token == "RefineMesh" || token == "RecombineMesh";
          if (is_letter(token[0]) || token == ";")
            word_before = token;
        }
    }
  } // namespace

  GeoScript
  GeoScript::read(const fs::path &path)
  {
    GeoScript script;
    scan(path, "ledg-here", {}, script);
    script.copy += '\n';
    return script;
  }
} // namespace ledg::internal
