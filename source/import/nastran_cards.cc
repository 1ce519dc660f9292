#include "import/nastran_cards.h"

#include "base/text.h"
#include "import/numbers.h"

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <map>

namespace ledg::internal
{
  namespace
  {
    using Lines = DeckText::Lines;

    /// A line has a head of 8 columns, 64 of data, and a tail that names its
    /// continuation.
    constexpr std::size_t small_width = 8;
    constexpr std::size_t data_end    = 72;

    bool
    starts(const DeckLine &line, const std::string_view word)
    {
      return boost::istarts_with(trimmed(line.text), word);
    }

    bool
    begins_bulk(const DeckLine &line)
    {
      return starts(line, "BEGIN") && keyword_form(line.text).rfind("BEGINBULK", 0) == 0;
    }

    /// The name in an INCLUDE at @p line. Its quotes may span lines; then @p line moves
    /// on.
    std::string
    included_name(Lines::const_iterator &line, const Lines::const_iterator end)
    {
      std::string_view rest = trimmed(trimmed(line->text).substr(7));
      if (!rest.empty() && rest[0] == ',')
        rest = trimmed(rest.substr(1));
      if (rest.empty() || (rest[0] != '\'' && rest[0] != '"'))
        return std::string(trimmed(rest.substr(0, rest.find('$'))));

      const DeckLine &first = *line;
      const char      quote = rest[0];
      std::string     name;
      for (rest.remove_prefix(1); rest.find(quote) == std::string_view::npos;
           rest = trimmed(line->text))
        {
          name += rest;
          if (++line == end)
            first.fail("the name after INCLUDE has no closing quotation mark.");
        }
      return name.append(rest.substr(0, rest.find(quote)));
    }

    /// Adds the @p lines and those that they include to @p all, without comments.
    void
    gather(const Lines &lines, DeckText &text, Lines &all)
    {
      const auto bulk      = std::find_if(lines.begin(), lines.end(), begins_bulk);
      bool       has_ended = false;
      for (auto line = lines.begin(); line != lines.end(); ++line)
        if (starts(*line, "INCLUDE"))
          {
            // What the control sections include has no bearing on the mesh.
            const bool      matters = !has_ended && (bulk == lines.end() || line > bulk);
            const DeckLine &first   = *line;
            const std::string name  = included_name(line, lines.end());
            if (matters || !text.find(name).empty())
              text.include(
                first, name, [&](const Lines &more) { gather(more, text, all); });
          }
        else if (const std::string_view data = line->text.substr(0, line->text.find('$'));
                 !trimmed(data).empty() && !starts(*line, "#") && !starts(*line, "//"))
          {
            all.push_back({data, line->file, line->number});
            has_ended |= starts(*line, "ENDDATA");
          }
    }

    struct LineFields
    {
      std::string              head, tail;
      std::vector<std::string> data;
    };

    std::size_t
    fields_per_line(const std::string &head)
    {
      return !head.empty() && (head.front() == '*' || head.back() == '*') ? 4 : 8;
    }

    LineFields
    fixed_fields(const std::string_view text)
    {
      std::string columns;
      for (const char letter : text)
        if (letter == '\t')
          columns.append(small_width - columns.size() % small_width, ' ');
        else
          columns += letter;
      columns.resize(data_end + small_width, ' ');
      const auto field = [&](const std::size_t start, const std::size_t width) {
        return std::string(trimmed(std::string_view(columns).substr(start, width)));
      };

      LineFields        fields{field(0, small_width), field(data_end, small_width), {}};
      const std::size_t width = (data_end - small_width) / fields_per_line(fields.head);
      for (std::size_t start = small_width; start < data_end; start += width)
        fields.data.push_back(field(start, width));
      return fields;
    }

    /// A line that is too long runs on, as if it were several.
    LineFields
    free_fields(std::string_view text)
    {
      const auto next = [&] {
        const std::size_t comma = std::min(text.find(','), text.size());
        std::string       field(trimmed(text.substr(0, comma)));
        text.remove_prefix(std::min(comma + 1, text.size()));
        return field;
      };
      LineFields fields{next(), "", {}};
      while (!trimmed(text).empty())
        fields.data.push_back(next());

      const std::size_t n        = fields_per_line(fields.head);
      const std::string last     = fields.data.empty() ? "" : fields.data.back();
      const bool        has_sign = boost::starts_with(last, "+");
      if (fields.data.size() == n + 1 ? has_sign || !real_number(last) :
                                        has_sign && !real_number(last))
        {
          fields.tail = fields.data.back();
          fields.data.pop_back();
        }
      fields.data.resize(std::max(n, (fields.data.size() + n - 1) / n * n));
      return fields;
    }

    /// What a tail and the head of its continuation have in common.
    std::string
    label_of(const std::string &mark)
    {
      const bool has_sign = !mark.empty() && (mark[0] == '+' || mark[0] == '*');
      return keyword_form(std::string_view(mark).substr(has_sign ? 1 : 0));
    }

    /// Joins lines into cards. A continuation follows its card, or else has its label.
    class Joiner
    {
    public:
      explicit Joiner(const std::function<void(const NastranCard &)> &take)
        : take(take)
      {}

      void
      add(const DeckLine &line)
      {
        LineFields fields =
          line.text.substr(0, data_end).find(',') == std::string_view::npos ?
            fixed_fields(line.text) :
            free_fields(line.text);
        const std::string &head = fields.head;
        if (!head.empty() && head[0] != '+' && head[0] != '*')
          {
            close();
            card = {keyword_form(head.substr(0, head.find_first_of("* "))), line, {}};
            if (head.find(' ') < head.find_last_not_of('*'))
              card.fields.push_back(head); // which is no number, if the card matters
          }
        else if (const std::string label = label_of(head);
                 !label.empty() && label != tail)
          resume(label, line);

        const std::size_t n = fields_per_line(head);
        if (n == 8 && card.fields.size() % 8 == 4)
          card.fields.resize(card.fields.size() + 4);
        std::move(
          fields.data.begin(), fields.data.end(), std::back_inserter(card.fields));
        tail = label_of(fields.tail);
      }

      void
      finish()
      {
        close();
        for (const auto &[label, unfinished] : waiting)
          {
            if (strays.count(label) > 0)
              strays.at(label).fail("this continuation stands before its " +
                                    unfinished.name + " card. Move it behind that.");
            take(unfinished);
          }
      }

    private:
      void
      close()
      {
        // Some programs fill the tail with a remark or a line's number, again and again.
        if (!card.name.empty() &&
            (tail.empty() || !waiting.try_emplace(tail, card).second))
          take(card);
        card = {};
        tail.clear();
      }

      void
      resume(const std::string &label, const DeckLine &line)
      {
        if (auto found = waiting.extract(label))
          {
            close();
            card = std::move(found.mapped());
          }
        else
          strays.try_emplace(label, line);
      }

      const std::function<void(const NastranCard &)> &take;
      NastranCard                                     card;
      std::string                                     tail;
      /// By label: cards whose continuation has not come, and the reverse.
      std::map<std::string, NastranCard> waiting;
      std::map<std::string, DeckLine>    strays;
    };
  } // namespace

  std::string_view
  NastranCard::operator[](const std::size_t field) const
  {
    return field < fields.size() ? fields[field] : std::string_view();
  }

  Lines
  read_nastran_cards(const std::filesystem::path                    &path,
                     DeckText                                       &text,
                     const std::function<void(const NastranCard &)> &take)
  {
    Lines lines;
    text.read(path, [&](const Lines &own) { gather(own, text, lines); });

    // Many a mesher writes the bulk data alone.
    auto line = std::find_if(lines.begin(), lines.end(), begins_bulk);
    if (line == lines.end())
      line = lines.begin();
    Joiner joiner(take);
    for (; line != lines.end() && !starts(*line, "ENDDATA"); ++line)
      if (!starts(*line, "BEGIN"))
        joiner.add(*line);
      else
        for (const char *part : {"SUPER", "MODEL", "MODULE", "AFPM", "TRMC"})
          if (boost::icontains(line->text, part))
            line->fail("'" + abridged(trim(std::string(line->text)), 40) +
                       "' starts a separate part, which ledg cannot place. Export the "
                       "plate as one bulk data section.");
    joiner.finish();
    return {line, lines.end()};
  }
} // namespace ledg::internal
