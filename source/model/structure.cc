#include "model/structure.h"

#include "model/bending_term.h"
#include "model/cell_terms.h"
#include "model/edge_terms.h"
#include "model/loaded_edges.h"
#include "model/point_terms.h"

namespace ledg::internal
{
  namespace
  {
    /// Each adds its terms, if the settings ask for them. The order matters: the tension
    /// precedes the edges' loads, and those the stretching; the point supports precede
    /// the inertia; and add_stiffness_damping, which damps the stiffness of all others,
    /// comes last.
    constexpr std::array term_makers{
      add_foundation,
      add_tension,
      add_nonlinearity,
      add_forcing,
      add_edge_springs,
      add_edge_loads,
      add_point_forces,
      add_point_springs,
      add_point_dampers,
      add_point_supports,
      add_inertia,
      add_stretching,
      add_stiffness_damping,
    };

    /// Data that are integrated once get three more points than the nodes, or as many as
    /// the input asks for, if that is more.
    Rule
    fine_rule(const Settings &settings)
    {
      return gauss_rule(
        std::max(settings.degree + 4, settings.quadrature_points.value_or(0)));
    }
  } // namespace

  Structure::Structure(const Settings   &settings,
                       const Extensions &extensions,
                       MPI_Comm          communicator)
    : has_own_mesh(extensions.make_mesh != nullptr)
    , own_classes(extensions.names())
    , space(space_for(settings, extensions, communicator))
    , flux(extensions.flux ? extensions.flux : flux_for(settings))
    , supports(supports_for(
        space.mesh, settings, extensions.supports, find_loaded_edges(settings, space)))
    , stabilization(stabilization_for(settings, space.mesh))
    , fine_quadrature(space, fine_rule(settings), settings.strictness_for_data)
    , material(settings, fine_quadrature, cell_warnings)
    , prestress(settings, fine_quadrature, cell_warnings)
    , dynamics(material.equation, make_bending(settings), {})
    , edges(settings, scheme(), fine_quadrature, edge_warnings)
  {
    for (const auto add_terms : term_makers)
      add_terms(settings, *this);
    // Loads have no part in buckling or in modes about u = 0. Makers ask only to save
    // work.
    if (!settings.has_loads())
      dynamics.terms.loads.clear();
  }

  std::shared_ptr<Bending>
  Structure::make_bending(const Settings &settings) const
  {
    // A tension stiffens the springs. That of a buckling analysis is only a pattern.
    const double largest_tension = settings.analysis == Settings::Analysis::buckling ?
                                     0 :
                                     std::max(prestress.largest, 0.);
    return bending_for(settings,
                       space,
                       Scheme(material.equation,
                              settings.degree,
                              *flux,
                              supports,
                              stabilization,
                              material.moduli,
                              largest_tension));
  }

  const Scheme &
  Structure::scheme() const
  {
    return dynamics.bending->scheme;
  }

  Probes
  Structure::locate(std::vector<Position> positions, const std::string &place) const
  {
    return {space, std::move(positions), place, left_share()};
  }

  Probes
  Structure::locate(const std::vector<PointItem> &items) const
  {
    return locate(positions_of(items), items.empty() ? "" : items[0].value.place);
  }

  double
  Structure::left_share() const
  {
    return std::clamp(0.5 + scheme().interior.coupling[trace::v][trace::v], 0., 1.);
  }

  void
  Structure::add_mount(std::shared_ptr<LinearTerm> term)
  {
    dynamics.terms.linear.push_back(std::move(term));
    has_mounts = true;
  }

  double
  stiffness_damping_of_supports(const Settings &settings)
  {
    return settings.steps_on_mesh() ? settings.equation.stiffness_damping : 0;
  }
} // namespace ledg::internal
