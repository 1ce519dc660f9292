#ifndef ledg_base_text_h
#define ledg_base_text_h

#include <sstream>
#include <string>
#include <vector>

namespace ledg::internal
{
  /// The arguments as a stream prints them, one after the other.
  template <typename... Parts>
  std::string
  concat(const Parts &...parts)
  {
    std::ostringstream text;
    (text << ... << parts);
    return text.str();
  }

  /// The text without the white space at its ends.
  std::string
  trim(const std::string &text);

  /// The text without the quotation marks around it, if it has them.
  std::string
  unquoted(const std::string &text);

  /// The form in which names are compared: lower case, trimmed, with single blanks
  /// between words.
  std::string
  canonical(const std::string &name);

  /// The same text with the inside of each quoted name blotted out, so that a search for
  /// punctuation passes over it. An apostrophe within a word is no quotation mark.
  std::string
  without_quotations(std::string text);

  /// The trimmed pieces between separators that stand outside parentheses and quoted
  /// names. A blank text has none.
  std::vector<std::string>
  split(const std::string &text, char separator);

  /// The pieces with a separator between each two.
  std::string
  join(const std::vector<std::string> &pieces, const std::string &separator = ", ");

  /// The start of a long text, for a message.
  std::string
  abridged(const std::string &text, std::size_t length = 200);

  /// The candidate at the least edit distance from @p name.
  std::string
  nearest(const std::string &name, const std::vector<std::string> &candidates);

  /// The shortest text that reads back as the same number.
  std::string
  full_precision(double value);

  /// A time as text, like "3.2 s" or "1.5 h".
  std::string
  duration(double seconds);

  /// A share with two digits, like "0.012%".
  std::string
  percent(double share);
} // namespace ledg::internal

#endif
