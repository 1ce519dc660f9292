#include "analyses/reaction_round_off.h"

#include "analyses/stiff_points.h"
#include "base/text.h"
#include "space/nodal_values.h"

#include <iomanip>

namespace ledg::internal
{
  namespace
  {
    /// A run warns above this share of the forces. The true error may be a few times the
    /// estimate.
    constexpr double tolerable = 5e-3;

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
      const std::string name = setup.resultants.intensity_name();
      auto              peak = result.largest.find(name);
      if (peak == result.largest.end())
        peak = result.largest.find(name + "_elsewhere");
      if (peak == result.largest.end())
        return 0;

      double section_modulus = 1;
      if (const auto &section = setup.fabric.section)
        {
          const NodalValues nodal(setup.space);
          const double      thickness = nodal.range((*section)[0])[0];
          section_modulus = nodal.range((*section)[1])[0] * thickness * thickness / 6;
        }
      return peak->second.value * section_modulus * setup.space.volume /
             std::pow(setup.space.diameter, 2);
    }
  } // namespace

  // A reaction is the force that would move the support with the plate held still, less
  // nearly all of that.
  void
  warn_about_round_off(const Setup              &setup,
                       const Reactions          &reactions,
                       const double              time,
                       const Field              &u,
                       const std::uint64_t       n_steps,
                       const Result             &result,
                       std::vector<std::string> &warnings)
  {
    double if_held = std::max(size_of(reactions.of_supports(time, 0)),
                              StiffPoints(setup.structure).size_of_terms(u));
    if (const auto peak = result.largest.find("u"); peak != result.largest.end())
      if_held = std::max(
        if_held, size_of(reactions.of_supports(peak->second.time.value_or(time), 0)));
    const double round_off =
      std::numeric_limits<double>::epsilon() * if_held * std::sqrt(n_steps);

    // Forces that have died away are judged by what they were.
    if (round_off >
        tolerable * std::max(size_of(result.reactions), force_at_peak(setup, result)))
      warnings.push_back(concat(
        "the ",
        setup.space.dim == 1 ? "beam" : "plate",
        " moves far but hardly bends, so round-off may change the reactions by about ",
        std::setprecision(1),
        round_off,
        ", and the stresses near them too. Use fewer cells or a lower degree",
        n_steps > 1 ? ", or Time/Method = implicit." : "."));
  }
} // namespace ledg::internal
