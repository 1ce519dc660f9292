#include "bending/gradient.h"

#include "base/arrays.h"
#include "bending/face_geometry.h"

namespace ledg::internal
{
  namespace
  {
    template <int dim>
    void
    add_face(const Space          &space,
             const Scheme         &scheme,
             const FacePiece<dim> &piece,
             const double         *mass,
             LinearForms::Group   &group)
    {
      // u* - u = own × u + other × the neighbour's u.
      const FaceGeometry geometry = face_geometry(space.mesh, scheme, piece);
      const bool         held =
        piece.neighbor ?
                  geometry.fixes[0] > 0 :
                  scheme.edges.at(piece.cell->face(piece.face)->boundary_id()).fixes_displacement;
      const double other =
        piece.neighbor && !held ? 1 - own_share(scheme, geometry, trace::v) : 0;
      const std::size_t n = space.unknowns_per_cell;

      const auto add =
        [&](const double factor, const ShapeTable<dim> &source, const std::size_t first) {
          double *entries = group.entries_of(first, n);
          for (std::size_t p = 0; p < piece.normals.size(); ++p)
            for (std::size_t i = 0; i < n; ++i)
              if (const double test = piece.here.row(p, dim)[i]; std::abs(test) > 1e-14)
                for (unsigned int d = 0; d < dim; ++d)
                  add_multiple(factor * piece.here.weights[p] * test *
                                 piece.normals[p][d] / mass[i],
                               source.row(p, dim),
                               n,
                               entries + (i * dim + d) * n);
        };
      add(held ? -1 : -other, piece.here, first_unknown(piece.cell));
      if (piece.neighbor && other != 0)
        add(other, piece.there, first_unknown(*piece.neighbor));
    }

    template <int dim>
    void
    fill(const Grid<dim> &grid, const Scheme &scheme, LinearForms &forms)
    {
      const std::size_t n = forms.space.unknowns_per_cell;
      ShapeTables<dim>  tables(grid);
      for (const auto &cell : grid.cells)
        {
          const ShapeTable<dim> &table = tables.on_cell(cell);
          LinearForms::Group     group{{}, dim * n};
          double                *entries = group.entries_of(first_unknown(cell), n);
          for (std::size_t i = 0; i < n; ++i)
            std::copy_n(table.row(i, 0), dim * n, entries + i * dim * n);
          for (const unsigned int f : cell->face_indices())
            tables.for_each_piece(cell, f, [&](const FacePiece<dim> &piece) {
              add_face(forms.space, scheme, piece, table.weights.data(), group);
            });
          forms.add(group);
        }
    }
  } // namespace

  std::shared_ptr<const LinearForms>
  make_gradient(const Space &space, const Scheme &scheme)
  {
    auto forms = std::make_shared<LinearForms>(space, 1);
    space.visit([&](const auto &grid) { fill(grid, scheme, *forms); });
    forms->finish();
    return forms;
  }
} // namespace ledg::internal
