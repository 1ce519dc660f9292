#include "import/abaqus_cards.h"

#include "base/text.h"

#include <algorithm>
#include <set>

namespace ledg::internal
{
  namespace
  {
    using Lines = DeckText::Lines;

    /// After a keyword's line that ends in a comma, CalculiX may go on with data.
    bool
    has_parameters(const DeckLine &line)
    {
      static const std::set<std::string> flags = {"GENERATE", "INTERNAL", "UNSORTED"};
      const std::string first = keyword_form(line.text.substr(0, line.text.find(',')));
      return !first.empty() && first[0] != '*' &&
             (first.find('=') != std::string::npos || flags.count(first) > 0);
    }

    /// The card that starts at @p line, which moves on to its last line of parameters.
    AbaqusCard
    heading_at(Lines::const_iterator &line, const Lines::const_iterator end)
    {
      AbaqusCard card;
      card.line = *line;
      std::string text(trimmed(line->text));
      while (text.back() == ',' && line + 1 != end && has_parameters(line[1]))
        text += trimmed((++line)->text);

      const std::vector<std::string_view> fields = abaqus_fields(text);
      card.title                                 = abridged(std::string(fields[0]), 40);
      card.keyword                               = keyword_form(fields[0].substr(1));
      for (auto field = fields.begin() + 1; field != fields.end(); ++field)
        {
          const std::size_t equals = std::min(field->find('='), field->size());
          card.parameters[keyword_form(field->substr(0, equals))] = unquoted(
            std::string(trimmed(field->substr(std::min(equals + 1, field->size())))));
        }
      return card;
    }

    class Splitter
    {
    public:
      Splitter(DeckText &text, const std::function<void(const AbaqusCard &)> &take)
        : text(text)
        , take(take)
      {}

      void
      add(const Lines &lines)
      {
        for (auto line = lines.begin(); line != lines.end(); ++line)
          if (const std::string_view content = trimmed(line->text);
              content.empty() || content.substr(0, 2) == "**")
            continue;
          else if (content[0] != '*')
            card.data.push_back(*line);
          else
            start(heading_at(line, lines.end()));
      }

      void
      close()
      {
        if (!card.keyword.empty())
          take(card);
      }

    private:
      /// An included file may go on with the data of the card before it.
      void
      start(const AbaqusCard &next)
      {
        static const std::set<std::string> with_input = {"INCLUDE", "NODE", "ELEMENT"};
        // What comes after the mesh may be missing, as another job's results are.
        has_mesh_ended |= next.keyword == "STEP" || next.keyword == "ENDASSEMBLY";
        if (next.keyword == "INCLUDE" && has_mesh_ended &&
            text.find(next["INPUT"]).empty())
          return;
        if (next.keyword != "INCLUDE")
          {
            close();
            card = next;
          }
        if (next.keyword == "INCLUDE" ||
            (with_input.count(next.keyword) > 0 && next.has("INPUT")))
          text.include(
            next.line, next.required("INPUT"), [this](const Lines &more) { add(more); });
      }

      DeckText                                      &text;
      const std::function<void(const AbaqusCard &)> &take;
      AbaqusCard                                     card;
      bool                                           has_mesh_ended = false;
    };
  } // namespace

  bool
  AbaqusCard::has(const std::string &parameter) const
  {
    return parameters.count(parameter) > 0;
  }

  std::string
  AbaqusCard::operator[](const std::string &parameter) const
  {
    return has(parameter) ? parameters.at(parameter) : "";
  }

  std::string
  AbaqusCard::required(const std::string &parameter) const
  {
    std::string value = (*this)[parameter];
    if (value.empty())
      line.fail(title + " needs the parameter " + parameter + '.');
    return value;
  }

  void
  read_abaqus_cards(const std::filesystem::path                   &path,
                    DeckText                                      &text,
                    const std::function<void(const AbaqusCard &)> &take)
  {
    Splitter splitter(text, take);
    text.read(path, [&](const Lines &lines) { splitter.add(lines); });
    splitter.close();
  }

  std::vector<std::string_view>
  abaqus_fields(const std::string_view line)
  {
    std::vector<std::string_view> fields;
    bool                          is_quoted = false;
    for (std::size_t start = 0, at = 0; at <= line.size(); ++at)
      if (at == line.size() || (line[at] == ',' && !is_quoted))
        {
          fields.push_back(trimmed(line.substr(start, at - start)));
          start = at + 1;
        }
      else if (line[at] == '"')
        is_quoted = !is_quoted;
    while (!fields.empty() && fields.back().empty())
      fields.pop_back();
    return fields;
  }
} // namespace ledg::internal
