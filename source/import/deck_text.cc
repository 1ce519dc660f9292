#include "import/deck_text.h"

#include "base/text.h"
#include "base/text_file.h"
#include "import/numbers.h"

#include <ledg/base/errors.h>

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    /// Files that each include the next one twice would never end.
    constexpr std::size_t most_files = 2000;
    constexpr std::size_t most_depth = 50;

    /// What any deck may generate, however short it is.
    constexpr double free_copies = 5e6;

    /// The formats number with at most nine digits.
    constexpr long longest_range = 999999999;

    std::string
    quoted(const std::string_view field)
    {
      return field.empty() ? "nothing" : "'" + abridged(std::string(field), 40) + "'";
    }
  } // namespace

  void
  DeckLine::fail(const std::string &reason) const
  {
    throw InputError(
      concat("line ", number, file->empty() ? "" : " of ", *file, ": ", reason));
  }

  long
  DeckLine::whole(const std::string_view field) const
  {
    const std::optional<long> value = whole_number(field);
    if (!value)
      fail("expected a whole number, but found " + quoted(field) + '.');
    return *value;
  }

  double
  DeckLine::real(const std::string_view field) const
  {
    const std::optional<double> value = field.empty() ? 0. : real_number(field);
    if (!value)
      fail("expected a number, but found " + quoted(field) + '.');
    return *value;
  }

  void
  DeckText::read(const fs::path &path, const Task &task)
  {
    // A file that comes again adds nothing to the deck's size.
    auto file = std::find_if(
      files.begin(), files.end(), [&](const File &known) { return known.path == path; });
    const bool is_new = file == files.end();
    files.push_back({path,
                     files.empty() ? "" : path.filename().string(),
                     is_new ? read_text_file(path) : file->text});
    const File &now = files.back();
    (is_new ? n_bytes : n_copies) += static_cast<double>(now.text.size());

    Lines lines;
    for (std::string_view rest = now.text; !rest.empty();)
      {
        const std::size_t end = std::min(rest.find('\n'), rest.size());
        lines.push_back({rest.substr(0, end), &now.name, lines.size() + 1});
        rest.remove_prefix(std::min(end + 1, rest.size()));
      }
    open.push_back(path);
    task(lines);
    open.pop_back();
  }

  fs::path
  DeckText::find(const std::string &name) const
  {
    std::string from_windows = name;
    std::replace(from_windows.begin(), from_windows.end(), '\\', '/');
    std::error_code error;
    for (const fs::path &beside : {open.front(), open.back()})
      for (const std::string &spelling : {name, from_windows})
        if (const fs::path path = beside.parent_path() / spelling;
            fs::is_regular_file(path, error))
          return fs::weakly_canonical(path, error);
    return {};
  }

  void
  DeckText::include(const DeckLine &line, const std::string &name, const Task &task)
  {
    const fs::path    path    = find(name);
    const std::string subject = "the included file '" + abridged(name) + "'";
    if (path.empty())
      line.fail(subject + " is not there.");
    std::error_code error;
    for (const fs::path &outer : open)
      if (fs::equivalent(outer, path, error))
        line.fail(subject + " includes itself.");
    if (files.size() > most_files || open.size() > most_depth)
      line.fail(concat("a deck may include ",
                       most_files,
                       " files, and at most ",
                       most_depth,
                       " within one another."));
    count_copies(line, 0);
    read(path, task);
  }

  void
  DeckText::count_copies(const DeckLine &line, const double n)
  {
    n_copies += n;
    if (n_copies > free_copies + n_bytes)
      line.fail(concat("with this, the deck generates or copies ",
                       n_copies,
                       " items, which is far more than any mesh of its size has."));
  }

  void
  IdRange::check() const
  {
    if (first < 0 || last < first || step < 1)
      line.fail(concat("no range of numbers goes from ",
                       first,
                       " to ",
                       last,
                       " in steps of ",
                       step,
                       '.'));
    if ((last - first) / step >= longest_range)
      line.fail(concat("it generates ",
                       static_cast<unsigned long>((last - first) / step) + 1,
                       " numbers, which is more than any mesh has."));
  }

  std::vector<long>
  DeckText::ids_in(const IdRange &range, const IndexById &known)
  {
    range.check();
    const auto &[line, first, last, step] = range;
    const auto n_steps = static_cast<std::size_t>((last - first) / step);
    count_copies(line, static_cast<double>(std::min(n_steps, known.size())));

    // People write 1 to 9999999 for all.
    std::vector<long> ids;
    if (n_steps > known.size())
      {
        for (const auto &[id, index] : known)
          if (id >= first && id <= last && (id - first) % step == 0)
            ids.push_back(id);
      }
    else
      for (std::size_t i = 0; i <= n_steps; ++i)
        if (const long id = first + static_cast<long>(i) * step; known.count(id) > 0)
          ids.push_back(id);
    return ids;
  }

  std::string_view
  trimmed(std::string_view text)
  {
    while (!text.empty() && (text.front() == ' ' || text.front() == '\t'))
      text.remove_prefix(1);
    while (!text.empty() && (text.back() == ' ' || text.back() == '\t'))
      text.remove_suffix(1);
    return text;
  }

  std::string
  keyword_form(const std::string_view text)
  {
    std::string form;
    for (const unsigned char letter : text)
      if (letter != ' ' && letter != '\t')
        form += static_cast<char>(std::toupper(letter));
    return form;
  }
} // namespace ledg::internal
