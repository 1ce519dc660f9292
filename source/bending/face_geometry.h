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
    /// The face's area over the smaller cell's volume.
    double inverse_size;
  };

  template <int dim>
  FaceGeometry
  face_geometry(const dealii::CellAccessor<dim> &cell, const unsigned int f)
  {
    const auto             face = cell.face(f);
    dealii::Tensor<1, dim> normal; // as long as the face is large
    if constexpr (dim == 1)
      normal[0] = 1;
    else if constexpr (dim == 2)
      normal = cross_product_2d(face->vertex(1) - face->vertex(0));
    else
      normal = 0.5 * cross_product_3d(face->vertex(3) - face->vertex(0),
                                      face->vertex(2) - face->vertex(1));

    if (cell.at_boundary(f) && !cell.has_periodic_neighbor(f))
      return {1, normal.norm() / cell.measure()};

    // Left to right is a direction that no tidy mesh has a face along.
    constexpr std::array rightwards{1., 0.7013, 0.4507};
    double               along = 0;
    for (unsigned int d = 0; d < dim; ++d)
      along += normal[d] * rightwards[d];
    const bool outward = normal * (face->center() - cell.center()) > 0;
    return {(along > 0) == outward ? 1. : -1.,
            normal.norm() /
              std::min(cell.measure(), cell.neighbor_or_periodic_neighbor(f)->measure())};
  }
} // namespace ledg::internal

#endif
