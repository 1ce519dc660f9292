#include "import/deck_groups.h"

#include "base/text.h"
#include "import/mesh_source.h"

namespace ledg::internal
{
  namespace
  {
    using Corners = CoarseMesh::Corners;
    using Origin  = Deck::Set::Origin;

    /// Whether the run uses a set. Many a deck calls all its nodes All. To the
    /// parameters, that means all edges.
    bool
    is_named(const Deck::Set &set, const MeshSource &source)
    {
      const std::string name =
        set.name.empty() ? std::to_string(set.number) : canonical(set.name);
      return source.uses(name) && (name != "all" || set.nodes.empty());
    }

    /// Whether the run uses the name of a set, and one that nothing has.
    struct Usage
    {
      Usage(const Deck &deck, const MeshSource &source)
      {
        std::set<std::string> unknown = source.names;
        for (const Deck::Set &set : deck.sets)
          if (const std::string name = canonical(set.name); name != "all")
            has_known |= unknown.erase(name) > 0;
        for (const std::string &name : unknown)
          has_unknown |= std::isdigit(static_cast<unsigned char>(name[0])) == 0 &&
                         name != "all" && name != "untagged" && name != "outer" &&
                         name != "holes";
      }

      bool has_known = false, has_unknown = false;
    };

    /// By the index of each set that counts: its group, which is negative if it has no
    /// number.
    std::map<std::size_t, int>
    choose_groups(const Deck &deck, const unsigned int dim, const MeshSource &source)
    {
      const Usage usage(deck, source);
      const bool  is_plain = std::all_of(
        deck.elements.begin(), deck.elements.end(), [&](const Deck::Element &element) {
          return element.shape.n_corners == 1U << dim;
        });
      const Origin unasked = usage.has_known || !is_plain || source.keeps_old_cells ?
                               Origin::listed :
                               Origin::digits;
      // An unknown name will be refused, with a list of all that there are.
      const auto counts = [&](const Deck::Set &set) {
        return set.origin == Origin::property || set.origin == unasked ||
               is_named(set, source) || usage.has_unknown;
      };
      std::set<int> taken;
      for (const Deck::Set &set : deck.sets)
        if (set.origin == Origin::digits && counts(set))
          taken.insert(set.number);

      std::map<std::size_t, int> groups;
      for (std::size_t s = 0; s < deck.sets.size(); ++s)
        if (const Deck::Set &set = deck.sets[s]; counts(set))
          {
            const bool lacks_number =
              set.origin == Origin::other ||
              (set.origin == Origin::listed && taken.count(set.number) > 0);
            groups[s] = lacks_number ? -1 - static_cast<int>(s) : set.number;
          }
      return groups;
    }

    /// Finds the faces of cells that a set of nodes stands for.
    class FaceFinder
    {
    public:
      FaceFinder(const Deck &deck, const unsigned int dim)
        : places(deck.nodes)
        , faces_at(deck.nodes.size())
        , is_member(deck.nodes.size())
        , corners(deck.nodes.size())
      {
        for (const Deck::Element &element : deck.elements)
          for (unsigned int f = 0;
               is_cell(element, dim) && f < count_faces(element.shape);
               ++f)
            {
              const Corners face = sorted(face_of(element, f));
              faces_at[face[0]].push_back(face);
              for (const unsigned int node : face)
                corners[node] = true;
            }
      }

      /// Those on the boundary, and those inside that do not just cut across a corner.
      std::vector<Corners>
      among(const std::vector<unsigned int> &nodes)
      {
        const auto mark = [&](const std::vector<unsigned int> &some, const bool value) {
          for (const unsigned int node : some)
            is_member[node] = value;
        };
        const auto is_within = [&](const Corners &face) {
          return std::all_of(face.begin(), face.end(), [&](const unsigned int node) {
            return is_member[node];
          });
        };

        std::map<Corners, unsigned int> n_cells;
        mark(nodes, true);
        for (const unsigned int node : nodes)
          for (const Corners &face : faces_at[node])
            if (is_within(face))
              ++n_cells[face];
        mark(nodes, false);

        std::vector<Corners> outer;
        for (const auto &[face, n] : n_cells)
          if (n == 1)
            mark(outer.emplace_back(face), true);
        std::set<Corners> inner;
        for (const auto &[face, n] : n_cells)
          if (!is_within(face))
            inner.insert(face);
        mark(nodes, false);
        drop_shortcuts(outer, inner);
        outer.insert(outer.end(), inner.begin(), inner.end());
        return outer;
      }

      bool
      is_inside(const Corners &face) const
      {
        return std::count(faces_at[face[0]].begin(), faces_at[face[0]].end(), face) > 1;
      }

      /// Whether a face has it.
      bool
      is_corner(const unsigned int node) const
      {
        return corners[node];
      }

    private:
      /// Where a line meets the boundary, a triangle may have three sides in the set. The
      /// longer of its two inner ones is a shortcut.
      void
      drop_shortcuts(const std::vector<Corners> &outer, std::set<Corners> &inner) const
      {
        std::multimap<unsigned int, unsigned int> neighbours;
        for (const Corners &side : inner)
          if (side.size() == 2)
            neighbours.insert({{side[0], side[1]}, {side[1], side[0]}});
        for (const Corners &side : outer)
          for (auto [next, end] = neighbours.equal_range(side[0]); next != end; ++next)
            if (const unsigned int apex = next->second;
                inner.count(sorted({side[0], apex})) +
                  inner.count(sorted({side[1], apex})) ==
                2)
              {
                const bool first_is_longer = distance(places[side[0]], places[apex]) >
                                             distance(places[side[1]], places[apex]);
                inner.erase(sorted({side[first_is_longer ? 0 : 1], apex}));
              }
      }

      const std::vector<Position> &places;
      /// By their lowest nodes, once for each cell.
      std::vector<std::vector<Corners>> faces_at;
      std::vector<bool>                 is_member, corners;
    };

    /// Says where the @p faces of a set may not be what a user expects of an edge.
    void
    remark_on(const Deck::Set            &set,
              const std::vector<Corners> &faces,
              const FaceFinder           &finder,
              CoarseMesh                 &mesh)
    {
      const std::string subject =
        ": its set '" + (set.name.empty() ? std::to_string(set.number) : set.name) + "' ";
      std::set<unsigned int> covered;
      std::size_t            n_inside = 0;
      for (const Corners &face : faces)
        {
          covered.insert(face.begin(), face.end());
          n_inside += finder.is_inside(sorted(face)) ? 1 : 0;
        }
      if (n_inside > 0)
        mesh.notes.push_back(concat(
          subject, "has ", n_inside, " of its ", faces.size(), " sides between cells."));
      for (const unsigned int node : set.nodes)
        if (!faces.empty() && finder.is_corner(node) && covered.count(node) == 0)
          return mesh.warnings.push_back(
            concat(subject,
                   "has nodes on none of its sides, as at ",
                   position_text(mesh.vertices[node], 3),
                   ". As an edge, it leaves them out; Points/Supports can hold them."));
    }
  } // namespace

  void
  add_groups(CoarseMesh        &mesh,
             const Deck        &deck,
             const unsigned int dim,
             const MeshSource  &source)
  {
    std::vector<std::size_t> cell_of_element;
    std::size_t              n_cells = 0;
    cell_of_element.reserve(deck.elements.size());
    for (const Deck::Element &element : deck.elements)
      cell_of_element.push_back(is_cell(element, dim) ? n_cells++ : 0);
    mesh.cell_groups.resize(n_cells);

    const std::map<std::size_t, int> groups = choose_groups(deck, dim, source);
    std::optional<FaceFinder>        finder;
    for (const auto &[s, group] : groups)
      {
        const Deck::Set     &set   = deck.sets[s];
        std::vector<Corners> faces = set.faces;
        for (const unsigned int e : set.elements)
          if (const Deck::Element &element = deck.elements[e]; is_cell(element, dim))
            mesh.cell_groups[cell_of_element[e]].insert(group);
          else if (element.shape.dim > 0 && element.shape.dim + 1 == dim)
            faces.emplace_back(element.nodes.begin(),
                               element.nodes.begin() + element.shape.n_corners);

        std::vector<unsigned int> nodes = set.nodes;
        sort_and_drop_repeats(nodes);
        // Many a deck has a set of all nodes, which is no edge.
        if (nodes.size() == deck.nodes.size() && !is_named(set, source))
          nodes.clear();
        if (!finder && (!nodes.empty() || !faces.empty()))
          finder.emplace(deck, dim);
        for (const Corners &face :
             nodes.empty() ? std::vector<Corners>() : finder->among(nodes))
          faces.push_back(face);
        for (const unsigned int node : nodes)
          mesh.points[set.name].insert(deck.nodes[node]);

        for (const Corners &face : faces)
          mesh.face_groups[sorted(face)].insert(group);
        if (!set.name.empty())
          mesh.region_names[group] = mesh.group_names[group] = set.name;
        if (!set.defect.empty() && is_named(set, source))
          mesh.warnings.push_back(": its set '" + set.name + "' " + set.defect);
        if (dim > 1 && !faces.empty() && is_named(set, source))
          remark_on(set, faces, *finder, mesh);
      }

    std::set<std::string> waiting;
    for (std::size_t s = 0; s < deck.sets.size(); ++s)
      if (groups.count(s) == 0 && !deck.sets[s].name.empty())
        waiting.insert(deck.sets[s].name);
    if (!waiting.empty())
      mesh.notes.push_back(" has sets that the parameters may name: " +
                           abridged(join({waiting.begin(), waiting.end()}), 400));
  }
} // namespace ledg::internal
