#include "import/abaqus.h"

#include "base/text.h"
#include "import/abaqus_axes.h"
#include "import/abaqus_cards.h"
#include "import/abaqus_elements.h"
#include "import/abaqus_model.h"
#include "import/numbers.h"

namespace ledg::internal
{
  namespace
  {
    using Card   = AbaqusCard;
    using Kind   = AbaqusScope::Kind;
    using Label  = AbaqusScope::Label;
    using Labels = std::vector<Label>;
    using Fields = std::vector<std::string_view>;

    /// They make, move or remove nodes or elements.
    const std::set<std::string> unsupported_keywords = {"NGEN",
                                                        "NFILL",
                                                        "NCOPY",
                                                        "NMAP",
                                                        "ELGEN",
                                                        "ELCOPY",
                                                        "IMPERFECTION",
                                                        "IMPORT",
                                                        "PARAMETERSHAPEVARIATION",
                                                        "SYMMETRICMODELGENERATION",
                                                        "ADJUST"};

    bool
    is_unsupported(const Card &card)
    {
      return unsupported_keywords.count(card.keyword) > 0 ||
             (card.keyword == "MODELCHANGE" &&
              keyword_form(card["TYPE"]) != "CONTACTPAIR");
    }

    /// Cards of supports and materials.
    const std::set<std::string> model_keywords = {"BOUNDARY", "MATERIAL", "SHELLSECTION"};

    /// The number that the digits of a @p name make.
    std::optional<int>
    number_in(std::string name)
    {
      name.erase(
        std::remove_if(name.begin(),
                       name.end(),
                       [](const unsigned char c) { return std::isdigit(c) == 0; }),
        name.end());
      return name.empty() || name.size() > 9 ? std::nullopt :
                                               std::optional(std::stoi(name));
    }

    /// The state of a deck between its cards: the scopes so far, and the open one.
    class AbaqusReader
    {
    public:
      Deck
      read(const std::filesystem::path &path, const std::set<std::string> &names)
      {
        read_abaqus_cards(path, text, [this](const Card &card) { take(card); });
        if (open_card)
          open_card->line.fail(open_card->title +
                               " has no end, so the file is cut short.");
        // Without an assembly, the parts stand as they are.
        if (scopes.size() == 1)
          std::move(parts.begin(), parts.end(), std::back_inserter(scopes));
        Deck deck      = assemble(scopes, names, text);
        deck.has_model = has_model;
        return deck;
      }

    private:
      void
      take(const Card &card)
      {
        static const std::map<std::string, void (AbaqusReader::*)(const Card &)> readers =
          {{"NODE", &AbaqusReader::take_nodes},
           {"ELEMENT", &AbaqusReader::take_elements},
           {"NSET", &AbaqusReader::take_set},
           {"ELSET", &AbaqusReader::take_set},
           {"SURFACE", &AbaqusReader::take_surface},
           {"SHELLSECTION", &AbaqusReader::take_section},
           {"SOLIDSECTION", &AbaqusReader::take_section},
           {"SYSTEM", &AbaqusReader::take_system},
           {"PART", &AbaqusReader::start_part},
           {"INSTANCE", &AbaqusReader::start_instance},
           {"ENDPART", &AbaqusReader::end_scope},
           {"ENDINSTANCE", &AbaqusReader::end_scope}};
        if (is_unsupported(card))
          card.line.fail(
            card.title +
            " changes the geometry in a way that ledg does not follow. Export "
            "the mesh as plain *NODE and *ELEMENT cards.");
        has_model |= model_keywords.count(card.keyword) > 0;
        if (const auto reader = readers.find(card.keyword); reader != readers.end())
          (this->*reader->second)(card);
        else if (continues_elements(card))
          card.line.fail("elements follow " + card.title +
                         ", which is no *ELEMENT. A comment starts with two stars.");
        n_fields_of_elements = card.keyword == "ELEMENT" && !card.data.empty() ?
                                 abaqus_fields(card.data.back().text).size() :
                                 0;
      }

      /// Whether an unknown card comes straight after elements, and has data like theirs.
      bool
      continues_elements(const Card &card)
      {
        static const std::set<std::string> with_whole_numbers = {
          "BOUNDARY", "CLOAD", "TEMPERATURE", "NORMAL"};
        if (card.data.empty() || n_fields_of_elements < 3 ||
            with_whole_numbers.count(card.keyword) > 0)
          return false;
        const Fields fields = abaqus_fields(card.data[0].text);
        const auto   is_in  = [](const std::string_view field, const IndexById &index) {
          return index.count(whole_number(field).value_or(-1)) > 0;
        };
        return fields.size() == n_fields_of_elements && whole_number(fields[0]) &&
               !is_in(fields[0], scope().element_index) &&
               std::all_of(
                 fields.begin() + 1, fields.end(), [&](const std::string_view field) {
                   return is_in(field, scope().node_index);
                 });
      }

      AbaqusScope &
      scope()
      {
        if (!open_card)
          return scopes[0];
        return open_card->keyword == "PART" ? parts.back() : scopes.back();
      }

      AbaqusScope::Set &
      set_called(const Kind kind, const std::string &name, const bool is_implied = false)
      {
        AbaqusScope::Set &set = scope().sets[{kind, canonical(name)}];
        if (set.name.empty())
          set = {name, is_implied, ++n_sets, {}, {}};
        return set;
      }

      /// Splits "instance.rest". Without such a start, the scope is @p otherwise.
      std::pair<std::size_t, std::string>
      located(const std::string_view field, const std::size_t otherwise) const
      {
        const std::size_t dot = field.rfind('.');
        if (dot != std::string_view::npos && !open_card)
          if (const auto found =
                instances.find(canonical(unquoted(std::string(field.substr(0, dot)))));
              found != instances.end())
            return {found->second, unquoted(std::string(field.substr(dot + 1)))};
        return {otherwise, unquoted(std::string(field))};
      }

      Label
      label_at(const DeckLine &line, const std::string_view field) const
      {
        if (const std::optional<long> id = whole_number(field))
          return {AbaqusScope::own, *id};
        const auto [instance, id] = located(field, AbaqusScope::own);
        return {instance, line.whole(id)};
      }

      /// Adds the node, element or set that a @p field names. Says whether there is one.
      bool
      add_members(const DeckLine        &line,
                  const std::string_view field,
                  const Kind             kind,
                  const std::size_t      in_scope,
                  Labels                &labels)
      {
        const auto [instance, name] = located(field, in_scope);
        if (const std::optional<long> id = whole_number(name))
          {
            labels.push_back({instance, *id});
            return true;
          }
        auto &sets = (instance == AbaqusScope::own ? scope() : scopes[instance]).sets;
        const auto found = sets.find({kind, canonical(name)});
        if (found == sets.end())
          return false;
        const Labels &members = found->second.members[""];
        text.count_copies(line, static_cast<double>(members.size()));
        for (const Label &member : members)
          labels.push_back({member.scope == AbaqusScope::own ? instance : member.scope,
                            member.id,
                            member.range});
        return true;
      }

      void
      require_members(const DeckLine        &line,
                      const std::string_view field,
                      const Kind             kind,
                      const std::size_t      in_scope,
                      Labels                &labels)
      {
        if (!field.empty() && !add_members(line, field, kind, in_scope, labels))
          line.fail(concat("no set of ",
                           kind == Kind::nodes ? "nodes" : "elements",
                           " before this is called '",
                           abridged(std::string(field), 40),
                           "'."));
      }

      static void
      append(Labels more, Labels &labels)
      {
        sort_and_drop_repeats(more);
        labels.insert(labels.end(), more.begin(), more.end());
      }

      void
      take_nodes(const Card &card)
      {
        const std::string kind = keyword_form(card["SYSTEM"]);
        if (!kind.empty() && kind != "R" && kind != "C" && kind != "S")
          card.line.fail("the SYSTEM of " + card.title + " must be R, C or S.");
        AbaqusScope &own = scope();
        Labels       labels;
        for (const DeckLine &line : card.data)
          {
            const Fields fields = abaqus_fields(line.text);
            if (fields.empty())
              continue;
            const long id        = line.whole(fields[0]);
            Position   cartesian = point_at(line, fields, 1);
            if (kind == "C")
              cartesian = from_cylindrical(cartesian);
            else if (kind == "S")
              cartesian = from_spherical(cartesian);
            // Of a node that is given twice, the last place holds.
            const auto [index, is_new] = own.node_index.try_emplace(id, own.nodes.size());
            (is_new ? own.nodes.emplace_back() : own.nodes[index->second]) =
              system(cartesian);
            labels.push_back({AbaqusScope::own, id});
          }
        if (card.has("NSET"))
          append(labels,
                 set_called(Kind::nodes, card.required("NSET"), true).members[""]);
      }

      void
      take_elements(const Card &card)
      {
        const std::string                type  = keyword_form(card.required("TYPE"));
        const std::optional<Deck::Shape> shape = abaqus_shape(type);
        if (!shape || card.has("FILE") || card.has("OFFSET"))
          card.line.fail(
            shape ? "ledg does not follow the FILE or OFFSET of " + card.title + '.' :
                    "ledg does not know the element type " + abridged(type, 40) + '.');
        AbaqusScope &own = scope();
        Labels       labels;
        for (auto line = card.data.begin(); line != card.data.end(); ++line)
          {
            AbaqusScope::Element element{*line, type, *shape, {}};
            Fields               fields = abaqus_fields(line->text);
            if (fields.empty())
              continue;
            while (fields.size() <= shape->n_nodes && line + 1 != card.data.end() &&
                   (shape->dim == 3 || trimmed(line->text).back() == ','))
              for (const std::string_view field : abaqus_fields((++line)->text))
                fields.push_back(field);
            const long id = element.line.whole(fields[0]);
            take_nodes_of(element, fields);
            if (!own.element_index.try_emplace(id, own.elements.size()).second &&
                shape->dim > 0)
              element.line.fail(concat("the element ", id, " is there already."));
            own.elements.push_back(std::move(element));
            labels.push_back({AbaqusScope::own, id});
          }
        if (card.has("ELSET"))
          {
            AbaqusScope::Set &set =
              set_called(Kind::elements, card.required("ELSET"), true);
            append(labels, set.members[""]);
            // Cubit names its blocks so.
            if (keyword_form(set.name).rfind("EB", 0) == 0)
              set.own_number = number_in(set.name);
          }
      }

      /// Gives an @p element the nodes that a mesh needs. The @p fields start with the
      /// element's number.
      void
      take_nodes_of(AbaqusScope::Element &element, const Fields &fields) const
      {
        const auto [dim, n_corners, n_nodes] = element.shape;
        // A beam may add a node that turns its section, and S9R5 may lack its centre.
        const std::size_t n_given = fields.size() - 1;
        if (dim > 0 && (n_given < (n_nodes == 9 ? 8 : std::min(n_nodes, 20U)) ||
                        (dim == 2 && n_given > n_nodes)))
          element.line.fail(concat("an element of the type ",
                                   element.type,
                                   " has ",
                                   n_nodes,
                                   " nodes, but this one has ",
                                   n_given,
                                   '.'));
        for (unsigned int i = 0; i < (dim == 2 ? std::min(n_nodes, 8U) : n_corners); ++i)
          element.nodes.push_back(
            label_at(element.line, fields[dim == 1 && i == 1 ? n_nodes : 1 + i]));
      }

      std::size_t
      instance_of(const Card &card) const
      {
        if (!card.has("INSTANCE"))
          return AbaqusScope::own;
        const auto found = instances.find(canonical(card["INSTANCE"]));
        if (found == instances.end() || open_card)
          card.line.fail("no instance before this is called '" +
                         abridged(card["INSTANCE"], 40) + "'.");
        return found->second;
      }

      void
      take_set(const Card &card)
      {
        const Kind        kind = card.keyword == "NSET" ? Kind::nodes : Kind::elements;
        const std::size_t instance = instance_of(card);
        Labels            labels;
        if (kind == Kind::nodes && card.has("ELSET"))
          labels = nodes_of(card, instance);
        for (const DeckLine &line : card.data)
          if (const Fields fields = abaqus_fields(line.text); !card.has("GENERATE"))
            for (const std::string_view field : fields)
              require_members(line, field, kind, instance, labels);
          else if (!fields.empty())
            {
              ranges.push_back({line,
                                line.whole(fields[0]),
                                line.whole(fields[fields.size() > 1 ? 1 : 0]),
                                fields.size() > 2 ? line.whole(fields[2]) : 1});
              ranges.back().check();
              labels.push_back({instance, 0, &ranges.back()});
            }
        append(labels, set_called(kind, card.required(card.keyword)).members[""]);
      }

      /// The nodes of the card's ELSET.
      Labels
      nodes_of(const Card &card, const std::size_t instance)
      {
        Labels elements;
        Labels nodes;
        require_members(
          card.line, card.required("ELSET"), Kind::elements, instance, elements);
        for (const auto &[home, first, range] : elements)
          {
            const AbaqusScope &there = home == AbaqusScope::own ? scope() : scopes[home];
            for (const long id : range == nullptr ?
                                   std::vector{first} :
                                   text.ids_in(*range, there.element_index))
              if (const auto found = there.element_index.find(id);
                  found != there.element_index.end())
                for (const Label &node : there.elements[found->second].nodes)
                  if (node.id != 0)
                    nodes.push_back(
                      {node.scope == AbaqusScope::own ? home : node.scope, node.id});
          }
        return nodes;
      }

      /// Other kinds of surfaces, such as analytical ones, are no part of the mesh.
      void
      take_surface(const Card &card)
      {
        const std::string type = keyword_form(card["TYPE"]);
        if (!card.has("NAME") || card.has("COMBINE") || card.has("CROP") ||
            (!type.empty() && type != "ELEMENT" && type != "NODE"))
          return;
        const bool                    of_nodes = type == "NODE";
        std::map<std::string, Labels> members;
        for (const DeckLine &line : card.data)
          if (const Fields fields = abaqus_fields(line.text); !fields.empty())
            require_members(
              line,
              fields[0],
              of_nodes ? Kind::nodes : Kind::elements,
              AbaqusScope::own,
              members[of_nodes || fields.size() < 2 ? "" : keyword_form(fields[1])]);
        AbaqusScope::Set &set =
          set_called(of_nodes ? Kind::nodes : Kind::surface, card.required("NAME"), true);
        for (const auto &[face, labels] : members)
          append(labels, set.members[face]);
        if (!of_nodes)
          set.own_number = number_in(set.name);
      }

      /// A shell's section may lie off its nodes by a share of its thickness.
      void
      take_offset(const Card &card)
      {
        const std::string given = keyword_form(card["OFFSET"]);
        double offset = real_number(given).value_or(given.empty() ? 0 : HUGE_VAL);
        if (given == "SPOS" || given == "SNEG")
          offset = given == "SPOS" ? 0.5 : -0.5;
        if (offset != common_offset.value_or(offset))
          card.line.fail(
            "the OFFSET of this " + card.title +
            " differs from that of the one before. ledg needs one middle plane.");
        common_offset = offset;
      }

      /// A section's material becomes a region.
      void
      take_section(const Card &card)
      {
        if (card.keyword == "SHELLSECTION")
          take_offset(card);
        Labels labels;
        if (card["MATERIAL"].empty() ||
            !add_members(
              card.line, card["ELSET"], Kind::elements, AbaqusScope::own, labels))
          return;
        AbaqusScope::Set &set = set_called(Kind::material, card["MATERIAL"]);
        append(labels, set.members[""]);
        if (const std::size_t dash = set.name.find('-');
            dash != std::string::npos && card.keyword == "SOLIDSECTION")
          set.own_number = number_in(set.name.substr(dash));
      }

      void
      take_system(const Card &card)
      {
        system = system_of(card);
      }

      void
      open(const Card &card)
      {
        if (open_card)
          card.line.fail(card.title + " starts before the end of " + open_card->title +
                         '.');
        open_card = card;
        system    = {};
      }

      void
      start_part(const Card &card)
      {
        open(card);
        if (!part_index.try_emplace(canonical(card.required("NAME")), parts.size())
               .second)
          card.line.fail("there is a part of this name already.");
        parts.emplace_back().name = card["NAME"];
      }

      void
      start_instance(const Card &card)
      {
        open(card);
        const auto part = part_index.find(canonical(card.required("PART")));
        if (part == part_index.end())
          card.line.fail("no part before this is called '" + abridged(card["PART"], 40) +
                         "'.");
        if (!instances.try_emplace(canonical(card.required("NAME")), scopes.size())
               .second)
          card.line.fail("there is an instance of this name already.");
        text.count_copies(card.line, static_cast<double>(parts[part->second].size()));
        scopes.emplace_back(parts[part->second]).name = card["NAME"];
      }

      void
      end_scope(const Card &card)
      {
        if (!open_card || card.keyword != "END" + open_card->keyword)
          card.line.fail(card.title + " ends nothing that is open.");
        if (open_card->keyword == "INSTANCE")
          place_instance(open_card->data, scope().nodes);
        open_card.reset();
        system = {};
      }

      DeckText text;
      /// What the sets generate.
      std::deque<IdRange> ranges;
      /// The deck's own scope, and then the instances.
      std::vector<AbaqusScope>           scopes{1};
      std::vector<AbaqusScope>           parts;
      std::map<std::string, std::size_t> instances, part_index;
      /// The *PART or *INSTANCE that has not ended yet.
      std::optional<Card>   open_card;
      LocalSystem           system;
      std::optional<double> common_offset;
      /// In the last line of the card before, if that was an *ELEMENT.
      std::size_t n_fields_of_elements = 0;
      std::size_t n_sets               = 0;
      bool        has_model            = false;
    };
  } // namespace

  Deck
  read_abaqus(const std::filesystem::path &path, const std::set<std::string> &names)
  {
    return AbaqusReader().read(path, names);
  }
} // namespace ledg::internal
