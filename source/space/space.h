#ifndef ledg_space_space_h
#define ledg_space_space_h

#include "mesh/mesh.h"
#include "space/line.h"

#include <cstdint>

namespace ledg::internal
{
  template <int dim>
  struct Grid;

  /// A run of this rank's cells, and their unknowns in a field's vector.
  struct Chunk
  {
    std::size_t first_cell, n_cells;
    std::size_t first, size;
  };

  /// The images of the same reference points in each of this rank's cells.
  struct MappedPoints
  {
    /// The regions are left out unless a formula names one.
    std::array<std::vector<double>, 4> coordinates;
    /// The mapping's determinant.
    std::vector<double> jacobians;
  };

  /// The discontinuous polynomials of one degree on a mesh. It keeps the dimension out of
  /// its type, so that most code needs no templates, and none of deal.II's mesh headers.
  class Space
  {
  public:
    /// Numbers the unknowns. Throws an InputError if a cell is turned inside out.
    Space(const Mesh &mesh, unsigned int degree);

    /// Calls @p function with the Grid<dim>.
    template <typename Function>
    decltype(auto)
    visit(const Function &function) const
    {
      return std::visit(
        [&](const auto &pointer) -> decltype(auto) { return function(*pointer); }, grid);
    }

    /// The images of the tensor product of @p points.
    MappedPoints
    map(const std::vector<double> &points) const;

    /// The image of a reference point in one of this rank's cells.
    Position
    position(std::size_t cell, const Position &unit) const;

    /// The chunk that holds only this cell.
    Chunk
    chunk_of(std::size_t cell) const;

    /// All of this rank's cells as one chunk, for functions that need no scratch space.
    Chunk
    whole() const;

    /// The mass matrix's diagonal, in a chunk.
    const double *
    mass(const Chunk &chunk) const;

    /// The same in one cell.
    const double *
    mass(std::size_t cell) const;

    /// The number of this rank's cells.
    std::size_t
    n_cells() const
    {
      return cell_keys.size();
    }

    /// The length, area or volume of one of this rank's cells.
    double
    volume_of(std::size_t cell) const;

    /// The boundary id of the edge or line that a @p face of one of this rank's cells
    /// lies on, if any.
    std::optional<unsigned int>
    edge_at(std::size_t cell, unsigned int face) const;

    /// The side of a cube with the mean volume of all cells.
    double
    mean_cell_size() const;

    /// The L2 product of two fields, over all ranks.
    double
    product(const double *a, const double *b) const;

    /// Fills a field with numbers in (-1, 1) that do not depend on the number of ranks.
    void
    fill_random(double *field, unsigned int seed) const;

    Mesh mesh;
    std::variant<std::shared_ptr<const Grid<1>>,
                 std::shared_ptr<const Grid<2>>,
                 std::shared_ptr<const Grid<3>>>
      grid;

    MPI_Comm     communicator{};
    unsigned int dim = 0;
    unsigned int degree;
    Rule         nodes;
    unsigned int unknowns_per_cell = 0;

    std::size_t n_global_cells    = 0;
    std::size_t n_global_unknowns = 0;
    /// This rank's unknowns of a field, and the global index of the first.
    std::size_t n_unknowns = 0;
    std::size_t offset     = 0;

    /// The chunks that cover this rank's cells. None has more than `chunk_cells`.
    std::vector<Chunk> chunks;
    std::size_t        chunk_cells = 0;

    /// A name for each of this rank's cells that does not depend on the number of ranks.
    std::vector<std::uint64_t> cell_keys;
    /// A hash of all cells' vertices and edges, likewise.
    std::uint64_t fingerprint = 0;

    double volume = 0;
    /// The bounding box of the coarse cells' vertices.
    Position lower{}, upper{};
    /// The bounding box's diagonal, and the shortest distance between a cell's vertices.
    double diameter      = 0;
    double smallest_cell = 0;

    /// On a box, each cell's lower corner.
    std::vector<Position> corners;

  private:
    /// The part of the constructor that depends on the dimension.
    template <int space_dim>
    void
    set_up(const TriangulationPointer<space_dim> &triangulation);

    /// On a box, those of one chunk.
    std::vector<double> masses;
  };
} // namespace ledg::internal

#endif
