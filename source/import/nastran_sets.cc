#include "import/nastran_sets.h"

#include "base/text.h"
#include "import/numbers.h"
#include "import/vectors.h"

namespace ledg::internal
{
  namespace
  {
    /// From a list like "1 4 THRU 20 BY 2" that starts at a @p field. None, if it is no
    /// such list.
    std::vector<IdRange>
    ranges_in(const NastranCard &card, const std::size_t field)
    {
      std::vector<IdRange> ranges;
      std::string          word_before;
      for (std::size_t i = field; i < card.fields.size(); ++i)
        if (const std::optional<long> id = whole_number(card[i]); id > 0)
          {
            if (word_before == "THRU")
              std::tie(ranges.back().first, ranges.back().last) =
                std::minmax({ranges.back().first, *id});
            else if (word_before == "BY")
              ranges.back().step = *id;
            else
              ranges.push_back({card.line, *id, *id, 1});
            word_before.clear();
          }
        else if (!card[i].empty() && id != 0)
          {
            word_before = keyword_form(card[i]);
            if (ranges.empty() || (word_before != "THRU" && word_before != "BY"))
              return {};
          }
      return ranges;
    }

    std::string
    components_in(const std::string_view field)
    {
      std::string digits(field);
      std::sort(digits.begin(), digits.end());
      return digits;
    }

    /// The digit of the translation that is most nearly across the plate; or 0 without
    /// one.
    char
    deflection_of(const Deck &deck)
    {
      for (const Deck::Element &element : deck.elements)
        if (element.shape.dim == 2)
          {
            const auto corner = [&](const int i) { return deck.nodes[element.nodes[i]]; };
            const Position normal = cross(corner(1) - corner(0), corner(2) - corner(0));
            return static_cast<char>(
              '1' + std::distance(normal.begin(),
                                  std::max_element(normal.begin(),
                                                   normal.end(),
                                                   [](const double a, const double b) {
                                                     return std::abs(a) < std::abs(b);
                                                   })));
          }
      return 0;
    }
  } // namespace

  void
  NastranSets::take(const NastranCard &card)
  {
    const std::optional<long> number = whole_number(card[0]);
    if (!number)
      return;
    const auto add_set = [&](const std::string &kind, const std::size_t first_field) {
      lists.push_back({card.line.number,
                       concat("set ", *number),
                       "",
                       kind != "ELEM",
                       kind != "GRID",
                       ranges_in(card, first_field)});
    };
    const auto add_constraint = [&](const std::string_view components,
                                    std::vector<IdRange>   ranges) {
      lists.push_back({card.line.number,
                       concat("spc ", *number),
                       components_in(components),
                       true,
                       false,
                       std::move(ranges)});
    };

    if (card.name == "SPC1")
      add_constraint(card[1], ranges_in(card, 2));
    else if (card.name == "SPC")
      {
        for (const std::size_t field : {1, 4})
          if (const std::optional<long> id = whole_number(card[field]); id > 0)
            add_constraint(card[field + 1], {{card.line, *id, *id, 1}});
      }
    else if (card.name == "SET1")
      add_set("", 1);
    else if (const std::string kind = keyword_form(card[1]);
             kind != "GRID" && kind != "ELEM")
      return;
    else if (card.name == "SET3")
      add_set(kind, 2);
    else if (card.name == "SET" && (card[2].empty() || keyword_form(card[2]) == "LIST"))
      add_set(kind, 8);
  }

  void
  NastranSets::add_to(Deck            &deck,
                      const IndexById &grids,
                      const IndexById &elements,
                      DeckText        &text) const
  {
    const char deflection       = deflection_of(deck);
    const auto holds_deflection = [&](const List &list) {
      return list.components.find(deflection) != std::string::npos;
    };
    std::map<std::string, std::set<std::string>> choices;
    std::set<std::string>                        with_deflection;
    for (const List &list : lists)
      {
        choices[list.name].insert(list.components);
        if (holds_deflection(list))
          with_deflection.insert(list.name);
      }

    std::map<std::string, Deck::Set> sets;
    const auto                       add = [&](const List &list, Deck::Set &set) {
      if (list.ranges.empty())
        set.defect = concat("lacks the card in line ",
                            list.line,
                            ", which is more than numbers and ranges.");
      for (const IdRange &range : list.ranges)
        {
          const auto has = [&](const IndexById &known) {
            return known.count(range.first) > 0;
          };
          if (range.first == range.last && !(list.has_grids && has(grids)) &&
              !(list.has_elements && has(elements)))
            set.defect =
              concat("lists the number ", range.first, ", which is not there.");
          for (const long id :
               list.has_grids ? text.ids_in(range, grids) : std::vector<long>())
            set.nodes.push_back(grids.at(id));
          // A rod would pass for an edge, though the list may mean the grid point of its
          // number.
          for (const long id :
               list.has_elements ? text.ids_in(range, elements) : std::vector<long>())
            if (!list.has_grids || deck.elements[elements.at(id)].shape.dim > 1)
              set.elements.push_back(elements.at(id));
        }
    };
    for (const List &list : lists)
      {
        if (holds_deflection(list) || with_deflection.count(list.name) == 0)
          add(list, sets[list.name]);
        if (choices[list.name].size() > 1)
          add(list, sets[list.name + '/' + list.components]);
      }
    for (auto &[name, set] : sets)
      if (!set.nodes.empty() || !set.elements.empty())
        {
          set.name = name;
          deck.sets.push_back(std::move(set));
        }
  }
} // namespace ledg::internal
