#include "import/deck.h"

#include "base/text.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    using Corners = CoarseMesh::Corners;

    bool
    is_cell(const Deck::Element &element, const unsigned int dim)
    {
      return element.shape.dim == dim && (dim < 3 || element.shape.n_corners == 8);
    }

    /// A quadrilateral with a corner twice is a triangle.
    void
    add_cell(CoarseMesh &mesh, const Deck::Element &element)
    {
      const unsigned int n = element.shape.n_corners;
      Corners            ring;
      for (unsigned int i = 0; i < n; ++i)
        {
          const unsigned int from = element.nodes[i];
          const unsigned int to   = element.nodes[(i + 1) % n];
          if (element.shape.dim == 2 && n == 4 && from == to && ring.size() == i)
            continue;
          ring.push_back(from);
          if (element.shape.dim == 2 && n + i < element.nodes.size() &&
              element.nodes[n + i] != Deck::no_node)
            add_curve(mesh,
                      from,
                      to,
                      {mesh.vertices[from],
                       mesh.vertices[element.nodes[n + i]],
                       mesh.vertices[to]});
        }
      mesh.cells.push_back(ring_order(ring));
    }

    /// Finds the faces of cells that a set of nodes stands for.
    class FaceFinder
    {
    public:
      FaceFinder(const Deck &deck, const unsigned int dim)
        : faces_at(deck.nodes.size())
        , is_member(deck.nodes.size())
      {
        for (const Deck::Element &element : deck.elements)
          for (unsigned int f = 0;
               is_cell(element, dim) && f < count_faces(element.shape);
               ++f)
            {
              const Corners face = sorted(face_of(element, f));
              faces_at[face[0]].push_back(face);
            }
      }

      /// Those on the boundary, if they take in all of the others' nodes; else all.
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

        std::vector<Corners> all;
        std::vector<Corners> outer;
        for (const auto &[face, n] : n_cells)
          {
            all.push_back(face);
            if (n == 1)
              mark(outer.emplace_back(face), true);
          }
        const bool outer_suffice = std::all_of(all.begin(), all.end(), is_within);
        mark(nodes, false);
        return outer_suffice ? outer : all;
      }

    private:
      /// By their lowest nodes, once for each cell.
      std::vector<std::vector<Corners>> faces_at;
      std::vector<bool>                 is_member;
    };

    void
    add_sets(CoarseMesh                     &mesh,
             const Deck                     &deck,
             const std::vector<std::size_t> &cell_of_element,
             const unsigned int              dim,
             const std::set<std::string>    &names)
    {
      std::optional<FaceFinder> finder;
      for (const Deck::Set &set : deck.sets)
        {
          std::vector<Corners> faces = set.faces;
          for (const unsigned int e : set.elements)
            if (const Deck::Element &element = deck.elements[e]; is_cell(element, dim))
              mesh.cell_groups[cell_of_element[e]].insert(set.number);
            else if (element.shape.dim > 0 && element.shape.dim + 1 == dim)
              faces.emplace_back(element.nodes.begin(),
                                 element.nodes.begin() + element.shape.n_corners);

          if (!set.nodes.empty() && (set.nodes.size() < deck.nodes.size() ||
                                     names.count(canonical(set.name)) > 0))
            {
              if (!finder)
                finder.emplace(deck, dim);
              for (const Corners &face : finder->among(set.nodes))
                faces.push_back(face);
              for (const unsigned int node : set.nodes)
                mesh.points[set.name].insert(deck.nodes[node]);
            }
          for (const Corners &face : faces)
            mesh.face_groups[sorted(face)].insert(set.number);
          if (!set.name.empty())
            mesh.region_names[set.number] = mesh.group_names[set.number] = set.name;
        }
    }

    /// Like "12 B31, 1 MASS".
    std::string
    others_text(const Deck &deck, const unsigned int dim)
    {
      std::map<std::string, std::size_t> counts;
      for (const Deck::Element &element : deck.elements)
        if (!is_cell(element, dim))
          ++counts[element.type];
      std::vector<std::string> texts;
      texts.reserve(counts.size());
      for (const auto &[type, count] : counts)
        texts.push_back(concat(count, ' ', type));
      return abridged(join(texts));
    }

    [[noreturn]] void
    refuse_without_cells(const Deck &deck, const unsigned int dim)
    {
      if (deck.elements.empty())
        throw InputError("it has no elements.");
      unsigned int highest = 0;
      for (const Deck::Element &element : deck.elements)
        highest = std::max(highest, element.shape.dim);
      constexpr std::array wanted{
        "", "beams or rods", "shell or plane elements", "hexahedra"};
      constexpr std::array advice{"",
                                  " A straight beam needs Dimension = 1.",
                                  " A plate needs Dimension = 2.",
                                  " Those are solid elements: mesh the plate's middle "
                                  "surface, or give its solid as a STEP file."};
      throw InputError(concat("it has no ",
                              wanted[dim],
                              ", only ",
                              others_text(deck, dim),
                              '.',
                              highest == dim ? "" : advice[highest]));
    }
  } // namespace

  unsigned int
  count_faces(const Deck::Shape &shape)
  {
    if (shape.dim == 3)
      return shape.n_corners == 8 ? 6 : 0;
    return shape.n_corners;
  }

  Corners
  face_of(const Deck::Element &element, const unsigned int face)
  {
    const std::vector<unsigned int> &nodes = element.nodes;
    if (element.shape.dim == 1)
      return {nodes[face]};
    if (element.shape.dim == 2)
      return {nodes[face], nodes[(face + 1) % element.shape.n_corners]};
    if (face < 2)
      return {nodes.begin() + 4 * face, nodes.begin() + 4 * (face + 1)};
    const unsigned int from = face - 2;
    const unsigned int to   = (from + 1) % 4;
    return {nodes[from], nodes[to], nodes[to + 4], nodes[from + 4]};
  }

  CoarseMesh
  mesh_of(const Deck &deck, const unsigned int dim, const std::set<std::string> &names)
  {
    CoarseMesh mesh;
    mesh.vertices = deck.nodes;
    mesh.warnings = deck.warnings;
    std::vector<std::size_t> cell_of_element;
    for (const Deck::Element &element : deck.elements)
      {
        cell_of_element.push_back(mesh.cells.size());
        if (is_cell(element, dim))
          add_cell(mesh, element);
        else if (dim == 3 && element.shape.dim == 3)
          throw InputError(
            "Dimension = 3 needs hexahedra, but it has elements of the type " +
            element.type + '.');
      }
    if (mesh.cells.empty())
      refuse_without_cells(deck, dim);
    mesh.cell_groups.resize(mesh.cells.size());
    add_sets(mesh, deck, cell_of_element, dim, names);

    (deck.has_model ? mesh.warnings : mesh.notes)
      .emplace_back(
        ": only its mesh and sets are read, not its supports, loads or materials.");
    if (mesh.cells.size() < deck.elements.size())
      mesh.warnings.push_back(
        ": these elements are left out, with their stiffness and mass: " +
        others_text(deck, dim) + '.');
    return mesh;
  }
} // namespace ledg::internal
