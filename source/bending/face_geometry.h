#ifndef ledg_bending_face_geometry_h
#define ledg_bending_face_geometry_h

#include "mesh/faces.h"
#include "scheme/scheme.h"
#include "space/shape_table.h"

namespace ledg::internal
{
  /// What the weak form needs of a face, besides its normals. It comes from vertices
  /// alone, so both cells, on any ranks, agree on it.
  struct FaceGeometry
  {
    /// 1 if the cell is the face's left one, else -1. An edge has its cell on the left.
    double side;
    /// 1/h, for the thinnest extent of the cells. With the extent across the face,
    /// springs between the ends of long cells would be too soft, and allow false modes.
    double inverse_size;
    /// The stiffer cell's factor for the springs.
    double spring_factor = 1;
    /// Whether a line's support fixes u, and its slope, as 0 or 1.
    std::array<double, 2> fixes{};
  };

  /// A normal of a cell's face @p f, whose length is the face's area.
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

  /// The geometry of a cell's face @p f. The cell must not be coarser than its neighbour.
  template <int dim>
  FaceGeometry
  face_geometry(const Mesh                      &mesh,
                const Scheme                    &scheme,
                const dealii::CellAccessor<dim> &cell,
                const unsigned int               f)
  {
    const auto spring_factor = [&](const dealii::CellAccessor<dim> &of) {
      return scheme.moduli && !scheme.moduli->spring_factors.empty() ?
               scheme.moduli->spring_factors[of.active_cell_index()] :
               1;
    };
    if (is_edge(cell, f))
      return {1, inverse_thickness(cell), spring_factor(cell)};

    auto neighbor = cell.neighbor_or_periodic_neighbor(f);
    while (dim == 1 && neighbor->has_children())
      neighbor = neighbor->child(1 - f);

    // Left to right is a direction that no tidy mesh has a face along.
    constexpr std::array         rightwards{1., 0.7013, 0.4507};
    const dealii::Tensor<1, dim> normal = mean_normal(cell, f);
    double                       along  = 0;
    for (unsigned int d = 0; d < dim; ++d)
      along += normal[d] * rightwards[d];
    const bool   outward = normal * (cell.face(f)->center() - cell.center()) > 0;
    FaceGeometry geometry{(along > 0) == outward ? 1. : -1.,
                          std::max(inverse_thickness(cell), inverse_thickness(*neighbor)),
                          std::max(spring_factor(cell), spring_factor(*neighbor))};
    if (const std::optional<unsigned int> line = edge_of(mesh, cell, f))
      geometry.fixes = {{scheme.edges.at(*line).fixes_displacement ? 1. : 0.,
                         scheme.edges.at(*line).fixes_slope ? 1. : 0.}};
    return geometry;
  }

  /// The geometry of a @p piece of a face, as its cell sees it.
  template <int dim>
  FaceGeometry
  face_geometry(const Mesh &mesh, const Scheme &scheme, const FacePiece<dim> &piece)
  {
    if (!piece.neighbor || !piece.neighbor_is_finer())
      return face_geometry(mesh, scheme, *piece.cell, piece.face);
    FaceGeometry geometry =
      face_geometry(mesh, scheme, **piece.neighbor, piece.neighbor_face);
    geometry.side *= -1;
    return geometry;
  }

  /// The weight of the cell's own value in the flux of the @p trace v or slope_v, at an
  /// interior face.
  inline double
  own_share(const Scheme &scheme, const FaceGeometry &geometry, const unsigned int trace)
  {
    return 0.5 + geometry.side * scheme.interior.coupling[trace][trace];
  }
} // namespace ledg::internal

#endif
