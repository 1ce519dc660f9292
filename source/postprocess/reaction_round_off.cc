#include "postprocess/reaction_round_off.h"

#include "base/text.h"
#include "model/stiff_points.h"
#include "postprocess/peaks.h"
#include "space/nodal_values.h"

#include <iomanip>

namespace ledg::internal
{
  namespace
  {
    constexpr double epsilon = std::numeric_limits<double>::epsilon();

    double
    size_of(const NamedForces &forces)
    {
      double sum = 0;
      for (const auto &[name, force] : forces)
        sum += std::abs(force);
      return sum;
    }

    /// About the least force that can have caused the run's largest stress or moment.
    double
    force_at_peak(const Structure &structure, const Result &result)
    {
      const std::optional<std::string> name = stress_name(result);
      if (!name)
        return 0;

      double section_modulus = 1;
      if (const auto &section = structure.material.section)
        {
          const NodalValues nodal(structure.space);
          const double      thickness = nodal.range(section->thickness)[0];
          section_modulus = nodal.range(section->width)[0] * thickness * thickness / 6;
        }
      return result.largest.at(*name).value * section_modulus * structure.space.volume /
             std::pow(structure.space.diameter, 2);
    }
  } // namespace

  // A reaction is the force that would move the support with the plate held still, less
  // nearly all of that.
  double
  round_off_of_supports(const Reactions &reactions, const double time)
  {
    return epsilon * size_of(reactions.of_supports(time, 0));
  }

  std::string
  round_off_warning(const unsigned int dim, const double round_off)
  {
    return concat(
      "the ",
      dim == 1 ? "beam" : "plate",
      " moves far but hardly bends, so round-off may change the reactions by about ",
      std::setprecision(1),
      round_off,
      ", and the stresses near them too. Use fewer cells or a lower degree");
  }

  void
  warn_about_round_off(const Reactions          &reactions,
                       const double              time,
                       const Field              &u,
                       const std::uint64_t       n_steps,
                       const Result             &result,
                       std::vector<std::string> &warnings)
  {
    double round_off =
      std::max(round_off_of_supports(reactions, time),
               epsilon * StiffPoints(reactions.structure).size_of_terms(u));
    if (const auto peak = result.largest.find("u"); peak != result.largest.end())
      round_off = std::max(
        round_off, round_off_of_supports(reactions, peak->second.time.value_or(time)));
    round_off *= std::sqrt(n_steps);

    // Forces that have died away are judged by what they were.
    if (round_off >
        tolerable_round_off *
          std::max(size_of(result.reactions), force_at_peak(reactions.structure, result)))
      warnings.push_back(round_off_warning(reactions.structure.space.dim, round_off) +
                         (n_steps > 1 ? ", or Time/Method = implicit." : "."));
  }
} // namespace ledg::internal
