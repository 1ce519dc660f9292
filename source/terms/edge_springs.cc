#include "terms/edge_springs.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "bending/cell_stiffness.h"
#include "bending/face_geometry.h"
#include "space/edge_quadrature.h"
#include "terms/form_term.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// Springs of these multiples of the cell_stiffness() are as good as rigid.
    constexpr double rigid_displacement = 1e4;
    constexpr double rigid_rotation     = 1e6;

    /// Springs on u, whose forces add to the reaction of their edge.
    class NamedSprings : public FormTerm
    {
    public:
      NamedSprings(FormTerm springs, std::string edge_name)
        : FormTerm(std::move(springs))
        , name(std::move(edge_name))
      {}

      void
      add_reactions(const Motion &motion, NamedForces &reactions) const override
      {
        double &reaction = reactions[name];
        if (motion.u != nullptr)
          reaction -=
            product(forms->evaluate(motion.u->begin()), std::vector(forms->size(), 1.));
      }

    private:
      std::string name;
    };

    /// The values at the piece's points, or the normal slopes.
    template <int dim>
    LinearForms::Group
    traces_on(const FacePiece<dim> &piece, const bool slopes)
    {
      const std::size_t  n = piece.here.n_shapes;
      LinearForms::Group group{{}, piece.normals.size()};
      double            *rows = group.entries_of(first_unknown(piece.cell), n);
      // A table's first rows are the gradient, and its last is the value.
      for (std::size_t p = 0; p < group.n_rows; ++p)
        if (slopes)
          for (unsigned int d = 0; d < dim; ++d)
            add_multiple(piece.normals[p][d], piece.here.row(p, d), n, rows + p * n);
        else
          std::copy_n(piece.here.row(p, dim), n, rows + p * n);
      return group;
    }

    void
    require_not_negative(const Space                &space,
                         const Formula              &stiffness,
                         const EdgeQuadrature::Face &face,
                         EdgeQuadrature             &quadrature)
    {
      quadrature.for_each_part(
        face, [&](CellParts &rule, const std::vector<double> &values) {
          for (std::size_t p = 0; p < values.size(); ++p)
            if (values[p] < 0)
              throw InputError(
                stiffness.place + ": '" + stiffness.text + "' is negative at " +
                position_text(space.position(face.first, rule.unit_point(p)), space.dim));
        });
    }
  } // namespace

  std::shared_ptr<LinearTerm>
  make_edge_springs(const CellQuadrature &fine,
                    const Scheme         &scheme,
                    const unsigned int    edge,
                    const Formula        &stiffness,
                    const bool            rotational,
                    const bool            may_limit)
  {
    const Space        &space = fine.space;
    EdgeQuadrature      quadrature(fine, edge, stiffness, 0);
    auto                forms = std::make_shared<LinearForms>(space, rotational ? 1 : 0);
    std::vector<double> weights;

    const auto add_face =
      [&](const auto &cell, const EdgeQuadrature::Face &face, auto &tables) {
        // The cells on a line share its springs as they share the flux.
        double share = 1;
        if (!is_edge(*cell, face.second))
          tables.for_each_piece(cell, face.second, [&](const auto &piece) {
            share = own_share(scheme,
                              face_geometry(space.mesh, scheme, piece),
                              rotational ? trace::slope_v : trace::v);
          });

        const auto &whole = tables.on_face(cell, face.second);
        forms->add(traces_on(whole, rotational));
        const std::vector<double> block =
          quadrature.products(face, whole.here.unit_points(space.nodes));
        const std::vector<double> &areas = whole.here.weights;

        const double limit = (rotational ? rigid_rotation : rigid_displacement) *
                             cell_stiffness(scheme,
                                            space.degree,
                                            1 / inverse_thickness(*cell),
                                            relative_stiffness(scheme, face.first),
                                            rotational);
        if (const double most = *std::max_element(block.begin(), block.end());
            may_limit && most > limit)
          share *= limit / most;
        for (std::size_t k = 0; k < block.size(); ++k)
          weights.push_back(share * block[k] *
                            std::sqrt(areas[k / areas.size()] * areas[k % areas.size()]));
      };

    fail_together(space.communicator, [&] {
      space.visit([&](const auto &grid) {
        ShapeTables tables(grid);
        for (const auto &[face, region] : quadrature.faces)
          {
            require_not_negative(space, stiffness, face, quadrature);
            add_face(grid.cells[face.first], face, tables);
          }
      });
    });
    forms->finish();
    FormTerm springs(forms,
                     space.unknowns_per_cell / (space.degree + 1),
                     std::move(weights),
                     &Energy::mounts);
    if (rotational)
      return std::make_shared<FormTerm>(std::move(springs));
    return std::make_shared<NamedSprings>(std::move(springs),
                                          space.mesh.edge(edge).names[0]);
  }
} // namespace ledg::internal
