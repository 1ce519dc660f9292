#include "model/prestress.h"

#include "base/collective.h"
#include "input/material.h"
#include "model/edge_checks.h"
#include "model/supports.h"
#include "space/coefficients.h"

namespace ledg::internal
{
  Prestress::Prestress(const Settings           &settings,
                       const CellQuadrature     &fine,
                       std::vector<std::string> &warnings)
  {
    const Equation &equation      = settings.equation;
    const bool      has_tractions = !settings.attachments.tractions.empty();
    if (equation.tension || has_tractions)
      entry = equation.tension ? "Equation/Tension" : "Boundary/Traction";

    const bool is_sharp =
      equation.tension && sample_tension(*equation.tension, fine, warnings);
    if (equation.is_von_karman || has_tractions)
      make_membrane(settings, fine, warnings);
    if (has_tractions)
      {
        Membrane::Triples strain(membrane->fields.weights.size());
        forces = sum_of(membrane->at_nodes(membrane->relax(strain, true)), forces);
      }
    if (!equation.is_von_karman)
      membrane = nullptr;

    if (exists())
      {
        const std::array<double, 2> range = principal_range(fine.space, forces);
        least                             = range[0];
        largest                           = range[1];
      }
    if (is_sharp)
      find_extremes_of(*equation.tension, fine);
    // Round-off must not pass for compression.
    if (least > -1e-12 * largest)
      least = std::max(least, 0.);

    const bool has_stresses = equation.material.thickness && settings.has_loads() &&
                              settings.analysis != Settings::Analysis::modes;
    if (is_sharp && has_stresses)
      warnings.push_back(
        (*equation.tension)[0].place +
        ": it jumps, or changes too fast, inside a cell. The deflection follows that, "
        "but the membrane stress there may be far too high or too low, and with it the "
        "largest stress" +
        (settings.accuracy ? ", for which Discretization/Accuracy is not met" : "") +
        ". Let the cells' sides follow the jump.");
  }

  bool
  Prestress::exists() const
  {
    return entry != nullptr;
  }

  bool
  Prestress::compresses() const
  {
    return least < 0;
  }

  bool
  Prestress::sample_tension(const std::array<Formula, 3> &tension,
                            const CellQuadrature         &fine,
                            std::vector<std::string>     &warnings)
  {
    const NodalValues nodal(fine.space);
    bool              is_sharp = false;
    for (std::size_t k = 0; k < tension.size(); ++k)
      {
        WeightedMass force = integrate_coefficient(fine, nodal, tension[k], warnings);
        is_sharp |= !force.corrections.empty();
        forces[k]      = std::move(force.nodal);
        corrections[k] = std::move(force.corrections);
      }
    return on_any_rank(is_sharp, fine.space.communicator);
  }

  void
  Prestress::make_membrane(const Settings           &settings,
                           const CellQuadrature     &fine,
                           std::vector<std::string> &warnings)
  {
    const Space &space = fine.space;
    if (space.mesh.has_box_edges && space.mesh.edges.size() < std::size_t{2} * space.dim)
      settings.fail(settings.equation.is_von_karman ? "Equation/Model" :
                                                      "Boundary/Traction",
                    "von karman and tractions are not for periodic edges");

    const std::set<unsigned int> held = held_in_plane(space.mesh, settings);
    tractions                         = on_edges(
      space.mesh,
      settings,
      "Boundary/Traction",
      settings.attachments.tractions,
      [&](const unsigned int edge) { return held.count(edge) == 0; },
      "loose in the plane");
    check_edge_data(fine, tractions, 0, warnings);

    // Above what the quadrature leaves of tractions that jump.
    constexpr double largest_imbalance = 1e-5;
    membrane =
      std::make_shared<Membrane>(space, in_plane_material(settings), held, tractions);
    if (held.empty() && membrane->fields.imbalance > largest_imbalance)
      settings.fail(
        "Boundary/Traction",
        "the forces or their moments do not balance, and no edge is Held in plane");
  }

  // The principal forces are the centre of Mohr's circle, plus or minus its radius.
  void
  Prestress::find_extremes_of(const std::array<Formula, 3> &tension,
                              const CellQuadrature         &fine)
  {
    const auto &[xx, yy, xy] = tension;
    const Expression centre =
      fine.space.dim == 2 ? (xx.expression + yy.expression) / 2. : xx.expression;
    const Expression half = xx.expression - centre;
    const Expression radius(Operation::sqrt,
                            {half * half + xy.expression * xy.expression});
    least = std::min(
      least, extremes_of(fine, xx.derived(centre - radius, "a principal force")).least);
    largest = std::max(
      largest, extremes_of(fine, xx.derived(centre + radius, "a principal force")).most);
  }
} // namespace ledg::internal
