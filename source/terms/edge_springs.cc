#include "terms/edge_springs.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "bending/face_geometry.h"
#include "formula/program.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// The values at the piece's points, or the normal slopes.
    template <int dim>
    Forms::Group
    traces_on(const FacePiece<dim> &piece, const bool slopes)
    {
      const std::size_t n = piece.here.n_shapes;
      Forms::Group      group{{}, piece.normals.size()};
      double           *rows = group.entries_of(first_unknown(piece.cell), n);
      for (std::size_t p = 0; p < group.n_rows; ++p)
        for (unsigned int part = slopes ? 0 : dim; part < (slopes ? dim : dim + 1);
             ++part)
          add_multiple(slopes ? piece.normals[p][part] : 1,
                       piece.here.row(p, part),
                       n,
                       rows + p * n);
      return group;
    }
  } // namespace

  std::shared_ptr<FormTerm>
  make_edge_springs(const Space       &space,
                    const Scheme      &scheme,
                    const unsigned int edge,
                    const Formula     &stiffness,
                    const bool         rotational)
  {
    auto                forms = std::make_shared<Forms>(space);
    std::vector<double> weights;
    Program             program({stiffness.expression});
    const auto          add_piece = [&](const auto &piece) {
      forms->add(traces_on(piece, rotational));
      // The cells on a line share its springs as they share the flux.
      const double share = piece.neighbor ?
                                      own_share(scheme,
                                       face_geometry(space.mesh, scheme, piece),
                                       rotational ? trace::slope_v : trace::v) :
                                      1;
      for (std::size_t p = 0; p < piece.points.size(); ++p)
        {
          const Position point = position_of(piece.points[p]);
          const double   k = program.at(point, region_of(space.mesh, *piece.cell))[0];
          if (!(k >= 0 && std::isfinite(k)))
            throw InputError(stiffness.place + ": '" + stiffness.text +
                             "' is negative or not finite at " +
                             position_text(point, space.dim));
          weights.push_back(share * k * piece.here.weights[p]);
        }
    };

    fail_together(space.communicator, [&] {
      space.visit([&](const auto &grid) {
        ShapeTables tables(grid);
        for (const auto &cell : grid.cells)
          for (const unsigned int f : cell->face_indices())
            if (edge_of(space.mesh, *cell, f) == edge)
              tables.for_each_piece(cell, f, add_piece);
      });
    });
    forms->finish();
    return std::make_shared<FormTerm>(forms, 1, std::move(weights), &Energy::mounts);
  }
} // namespace ledg::internal
