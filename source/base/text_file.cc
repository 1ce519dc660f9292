#include "base/text_file.h"

#include "base/text.h"

#include <ledg/base/errors.h>

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>

#include <iconv.h>

#include <cstring>
#include <fstream>
#include <optional>

namespace ledg::internal
{
  namespace
  {
    std::optional<std::string>
    to_utf8(std::string bytes, const char *encoding)
    {
      std::string text(3 * bytes.size(), '\0');
      char       *in       = bytes.data();
      char       *out      = text.data();
      std::size_t in_left  = bytes.size();
      std::size_t out_left = text.size();

      iconv_t converter = iconv_open("UTF-8", encoding);
      iconv(converter, &in, &in_left, &out, &out_left);
      iconv_close(converter);
      if (in_left > 0)
        return std::nullopt;
      text.resize(text.size() - out_left);
      return text;
    }

    /// The encodings that the first bytes allow, the likeliest first. Without a
    /// byte-order mark, the zero half of an ASCII letter gives UTF-16 away.
    std::vector<const char *>
    possible_encodings(const std::string &bytes)
    {
      using namespace std::string_literals;
      if (boost::starts_with(bytes, "\xFF\xFE\0\0"s) ||
          boost::starts_with(bytes, "\0\0\xFE\xFF"s))
        return {"UTF-32"};
      if (boost::starts_with(bytes, "\xFF\xFE") || boost::starts_with(bytes, "\xFE\xFF"))
        return {"UTF-16"};
      if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0'))
        return {bytes[0] == '\0' ? "UTF-16BE" : "UTF-16LE"};
      return {"UTF-8", "WINDOWS-1252", "ISO-8859-1"};
    }
  } // namespace

  std::string
  read_text_file(const std::filesystem::path &path)
  {
    std::ifstream file(path, std::ios::binary);
    if (!file)
      throw InputError(concat("cannot read ", path.string(), ": ", std::strerror(errno)));
    if (std::filesystem::is_directory(path))
      throw InputError(concat("cannot read ", path.string(), ": it is a directory"));
    std::string bytes{std::istreambuf_iterator<char>(file), {}};
    if (boost::starts_with(bytes, "\xEF\xBB\xBF"))
      bytes.erase(0, 3);

    for (const char *encoding : possible_encodings(bytes))
      if (std::optional<std::string> text = to_utf8(bytes, encoding))
        {
          boost::replace_all(*text, "\xEF\xBB\xBF", "");
          boost::replace_all(*text, "\xC2\xA0", " ");
          boost::replace_all(*text, "\r\n", "\n");
          boost::replace_all(*text, "\r", "\n");
          return *text;
        }
    throw InputError(concat(path.string(), " is not a text file: save it as UTF-8"));
  }

  std::filesystem::path
  locate_file(const std::string &name, const std::filesystem::path &directory)
  {
    const std::filesystem::path path = unquoted(name);
    std::error_code             error;
    return !exists(directory / path, error) && exists(path, error) ? path :
                                                                     directory / path;
  }
} // namespace ledg::internal
