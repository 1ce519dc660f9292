#ifndef ledg_bending_face_geometry_h
#define ledg_bending_face_geometry_h

#include <deal.II/grid/tria_accessor.h>

namespace ledg::internal
{
  /// What the weak form needs of a face, besides its normals. It comes from vertices
  /// alone, so both cells, on any ranks, agree on it.
  struct FaceGeometry
  {
    /// 1 if the cell is the face's left one, else -1. An edge has its cell on the left.
    double side;
    /// 1/h, for the thinnest extent of the cells. With the extent across the face,
    /// springs
    /// between the ends of long cells would be too soft, and allow false modes.
    double inverse_size;
  };

  /// As long as the face is large.
  template <int dim>
  dealii::Tensor<1, dim>
  mean_normal(const dealii::CellAccessor<dim> &cell, const unsigned int f)
  {
    const auto face = cell.face(f);
    if constexpr (dim == 1)
      return dealii::Point<1>(1.);
    else if constexpr (dim == 2)
      return cross_product_2d(face->vertex(1) - face->vertex(0));
    else
      return 0.5 * cross_product_3d(face->vertex(3) - face->vertex(0),
                                    face->vertex(2) - face->vertex(1));
  }

  /// The largest face's area over the volume.
  template <int dim>
  double
  inverse_thickness(const dealii::CellAccessor<dim> &cell)
  {
    double square = 0;
    for (const unsigned int f : dealii::GeometryInfo<dim>::face_indices())
      square = std::max(square, mean_normal(cell, f).norm_square());
    return std::sqrt(square) / cell.measure();
  }

  template <int dim>
  FaceGeometry
  face_geometry(const dealii::CellAccessor<dim> &cell, const unsigned int f)
  {
    if (cell.at_boundary(f) && !cell.has_periodic_neighbor(f))
      return {1, inverse_thickness(cell)};

    // Left to right is a direction that no tidy mesh has a face along.
    constexpr std::array         rightwards{1., 0.7013, 0.4507};
    const dealii::Tensor<1, dim> normal = mean_normal(cell, f);
    double                       along  = 0;
    for (unsigned int d = 0; d < dim; ++d)
      along += normal[d] * rightwards[d];
    const bool outward = normal * (cell.face(f)->center() - cell.center()) > 0;
    return {(along > 0) == outward ? 1. : -1.,
            std::max(inverse_thickness(cell),
                     inverse_thickness(*cell.neighbor_or_periodic_neighbor(f)))};
  }
} // namespace ledg::internal

#endif
