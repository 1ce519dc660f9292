#ifndef ledg_import_deck_text_h
#define ledg_import_deck_text_h

#include <deque>
#include <filesystem>
#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

namespace ledg::internal
{
  /// A line of another solver's input file. It lives as long as its DeckText.
  struct DeckLine
  {
    /// Throws an InputError that starts with the line's number, and its file if that is
    /// an included one.
    [[noreturn]] void
    fail(const std::string &reason) const;

    /// The value of one of its fields. If that is no such number, it fails.
    long
    whole(std::string_view field) const;

    /// The same for any number. A blank field is 0.
    double
    real(std::string_view field) const;

    std::string_view   text;
    const std::string *file   = nullptr;
    std::size_t        number = 0;
  };

  /// Numbers of nodes or elements, as a line generates them.
  struct IdRange
  {
    /// Fails if it runs backwards, or has billions of numbers.
    void
    check() const;

    DeckLine line;
    long     first, last, step;
  };

  /// From the number of a node or an element in a deck to its index.
  using IndexById = std::unordered_map<long, std::size_t>;

  /// The files of a deck, which include one another.
  class DeckText
  {
  public:
    using Lines = std::vector<DeckLine>;
    using Task  = std::function<void(const Lines &)>;

    /// Gives the lines of the main file to the @p task.
    void
    read(const std::filesystem::path &path, const Task &task);

    /// The file that the one now being read means by @p name, or an empty path.
    std::filesystem::path
    find(const std::string &name) const;

    /// Gives the lines of that file to the @p task. It fails if the file is missing, or
    /// is being read already.
    void
    include(const DeckLine &line, const std::string &name, const Task &task);

    /// Counts @p n nodes, elements or members of sets that a @p line generates or copies.
    /// It fails once they are out of all proportion to the deck's size.
    void
    count_copies(const DeckLine &line, double n);

    /// The numbers of a range that are @p known. It counts them as copies.
    std::vector<long>
    ids_in(const IdRange &range, const IndexById &known);

  private:
    /// A file that has been read. Its lines point into it.
    struct File
    {
      std::filesystem::path path;
      std::string           name, text;
    };

    std::deque<File>                   files;
    std::vector<std::filesystem::path> open;
    double                             n_bytes = 0, n_copies = 0;
  };

  /// The text without blanks and tabs at its ends.
  std::string_view
  trimmed(std::string_view text);

  /// The text in capitals, and without blanks.
  std::string
  keyword_form(std::string_view text);
} // namespace ledg::internal

#endif
