#ifndef ledg_space_shape_table_h
#define ledg_space_shape_table_h

#include "space/grid.h"
#include "space/line.h"

#include <deal.II/fe/fe_values.h>

#include <functional>
#include <optional>

namespace ledg::internal
{
  /// The shape functions of an FEValues as a matrix. It has a column for each, and for
  /// each point a row for each derivative, and then one for the values.
  template <int dim>
  struct ShapeTable
  {
    /// Copies the shape functions of the present cell or face.
    void
    fill(const dealii::FEValuesBase<dim> &values);

    /// The derivative @p part of all shape functions at a point; or for `dim`, their
    /// values.
    const double *
    row(const std::size_t point, const unsigned int part) const
    {
      return &entries[(point * (dim + 1) + part) * n_shapes];
    }

    /// Where the points lie in the reference cell, for shape functions with these @p
    /// nodes.
    std::vector<Position>
    unit_points(const Rule &nodes) const
    {
      const std::size_t     n = nodes.points.size();
      std::vector<Position> units(entries.size() / ((dim + 1) * n_shapes));
      for (std::size_t p = 0; p < units.size(); ++p)
        for (std::size_t i = 0; i < n_shapes; ++i)
          for (std::size_t d = 0, index = i; d < dim; ++d, index /= n)
            units[p][d] += nodes.points[index % n] * row(p, dim)[i];
      return units;
    }

    std::size_t         n_shapes = 0;
    std::vector<double> entries;
    /// Of the quadrature.
    std::vector<double> weights;
  };

  /// What a cell shares with one neighbour, or a face of the boundary. A face has several
  /// pieces if the neighbours are finer.
  template <int dim>
  struct FacePiece
  {
    using Cell = typename Grid<dim>::Cell;

    Cell         cell;
    unsigned int face = 0;
    /// None at an edge.
    std::optional<Cell> neighbor;
    unsigned int        neighbor_face = 0;

    /// Both cells take the geometry from the finer one.
    ShapeTable<dim>                 here, there;
    std::vector<dealii::Point<dim>> points;
    /// They point out of the cell.
    std::vector<dealii::Tensor<1, dim>> normals;

    /// Whether the piece is only a part of the cell's face.
    bool
    neighbor_is_finer() const
    {
      return neighbor && (*neighbor)->level() > cell->level();
    }
  };

  /// The tables of one cell or face at a time. It is MeshWorker's scratch data.
  template <int dim>
  class ShapeTables
  {
  public:
    using Cell = typename Grid<dim>::Cell;

    /// Tables with Gauss rules of q + 1 points.
    explicit ShapeTables(const Grid<dim> &grid);

    /// A copy has tables of its own.
    ShapeTables(const ShapeTables &other);

    /// The table at a cell's nodes.
    const ShapeTable<dim> &
    on_cell(const Cell &cell);

    /// The tables of a whole face, as if it had no neighbour.
    const FacePiece<dim> &
    on_face(const Cell &cell, unsigned int f);

    /// Shows @p visit each piece of a cell's face @p f.
    void
    for_each_piece(const Cell                                        &cell,
                   unsigned int                                       f,
                   const std::function<void(const FacePiece<dim> &)> &visit);

  private:
    /// Fills the table for the whole face, or for a subface.
    const dealii::FEFaceValuesBase<dim> &
    fill(const Cell                 &cell,
         unsigned int                f,
         std::optional<unsigned int> subface,
         ShapeTable<dim>            &table);

    /// Copies the points, the weights and @p sign times the normals into the `piece`.
    void
    take_geometry(const dealii::FEFaceValuesBase<dim> &values, double sign);

    const Grid<dim>                            &grid;
    dealii::FEValues<dim>                       cell_values;
    dealii::FEFaceValues<dim>                   face_values;
    std::optional<dealii::FESubfaceValues<dim>> subface_values;
    ShapeTable<dim>                             cell_table;
    FacePiece<dim>                              piece;
  };
} // namespace ledg::internal

#endif
