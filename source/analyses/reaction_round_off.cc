#include "analyses/reaction_round_off.h"

#include "base/text.h"
#include "space/nodal_values.h"

#include <iomanip>

namespace ledg::internal
{
  namespace
  {
    double
    size_of(const Reactions::Forces &forces)
    {
      double sum = 0;
      for (const auto &[name, force] : forces)
        sum += std::abs(force);
      return sum;
    }

    /// About the least force that can have caused the run's largest stress or moment.
    double
    force_at_peak(const Setup &setup, const Result &result)
    {
      double moment = 0;
      for (const auto &[name, peak] : result.largest)
        if (name != "u")
          moment = peak.value;
      if (const auto &section = setup.fabric.section)
        {
          const NodalValues nodal(setup.space);
          const double      thickness = nodal.range((*section)[0])[0];
          moment *= nodal.range((*section)[1])[0] * thickness * thickness / 6;
        }
      return moment * setup.space.volume / std::pow(setup.space.diameter, 2);
    }
  } // namespace

  Reactions::Forces
  correction_at_stiff_points(const Setup &setup, const State &state)
  {
    const Structure         &structure = setup.structure;
    std::vector<Position>    positions;
    std::vector<std::string> names;
    const auto               add_stiff = [&](const PointSprings             &springs,
                               const std::vector<std::string> &own_names) {
      // For softer ones, the residual has more round-off than k u.
      const std::vector<double> rigid =
        support_stiffnesses(*setup.dynamics.bending, springs.points);
      for (std::size_t p = 0; p < own_names.size(); ++p)
        if (springs.stiffnesses[p] > 1e-2 * rigid[p])
          {
            positions.push_back(springs.points.points[p]);
            names.push_back(own_names[p]);
          }
    };
    if (structure.point_springs)
      add_stiff(*structure.point_springs, structure.spring_names);
    if (structure.point_supports)
      add_stiff(*structure.point_supports->springs, structure.support_names);
    if (positions.empty())
      return {};

    Field residual = setup.dynamics.acceleration(0, state);
    setup.dynamics.multiply_by_inertia(residual);
    const Probes              points = structure.locate(positions, "Points");
    const std::vector<double> errors =
      nearest_forces(points, points.read(residual.begin()), 1e-4);
    Reactions::Forces correction;
    for (std::size_t p = 0; p < names.size(); ++p)
      correction[names[p]] -= setup.equation.density * errors[p];
    return correction;
  }

  // A reaction is the force that would move the support with the plate held still, less
  // nearly all of that.
  void
  warn_about_slow_supports(const Setup              &setup,
                           const Reactions          &reactions,
                           const double              time,
                           const std::uint64_t       n_steps,
                           const Result             &result,
                           std::vector<std::string> &warnings)
  {
    double if_held = size_of(reactions.of_supports(time, 0));
    if (const auto peak = result.largest.find("u"); peak != result.largest.end())
      if_held = std::max(
        if_held, size_of(reactions.of_supports(peak->second.time.value_or(time), 0)));
    const double round_off =
      std::numeric_limits<double>::epsilon() * if_held * std::sqrt(n_steps);

    // The true error may be a few times as large. Forces that have died away are judged
    // by what they were.
    if (round_off >
        5e-3 * std::max(size_of(result.reactions), force_at_peak(setup, result)))
      warnings.push_back(
        concat("the supports move far but hardly bend the ",
               setup.space.dim == 1 ? "beam" : "plate",
               ", so round-off may change the reactions by about ",
               std::setprecision(1),
               round_off,
               ", and the stresses near them too. Use fewer cells or a lower degree",
               n_steps > 1 ? ", or Time/Method = implicit." : "."));
  }
} // namespace ledg::internal
