#include "import/nastran.h"

#include "base/text.h"
#include "import/local_system.h"
#include "import/nastran_sets.h"
#include "import/numbers.h"

#include <boost/algorithm/string/predicate.hpp>

namespace ledg::internal
{
  namespace
  {
    std::map<std::string, Deck::Shape>
    element_shapes()
    {
      std::map<std::string, Deck::Shape> shapes;
      const auto add = [&](const Deck::Shape &shape, const std::string &names) {
        for (const std::string &name : split(names, ' '))
          shapes[name] = shape;
      };
      add({1, 2, 2}, "CBAR CBEAM CBEAM3 CBEND CROD CONROD CTUBE BAR ROD");
      add({2, 3, 3},
          "CTRIA3 CTRIAR CTRIA3K CTRIA1 CTRIA2 CTRMEM CTRPLT CPLSTN3 CPLSTS3 CTRAX3");
      add({2, 3, 6}, "CTRIA6 CPLSTN6 CPLSTS6 CTRAX6 CTRIAX CTPSTN CTAXI");
      add({2, 4, 4},
          "CQUAD4 CQUADR CQUAD4K CQUAD1 CQUAD2 CQDMEM CQDPLT CSHEAR CPLSTN4 CPLSTS4 "
          "CQUADX4");
      add({2, 4, 8}, "CQUAD8 CQUAD CQUAD9 CPLSTN8 CPLSTS8 CQUADX CQUADX8 CQPSTN CQAXI");
      add({3, 8, 8}, "CHEXA CHEXA1 CHEXA2");
      add({3, 0, 0}, "CTETRA CPENTA CPYRA CPYRAM CWEDGE");
      add({0, 0, 0},
          "CONM1 CONM2 CMASS1 CMASS2 CMASS3 CMASS4 CELAS1 CELAS2 CELAS3 CELAS4 CDAMP1 "
          "CDAMP2 "
          "CDAMP3 CDAMP4 CDAMP5 CBUSH CBUSH1D CBUSH2D CVISC CGAP CWELD CFAST CSEAM GENEL "
          "CTRIAX6 CRAC2D CRAC3D RBAR RBAR1 RBE1 RBE2 RBE3 RROD RSPLINE RTRPLT RJOINT");
      return shapes;
    }

    /// They make, move or remove grid points or elements.
    const std::set<std::string> unsupported_cards = {"EGRID",
                                                     "GRIDB",
                                                     "GRIDG",
                                                     "GRIDU",
                                                     "CGEN",
                                                     "GMCURV",
                                                     "GMSURF",
                                                     "FEEDGE",
                                                     "FEFACE",
                                                     "SELOC",
                                                     "SEMPLN",
                                                     "INSTNCE",
                                                     "RELOC",
                                                     "MDMOVE",
                                                     "MDMPLN",
                                                     "/"};

    /// Cards of supports and materials.
    const std::set<std::string> model_cards = {
      "SPC", "SPC1", "MAT1", "MAT2", "MAT8", "PSHELL", "PCOMP"};

    /// The field of ZOFFS, which lifts a shell off its grid points.
    const std::map<std::string, std::size_t> offset_fields = {{"CTRIA3", 6},
                                                              {"CTRIAR", 6},
                                                              {"CQUAD4", 7},
                                                              {"CQUADR", 7},
                                                              {"CTRIA6", 9},
                                                              {"CQUAD8", 15}};

    /// The names of elements start with C. These others do too.
    bool
    may_be_element(const NastranCard &card)
    {
      static const std::vector<std::string> others = {"CAERO",
                                                      "CAMPB",
                                                      "CBARAO",
                                                      "CLOAD",
                                                      "CMS",
                                                      "CON",
                                                      "CORD",
                                                      "CREEP",
                                                      "CSET",
                                                      "CSSCHD",
                                                      "CSUP",
                                                      "CY"};
      return card.name[0] == 'C' && whole_number(card[0]) &&
             std::none_of(others.begin(), others.end(), [&](const std::string &start) {
               return boost::starts_with(card.name, start);
             });
    }

    class NastranReader
    {
    public:
      Deck
      read(const std::filesystem::path &path)
      {
        for (const DeckLine &line : read_nastran_cards(
               path, text, [this](const NastranCard &card) { take(card); }))
          if (starts_geometry(line) && deck.warnings.empty())
            deck.warnings.push_back(
              concat(": the cards after its ENDDATA are left out, as Nastran does."));

        if (bottoms.size() > 1)
          deck.warnings.emplace_back(": its laminates differ in Z0. ledg takes them all "
                                     "to have one middle plane.");

        for (Grid &grid : grids)
          deck.nodes.push_back(position_of(grid, 0));
        for (std::size_t e = 0; e < elements.size(); ++e)
          for (const long id : elements[e].grids)
            deck.elements[e].nodes.push_back(id == 0 ? Deck::no_node :
                                                       index_of(id, elements[e].line));
        for (auto &[property, members] : properties)
          deck.sets.push_back(
            {Deck::Set::Origin::property, "", property, {}, std::move(members), {}});
        sets.add_to(deck, index_of_grid, index_of_element, text);
        return std::move(deck);
      }

    private:
      struct Grid
      {
        DeckLine            line;
        std::optional<long> system;
        Position            local;
      };

      struct Element
      {
        DeckLine          line;
        std::vector<long> grids;
      };

      /// Through three grid points (CORD1), or three points of another system (CORD2).
      struct System
      {
        DeckLine line;
        /// R, C or S.
        char                       kind = 'R';
        std::vector<long>          grids;
        long                       reference = 0;
        std::array<Position, 3>    points{};
        std::optional<LocalSystem> axes;
      };

      static bool
      starts_geometry(const DeckLine &line)
      {
        return boost::istarts_with(line.text, "GRID") ||
               boost::istarts_with(line.text, "CQUAD") ||
               boost::istarts_with(line.text, "CTRIA");
      }

      static std::optional<long>
      optional_whole(const NastranCard &card, const std::size_t field)
      {
        return card[field].empty() ? std::nullopt :
                                     std::optional(card.line.whole(card[field]));
      }

      static Position
      point_at(const NastranCard &card, const std::size_t field)
      {
        return {{card.line.real(card[field]),
                 card.line.real(card[field + 1]),
                 card.line.real(card[field + 2])}};
      }

      void
      take(const NastranCard &card)
      {
        static const std::map<std::string, Deck::Shape> shapes = element_shapes();
        const std::string                              &name   = card.name;
        if (unsupported_cards.count(name) > 0)
          card.line.fail(
            "the card " + name +
            " changes the geometry in a way that ledg does not follow. Export "
            "the mesh as plain GRID and element cards.");
        if (name[0] == '=' && was_geometry)
          card.line.fail("ledg does not replicate cards with '='. Write them out.");
        deck.has_model |= model_cards.count(name) > 0;

        const auto shape     = shapes.find(name);
        const bool is_system = name.size() == 6 && (name.rfind("CORD1", 0) == 0 ||
                                                    name.rfind("CORD2", 0) == 0);
        was_geometry         = name == "GRID" || shape != shapes.end() || is_system;
        if (name == "GRID")
          take_grid(card);
        else if (shape != shapes.end())
          take_element(card, shape->second);
        else if (is_system)
          take_system(card);
        else if (name == "PCOMP" || name == "PCOMPG")
          bottoms.insert(real_number(card[1]));
        else if (name == "GRDSET")
          default_system = optional_whole(card, 1).value_or(0);
        else if (name.rfind("CQUAD", 0) == 0 || name.rfind("CTRIA", 0) == 0 ||
                 (name.rfind("GRID", 0) == 0 &&
                  name.find_first_of("0123456789") != std::string::npos))
          card.line.fail("ledg does not know the card " + abridged(name, 20) + '.');
        else if (may_be_element(card))
          take_element(card, {});
        else
          sets.take(card);
      }

      void
      take_grid(const NastranCard &card)
      {
        const long id = card.line.whole(card[0]);
        const Grid grid{card.line, optional_whole(card, 1), point_at(card, 2)};
        const auto [known, is_new] = index_of_grid.try_emplace(id, grids.size());
        if (is_new)
          grids.push_back(grid);
        else if (const Grid &first = grids[known->second];
                 first.local != grid.local ||
                 first.system.value_or(0) != grid.system.value_or(0))
          card.line.fail(concat("GRID ", id, " is there already, in another place."));
        deck.has_model |= !card[6].empty() && card[6].find('3') != std::string_view::npos;
      }

      void
      take_element(const NastranCard &card, const Deck::Shape &shape)
      {
        const long        id           = card.line.whole(card[0]);
        const bool        has_property = card.name != "CONROD";
        const std::size_t first        = has_property ? 2 : 1;
        Element           element{card.line, {}};
        for (unsigned int i = 0; i < shape.n_nodes; ++i)
          {
            element.grids.push_back(optional_whole(card, first + i).value_or(0));
            if (i < shape.n_corners && element.grids[i] == 0)
              card.line.fail(
                concat(card.name, ' ', id, " needs ", shape.n_corners, " grid points."));
          }
        if (shape.dim > 0)
          if (const auto [known, is_new] =
                index_of_element.try_emplace(id, elements.size());
              !is_new)
            {
              if (elements[known->second].grids == element.grids)
                return;
              if (deck.elements[known->second].shape.dim == shape.dim)
                card.line.fail(concat("the element ", id, " is there already."));
            }

        if (const auto field = offset_fields.find(card.name);
            field != offset_fields.end())
          {
            const std::string_view given = card[field->second];
            const double           offset =
              real_number(given).value_or(given.empty() ? 0 : HUGE_VAL);
            if (offset != common_offset.value_or(offset))
              card.line.fail(concat("the offset ZOFFS of ",
                                    card.name,
                                    ' ',
                                    id,
                                    " differs from that of the elements before it. ledg "
                                    "needs one middle plane."));
            common_offset = offset;
          }
        // OptiStruct may give a property a label, and then it has no number.
        if (const std::optional<long> property =
              card[1].empty() ? id : whole_number(card[1]);
            shape.dim > 0 && has_property && property > 0 &&
            property < std::numeric_limits<int>::max())
          properties[static_cast<int>(*property)].push_back(elements.size());
        elements.push_back(std::move(element));
        deck.elements.push_back({card.name, shape, {}});
      }

      void
      take_system(const NastranCard &card)
      {
        // A CORD1 card may define a second system, from its field 4 on.
        const bool has_grids = boost::starts_with(card.name, "CORD1");
        for (std::size_t first = 0;
             first == 0 || (has_grids && first == 4 && !card[4].empty());
             first += 4)
          {
            System system;
            system.line = card.line;
            system.kind = card.name.back();
            for (std::size_t i = 0; i < 3; ++i)
              if (has_grids)
                system.grids.push_back(card.line.whole(card[first + 1 + i]));
              else
                system.points[i] = point_at(card, 2 + 3 * i);
            if (!has_grids)
              system.reference = optional_whole(card, 1).value_or(0);
            const long    id    = card.line.whole(card[first]);
            const System &known = systems.try_emplace(id, system).first->second;
            if (std::tie(known.kind, known.grids, known.reference, known.points) !=
                std::tie(system.kind, system.grids, system.reference, system.points))
              card.line.fail(concat("the coordinate system ", id, " is there already."));
          }
      }

      unsigned int
      index_of(const long id, const DeckLine &user) const
      {
        const auto found = index_of_grid.find(id);
        if (found == index_of_grid.end())
          user.fail(concat("there is no GRID ", id, '.'));
        return found->second;
      }

      Position
      position_of(const Grid &grid, const unsigned int depth)
      {
        return to_basic(
          grid.local, grid.system.value_or(default_system), grid.line, depth);
      }

      /// @p depth counts the systems that wait for this one.
      Position
      to_basic(const Position    &p,
               const long         id,
               const DeckLine    &user,
               const unsigned int depth)
      {
        if (id == 0)
          return p;
        const auto found = systems.find(id);
        if (found == systems.end())
          user.fail(
            concat("no CORD1 or CORD2 card defines the coordinate system ", id, '.'));
        System &system = found->second;
        if (depth > 100)
          system.line.fail(
            concat("the coordinate system ", id, " is defined through itself."));
        if (!system.axes)
          {
            std::array<Position, 3> points{};
            for (std::size_t i = 0; i < 3; ++i)
              points[i] =
                system.grids.empty() ?
                  to_basic(system.points[i], system.reference, system.line, depth + 1) :
                  position_of(grids[index_of(system.grids[i], system.line)], depth + 1);
            system.axes =
              LocalSystem::along(points[0], points[1] - points[0], points[2] - points[0]);
            if (!system.axes)
              system.line.fail(concat(
                "the three points of the coordinate system ", id, " lie on one line."));
          }
        // Nastran's spherical coordinates are r, the angle from the z axis, and the
        // longitude.
        if (system.kind == 'S')
          return (*system.axes)(from_spherical({{p[0], p[2], 90 - p[1]}}));
        return (*system.axes)(system.kind == 'C' ? from_cylindrical(p) : p);
      }

      DeckText                                 text;
      Deck                                     deck;
      std::vector<Grid>                        grids;
      std::vector<Element>                     elements;
      IndexById                                index_of_grid, index_of_element;
      std::map<long, System>                   systems;
      std::map<int, std::vector<unsigned int>> properties;
      NastranSets                              sets;
      long                                     default_system = 0;
      std::optional<double>                    common_offset;
      /// Z0 of each laminate, if it is given.
      std::set<std::optional<double>> bottoms;
      /// Whether the last card was a grid point, an element or a coordinate system.
      bool was_geometry = false;
    };
  } // namespace

  Deck
  read_nastran(const std::filesystem::path &path)
  {
    return NastranReader().read(path);
  }
} // namespace ledg::internal
