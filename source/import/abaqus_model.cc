#include "import/abaqus_model.h"

#include "base/text.h"
#include "import/abaqus_elements.h"

#include <tuple>

namespace ledg::internal
{
  namespace
  {
    using Kind  = AbaqusScope::Kind;
    using Label = AbaqusScope::Label;

    class Assembler
    {
    public:
      Assembler(const std::vector<AbaqusScope> &scopes,
                const std::set<std::string>    &names,
                DeckText                       &text)
        : scopes(scopes)
        , names(names)
        , text(text)
      {}

      Deck
      assemble()
      {
        std::size_t n_elements = 0;
        for (const AbaqusScope &scope : scopes)
          {
            first_node.push_back(deck.nodes.size());
            first_element.push_back(n_elements);
            deck.nodes.insert(deck.nodes.end(), scope.nodes.begin(), scope.nodes.end());
            n_elements += scope.elements.size();
          }
        for (std::size_t s = 0; s < scopes.size(); ++s)
          for (const AbaqusScope::Element &element : scopes[s].elements)
            add_element(element, s);
        add_sets();
        return std::move(deck);
      }

    private:
      /// In the whole deck, of a node or an element that the scope @p user names.
      std::optional<unsigned int>
      index_of(const Label &label, const std::size_t user, const bool is_node) const
      {
        const std::size_t s = label.scope == AbaqusScope::own ? user : label.scope;
        const auto &index   = is_node ? scopes[s].node_index : scopes[s].element_index;
        const auto  found   = index.find(label.id);
        if (found == index.end())
          return std::nullopt;
        return (is_node ? first_node : first_element)[s] + found->second;
      }

      void
      add_element(const AbaqusScope::Element &element, const std::size_t scope)
      {
        std::vector<unsigned int> nodes;
        for (const Label &label : element.nodes)
          {
            nodes.push_back(index_of(label, scope, true).value_or(Deck::no_node));
            if (nodes.back() == Deck::no_node &&
                (label.id != 0 || nodes.size() <= element.shape.n_corners))
              element.line.fail(concat("there is no node ", label.id, '.'));
          }
        deck.elements.push_back({element.type, element.shape, std::move(nodes)});
      }

      Deck::Set
      resolved(const AbaqusScope::Set &given,
               const Kind              kind,
               const std::size_t       scope,
               const bool              is_by_digits) const
      {
        Deck::Set  set;
        const auto add = [&](const Label &label, const std::string &face) {
          if (const auto index = index_of(label, scope, kind == Kind::nodes); !index)
            set.defect = concat("lists the number ", label.id, ", which is not there.");
          else if (kind == Kind::nodes)
            set.nodes.push_back(*index);
          else if (const auto number =
                     abaqus_face(deck.elements[*index], face, is_by_digits))
            set.faces.push_back(face_of(deck.elements[*index], *number));
          else if (!is_by_digits || kind != Kind::surface)
            set.elements.push_back(*index);
        };
        for (const auto &[face, labels] : given.members)
          for (const Label &label : labels)
            if (label.range == nullptr)
              add(label, face);
            else
              {
                const AbaqusScope &home =
                  scopes[label.scope == AbaqusScope::own ? scope : label.scope];
                for (const long id : text.ids_in(
                       *label.range,
                       kind == Kind::nodes ? home.node_index : home.element_index))
                  add({label.scope, id}, face);
              }
        return set;
      }

      static void
      unite(Deck::Set &set, const Deck::Set &more)
      {
        set.nodes.insert(set.nodes.end(), more.nodes.begin(), more.nodes.end());
        set.elements.insert(
          set.elements.end(), more.elements.begin(), more.elements.end());
        set.faces.insert(set.faces.end(), more.faces.begin(), more.faces.end());
        if (!more.defect.empty())
          set.defect = more.defect;
      }

      void
      add_sets()
      {
        using Rank = std::tuple<Kind, bool, std::size_t>;
        std::map<std::pair<Kind, std::string>, Rank> ranks;
        std::map<Rank, Deck::Set>                    by_rank;
        std::vector<Deck::Set>                       of_instances;
        std::map<int, Deck::Set>                     by_own_number;
        for (std::size_t s = 0; s < scopes.size(); ++s)
          for (const auto &[key, given] : scopes[s].sets)
            {
              Deck::Set set = resolved(given, key.first, s, false);
              if (given.own_number > 0)
                unite(by_own_number[*given.own_number],
                      resolved(given, key.first, s, true));
              // The assembly's own set hides those of its name in the instances.
              const bool is_hidden = s > 0 && scopes[0].sets.count(key) > 0;
              if (!is_hidden)
                {
                  const Rank rank{key.first, given.is_implied, given.rank};
                  Deck::Set &all = by_rank[ranks.try_emplace(key, rank).first->second];
                  all.name       = given.name;
                  unite(all, set);
                }
              set.name = scopes[s].name + '.' + given.name;
              if (s > 0 && (is_hidden || names.count(canonical(set.name)) > 0))
                of_instances.push_back(std::move(set));
            }

        int n_listed = 0;
        for (auto &[rank, set] : by_rank)
          {
            const auto [kind, is_implied, place] = rank;
            if (kind == Kind::elements || (kind == Kind::nodes && !is_implied))
              {
                set.origin = Deck::Set::Origin::listed;
                set.number = ++n_listed;
              }
            deck.sets.push_back(std::move(set));
          }
        std::move(
          of_instances.begin(), of_instances.end(), std::back_inserter(deck.sets));
        for (auto &[own_number, set] : by_own_number)
          {
            set.origin = Deck::Set::Origin::digits;
            set.number = own_number;
            deck.sets.push_back(std::move(set));
          }
      }

      const std::vector<AbaqusScope> &scopes;
      const std::set<std::string>    &names;
      DeckText                       &text;
      std::vector<std::size_t>        first_node, first_element;
      Deck                            deck;
    };
  } // namespace

  std::size_t
  AbaqusScope::size() const
  {
    std::size_t n = nodes.size() + elements.size() + sets.size();
    for (const auto &[key, set] : sets)
      for (const auto &[face, labels] : set.members)
        n += labels.size();
    return n;
  }

  Deck
  assemble(const std::vector<AbaqusScope> &scopes,
           const std::set<std::string>    &names,
           DeckText                       &text)
  {
    return Assembler(scopes, names, text).assemble();
  }
} // namespace ledg::internal
