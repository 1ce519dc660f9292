#ifndef ledg_bending_vertex_terms_h
#define ledg_bending_vertex_terms_h

#include "scheme/scheme.h"
#include "space/space.h"
#include "space/state.h"

namespace ledg::internal
{
  /// A Kirchhoff plate's terms at the vertices of edges that do not hold u, and of faces
  /// across which the material jumps. Without them, such a face is first order at any
  /// degree. They tie together the corners of cells that need be neither neighbours nor
  /// on one rank.
  class VertexTerms
  {
  public:
    /// Finds the links. The biharmonic model has none.
    VertexTerms(const Space &space, const Scheme &scheme);

    /// A tie between a corner of one of this rank's cells, and one at the same vertex.
    struct Link
    {
      std::size_t  cell;
      unsigned int corner;
      /// The global index of the other cell's first unknown.
      std::size_t  other_first;
      unsigned int other_corner;
      /// By curvature field: how v there drives it here, and how it drives v here from
      /// there.
      std::array<double, max_fields> bending{}, force{};
      /// The corners' places among those of all ranks.
      std::size_t slot = 0, other_slot = 0;
      /// An edge or line that holds u at the vertex.
      std::optional<unsigned int> holder = {};
    };

    /// A range of links.
    struct Links
    {
      const Link *first, *last;
    };

    /// The links of a run of cells.
    Links
    links_of(std::size_t first_cell, std::size_t n_cells) const;

    /// Takes the fields' values at the corners, on all ranks. Null stands for zero.
    void
    read(const std::array<const Field *, max_fields> &fields);

    /// Takes the values that @p given has for a field at the corner of a link, in their
    /// place.
    void
    read(const std::function<double(const Link &, unsigned int f)> &given);

    /// Adds the terms for those values to a chunk's rates.
    void
    add(const Chunk &chunk, const std::array<double *, max_fields> &rates) const;

    /// The values of a cell's shape functions, at each of its corners.
    std::array<std::vector<double>, 4> shapes;

  private:
    const Space &space;
    /// Sorted by cell and corner.
    std::vector<Link> links;
    /// By slot and field.
    std::vector<double> values;
  };
} // namespace ledg::internal

#endif
