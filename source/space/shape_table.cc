#include "space/shape_table.h"

#include "mesh/faces.h"

namespace ledg::internal
{
  using namespace dealii;

  template <int dim>
  void
  ShapeTable<dim>::fill(const FEValuesBase<dim> &values)
  {
    n_shapes = values.dofs_per_cell;
    entries.resize(values.n_quadrature_points * (dim + 1) * n_shapes);
    for (std::size_t i = 0; i < n_shapes; ++i)
      {
        const double         *value    = &values.shape_value(i, 0);
        const Tensor<1, dim> *gradient = &values.shape_grad(i, 0);
        for (std::size_t p = 0; p < values.n_quadrature_points; ++p)
          for (unsigned int d = 0; d <= dim; ++d)
            entries[(p * (dim + 1) + d) * n_shapes + i] =
              d < dim ? gradient[p][d] : value[p];
      }
  }

  template <int dim>
  ShapeTables<dim>::ShapeTables(const Grid<dim> &grid)
    : grid(grid)
    , cell_values(*grid.mapping,
                  grid.element,
                  QGauss<dim>(grid.element.degree + 1),
                  update_values | update_gradients | update_JxW_values)
    , face_values(*grid.mapping,
                  grid.element,
                  QGauss<dim - 1>(grid.element.degree + 1),
                  update_values | update_gradients | update_JxW_values |
                    update_normal_vectors | update_quadrature_points)
  {}

  template <int dim>
  ShapeTables<dim>::ShapeTables(const ShapeTables &other)
    : ShapeTables(other.grid)
  {}

  template <int dim>
  const ShapeTable<dim> &
  ShapeTables<dim>::on_cell(const Cell &cell)
  {
    cell_values.reinit(cell);
    cell_table.fill(cell_values);
    cell_table.weights = cell_values.get_JxW_values();
    return cell_table;
  }

  template <int dim>
  const FEFaceValuesBase<dim> &
  ShapeTables<dim>::fill(const Cell                       &cell,
                         const unsigned int                f,
                         const std::optional<unsigned int> subface,
                         ShapeTable<dim>                  &table)
  {
    if (!subface || dim == 1)
      {
        face_values.reinit(cell, f);
        table.fill(face_values);
        return face_values;
      }
    if (!subface_values)
      subface_values.emplace(*grid.mapping,
                             grid.element,
                             face_values.get_quadrature(),
                             update_values | update_gradients);
    // For a periodic face, only the untyped iterator lets the subface pass.
    subface_values->reinit(typename Triangulation<dim>::cell_iterator(cell), f, *subface);
    table.fill(*subface_values);
    return *subface_values;
  }

  template <int dim>
  void
  ShapeTables<dim>::take_geometry(const FEFaceValuesBase<dim> &values, const double sign)
  {
    piece.here.weights = values.get_JxW_values();
    piece.points       = values.get_quadrature_points();
    piece.normals      = values.get_normal_vectors();
    for (Tensor<1, dim> &normal : piece.normals)
      normal *= sign;
  }

  template <int dim>
  const FacePiece<dim> &
  ShapeTables<dim>::on_face(const Cell &cell, const unsigned int f)
  {
    piece.cell = cell;
    piece.face = f;
    piece.neighbor.reset();
    take_geometry(fill(cell, f, {}, piece.here), 1);
    return piece;
  }

  template <int dim>
  void
  ShapeTables<dim>::for_each_piece(
    const Cell                                        &cell,
    const unsigned int                                 f,
    const std::function<void(const FacePiece<dim> &)> &visit)
  {
    if (is_edge(*cell, f))
      return visit(on_face(cell, f));

    piece.cell = cell;
    piece.face = f;

    const bool periodic = cell->at_boundary(f);
    auto       neighbor = cell->neighbor_or_periodic_neighbor(f);
    if constexpr (dim == 1)
      piece.neighbor_face = 1 - f;
    else
      piece.neighbor_face =
        periodic ? cell->periodic_neighbor_face_no(f) : cell->neighbor_face_no(f);
    while (dim == 1 && neighbor->has_children())
      neighbor = neighbor->child(1 - f);

    if (neighbor->is_active())
      {
        std::optional<unsigned int> subface;
        if (dim > 1 && neighbor->level() < cell->level())
          subface = (periodic ? cell->periodic_neighbor_of_coarser_periodic_neighbor(f) :
                                cell->neighbor_of_coarser_neighbor(f))
                      .second;
        piece.neighbor = neighbor;
        fill(neighbor, piece.neighbor_face, subface, piece.there);
        take_geometry(fill(cell, f, {}, piece.here), 1);
        return visit(piece);
      }

    for (unsigned int subface = 0; subface < GeometryInfo<dim>::max_children_per_face;
         ++subface)
      {
        piece.neighbor = periodic ? cell->periodic_neighbor_child_on_subface(f, subface) :
                                    cell->neighbor_child_on_subface(f, subface);
        fill(cell, f, subface, piece.here);
        take_geometry(fill(*piece.neighbor, piece.neighbor_face, {}, piece.there), -1);
        visit(piece);
      }
  }

  template class ShapeTables<1>;
  template class ShapeTables<2>;
  template class ShapeTables<3>;
} // namespace ledg::internal
