#include "postprocess/postprocessor.h"

#include "postprocess/edge_breaks.h"
#include "postprocess/singularities.h"

namespace ledg::internal
{
  namespace
  {
    /// Eigenvectors have no size, and so no membrane forces to go with their moments.
    bool
    reports_membrane_forces(const Settings &settings, const Structure &structure)
    {
      return (structure.prestress.exists() || settings.equation.is_von_karman) &&
             settings.analysis != Settings::Analysis::buckling &&
             settings.analysis != Settings::Analysis::modes;
    }

    StressBreaks
    stress_breaks_of(const Settings                 &settings,
                     const Structure                &structure,
                     const std::vector<Singularity> &known)
    {
      const Space &space = structure.space;
      StressBreaks all{find_singularities(settings, space, structure.supports), {}};
      all.unbounded.insert(all.unbounded.end(), known.begin(), known.end());

      if (space.dim == 2 && !settings.manufactured)
        {
          const auto add = [&](const EdgeItems &items, const EdgeQuantity quantity) {
            add_edge_breaks(
              items, quantity, settings.end_time, space, structure.supports, all);
          };
          for (const auto &[action, quantity] :
               {std::pair(EdgeAction::displacement, EdgeQuantity::displacement),
                {EdgeAction::slope, EdgeQuantity::slope},
                {EdgeAction::moment, EdgeQuantity::moment},
                {EdgeAction::resists_slope, EdgeQuantity::moment}})
            if (settings.has_loads() || !is_load(action))
              add(structure.edges.items_that(action), quantity);
          add(structure.prestress.tractions, EdgeQuantity::traction);
        }

      add_periodic_images(settings, space, all.unbounded);
      add_periodic_images(settings, space, all.jumps);
      return all;
    }
  } // namespace

  Postprocessor::Postprocessor(const Settings                 &settings,
                               const Structure                &structure,
                               const std::vector<Singularity> &known)
    : probes(structure.space,
             positions_of(at_points(structure.space.mesh, settings.probes)),
             settings.places.at("Output/Probes"))
    , resultants(structure.dynamics.bending,
                 reports_membrane_forces(settings, structure),
                 structure.material.section)
    , probes_on_supports(settings, structure.scheme(), structure.edges.motions, probes)
    , stress_breaks(stress_breaks_of(settings, structure, known))
    , has_moving_singularity(structure.space.dim == 2 && settings.has_moving_forces())
  {}

  NamedValues
  Postprocessor::at_probes(const double    time,
                           const Snapshot &snapshot,
                           const Field    *acceleration) const
  {
    NamedValues readings;
    if (probes.points.empty())
      return readings;

    if (acceleration != nullptr)
      {
        readings = {{"velocity", probes.read(snapshot.state().block(field::v).begin())},
                    {"acceleration", probes.read(acceleration->begin())}};
        probes_on_supports.correct(time, 1, readings[0].second);
        probes_on_supports.correct(time, 2, readings[1].second);
      }
    for (auto &quantity : resultants.at(probes, snapshot))
      readings.push_back(std::move(quantity));
    return readings;
  }

  void
  Postprocessor::report_probes(const double    time,
                               const Snapshot &snapshot,
                               const Field    *acceleration,
                               Result         &result) const
  {
    result.probes = probes.read(snapshot.state().block(field::u).begin());
    for (auto &[name, values] : at_probes(time, snapshot, acceleration))
      {
        for (std::size_t p = 0; p < values.size(); ++p)
          if (quantity_of(name) != Quantity::motion &&
              is_singular(probes.points[p], stress_breaks.unbounded, probes.space))
            values[p] = std::nan("");
        result.at_probes[name] = values;
      }
    report_singularities(result);
  }

  void
  Postprocessor::report_singularities(Result &result) const
  {
    if (!resultants.names.empty())
      for (const auto &[x, exponent, cause] : stress_breaks.unbounded)
        result.singularities.push_back({{x[0], x[1]}, cause});
  }

  Peaks
  Postprocessor::peaks_for(std::map<std::string, Peak> &record) const
  {
    return {probes.space,
            resultants,
            record,
            places_of(stress_breaks.unbounded),
            has_moving_singularity};
  }
} // namespace ledg::internal
