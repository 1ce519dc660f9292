#include "import/deck.h"

#include "base/text.h"
#include "import/deck_groups.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    using Corners = CoarseMesh::Corners;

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

  bool
  is_cell(const Deck::Element &element, const unsigned int dim)
  {
    return element.shape.dim == dim && (dim < 3 || element.shape.n_corners == 8);
  }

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
  mesh_of(const Deck &deck, const unsigned int dim, const MeshSource &source)
  {
    CoarseMesh mesh;
    mesh.vertices = deck.nodes;
    mesh.warnings = deck.warnings;
    for (const Deck::Element &element : deck.elements)
      {
        if (is_cell(element, dim))
          add_cell(mesh, element);
        else if (dim == 3 && element.shape.dim == 3)
          throw InputError(
            "Dimension = 3 needs hexahedra, but it has elements of the type " +
            element.type + '.');
      }
    if (mesh.cells.empty())
      refuse_without_cells(deck, dim);
    add_groups(mesh, deck, dim, source);

    (deck.has_model ? mesh.warnings : mesh.notes)
      .emplace_back(
        ": only its mesh and sets are read, not its supports, loads or materials.");
    if (std::any_of(
          deck.elements.begin(), deck.elements.end(), [&](const Deck::Element &element) {
            return is_cell(element, dim) && element.type.find('X') != std::string::npos &&
                   dim == 2;
          }))
      mesh.warnings.emplace_back(" has axisymmetric elements. ledg takes their section "
                                 "for a plate, and not for a body of revolution.");
    if (mesh.cells.size() < deck.elements.size())
      mesh.warnings.push_back(
        ": these elements are left out, with their stiffness and mass: " +
        others_text(deck, dim) + '.');
    return mesh;
  }
} // namespace ledg::internal
