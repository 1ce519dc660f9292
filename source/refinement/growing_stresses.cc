#include "refinement/growing_stresses.h"

#include "accuracy/layers.h"
#include "accuracy/refinement_plan.h"
#include "accuracy/second_solve.h"
#include "base/text.h"
#include "refinement/candidates.h"
#include "refinement/first_mesh.h"

namespace ledg::internal
{
  namespace
  {
    constexpr unsigned int trial_degree = 4;

    /// With fewer halvings, higher powers of r hide a logarithm. With more, round-off
    /// looks like growth.
    constexpr unsigned int n_levels = 8;

    /// The values are read on rays, at four radii. The last lies just outside the
    /// smallest cell.
    constexpr unsigned int n_rays      = 16;
    constexpr unsigned int n_radii     = 4;
    constexpr double       last_radius = 1.4 / (1U << n_levels);

    /// Beyond a Layer, u is that of a membrane, which has other exponents. The rays lie
    /// within it if they start from a cell of at most so many widths.
    constexpr double most_widths = 4;

    /// A logarithm has λ = 2, and is measured to within this.
    constexpr double bounded_exponent = 2.03;

    /// Changes below this share of a tensor's root mean square are the mesh's own errors.
    constexpr double least_change = 2e-3;

    /// One power of r changes alike between any two radii. Round-off does not.
    constexpr double least_correlation = 0.99;

    /// The corners' exponents are the same for any motion, so a few long steps serve, or
    /// a slow vibration.
    constexpr unsigned int n_trial_steps = 16;
    constexpr double       slowdown      = 0.01;

    /// Leaves of the settings only what the exponents depend on.
    void
    make_cheap(Settings &settings)
    {
      settings.mesh.refinements = 0;
      settings.stabilization.reset();
      settings.quadrature_points.reset();
      settings.projection = Settings::Projection::l2;
      settings.n_modes    = std::clamp(settings.n_modes, 4U, 6U);
      settings.n_samples = settings.n_frames = 0;
      settings.is_modal                      = false;
      settings.method                        = "implicit";
      fix_step_count(n_trial_steps, settings);
      settings.sweeps        = false;
      settings.damping_ratio = {};
      if (!settings.frequencies.empty())
        settings.frequencies = {slowdown * *std::max_element(settings.frequencies.begin(),
                                                             settings.frequencies.end())};
    }

    /// By candidate, ray and radius.
    std::vector<Position>
    points_on_rays(const std::vector<Candidate> &candidates)
    {
      std::vector<Position> points;
      for (const Candidate &candidate : candidates)
        for (unsigned int ray = 0; ray < n_rays; ++ray)
          for (unsigned int k = n_radii; k-- > 0;)
            {
              // No ray runs along an axis or a diagonal.
              const std::complex<double> offset = std::polar(
                std::ldexp(last_radius * candidate.cell_size, static_cast<int>(k)),
                2 * M_PI * (ray + 0.4) / n_rays);
              points.push_back({{candidate.position[0] + offset.real(),
                                 candidate.position[1] + offset.imag()}});
            }
      return points;
    }

    /// Solves the @p coarse trial of a @p variant with ever smaller cells towards the
    /// candidates, and reads it along their rays. The candidates' sizes shrink to fit a
    /// @p layer_width.
    Solution
    solve_towards(std::vector<Candidate> &candidates,
                  const double            layer_width,
                  const DiscreteProblem  &coarse,
                  Variant                 variant,
                  const TrialMaker       &make_trial)
    {
      RefinementPlan plan(coarse.space);
      for (Candidate &candidate : candidates)
        {
          unsigned int levels = n_levels;
          for (; candidate.cell_size > most_widths * layer_width;
               candidate.cell_size /= 2)
            ++levels;
          plan.add_point(candidate.position, levels);
        }
      plan.add_to(variant.discretization);

      Sampling &sampling = variant.sampling.emplace();
      sampling.near      = points_on_rays(candidates);
      if (coarse.settings.is_transient())
        for (const unsigned int step : {n_trial_steps / 3, 2 * n_trial_steps / 3 + 1})
          sampling.instants.push_back(coarse.settings.end_time * step / n_trial_steps);
      return make_trial(variant).solve();
    }

    /// How a value changes from each radius to the next, inwards.
    using Changes = std::array<std::complex<double>, n_radii - 1>;

    /// For the ray whose points start at @p first. Outside the mesh, all values read 0.
    bool
    leaves_mesh(const Reading &reading, const std::size_t first)
    {
      for (std::size_t point = first; point < first + n_radii; ++point)
        if (std::all_of(reading.near_probes.begin(),
                        reading.near_probes.end(),
                        [&](const auto &named) { return named.second[point] == 0.; }))
          return true;
      return false;
    }

    /// Of the components of one @p tensor, on the rays of a candidate.
    std::vector<Changes>
    changes_at(const Observations &seen,
               const std::size_t   candidate,
               const Quantity      tensor)
    {
      std::vector<Changes> changes;
      for (const Reading &reading : seen.readings)
        for (const auto &[name, values] : reading.near_probes)
          for (unsigned int ray = 0; ray < n_rays && quantity_of(name) == tensor; ++ray)
            {
              const std::size_t first = (candidate * n_rays + ray) * n_radii;
              if (leaves_mesh(reading, first))
                continue;
              Changes &on_ray = changes.emplace_back();
              for (unsigned int k = 0; k + 1 < n_radii; ++k)
                on_ray[k] = values[first + k + 1] - values[first + k];
            }
      return changes;
    }

    /// Each halving of r multiplies the change by 2^(2 - λ).
    double
    exponent_for(const double per_halving)
    {
      return std::max(2 - std::log2(per_halving), Singularity::least_exponent);
    }

    /// The λ of the @p changes as they are, or infinity if they are below @p noise.
    double
    leading_exponent(const std::vector<Changes> &changes, const double noise)
    {
      double outer = 0;
      double inner = 0;
      for (const Changes &on_ray : changes)
        {
          outer += std::norm(on_ray.front());
          inner += std::norm(on_ray.back());
        }
      return std::sqrt(inner) > noise ?
               exponent_for(std::pow(inner / outer, 0.5 / (n_radii - 2))) :
               HUGE_VAL;
    }

    /// A smooth field's changes halve with r, and may hide a weak logarithm. This is the
    /// λ of what is left without them, or infinity unless that is one power of r.
    double
    hidden_exponent(const std::vector<Changes> &changes, const double noise)
    {
      double outer   = 0;
      double inner   = 0;
      double product = 0;
      for (const auto &[first, second, third] : changes)
        {
          const std::complex<double> outer_rest = 2. * second - first;
          const std::complex<double> inner_rest = 2. * third - second;
          outer += std::norm(outer_rest);
          inner += std::norm(inner_rest);
          product += std::real(std::conj(outer_rest) * inner_rest);
        }
      return std::sqrt(inner) > noise &&
                 product > least_correlation * std::sqrt(outer * inner) ?
               exponent_for(product / outer) :
               HUGE_VAL;
    }

    /// The least λ of any tensor at a candidate.
    double
    exponent_at(const Observations &seen, const std::size_t candidate)
    {
      double least = HUGE_VAL;
      for (const Quantity tensor :
           {Quantity::moment, Quantity::membrane_force, Quantity::laplacian})
        if (const auto size = seen.sizes.find(tensor); size != seen.sizes.end())
          {
            const std::vector<Changes> changes = changes_at(seen, candidate, tensor);
            const double               noise   = least_change * size->second;
            least                              = std::min(
              {least, leading_exponent(changes, noise), hidden_exponent(changes, noise)});
          }
      return least;
    }

    /// How far the limits of Mxx + Myy on a candidate's rays lie apart, as judged from
    /// the radius @p k and the next. Those two cancel a smooth field's slope.
    double
    spread_of_limits(const Reading     &reading,
                     const std::size_t  candidate,
                     const unsigned int k)
    {
      const auto sum_at = [&](const std::size_t point) {
        return reading.near_probes.at("Mxx")[point] +
               reading.near_probes.at("Myy")[point];
      };
      std::vector<std::complex<double>> limits;
      for (unsigned int ray = 0; ray < n_rays; ++ray)
        if (const std::size_t first = (candidate * n_rays + ray) * n_radii;
            !leaves_mesh(reading, first))
          limits.push_back(2. * sum_at(first + k + 1) - sum_at(first + k));
      double spread = 0;
      for (const std::complex<double> &a : limits)
        for (const std::complex<double> &b : limits)
          spread = std::max(spread, std::abs(a - b));
      return spread;
    }

    /// Whether that spread stays as r shrinks. The shear force then goes as 1/r.
    bool
    jumps_at(const Observations &seen, const std::size_t candidate)
    {
      // Of the moments' size. Beside a logarithm, the mesh's own errors reach half of
      // this, and at the last radius more.
      constexpr double least_jump = 0.01;
      // A smooth field's spread falls to a quarter. This takes in λ up to 2.15, at which
      // the reactions settle too slowly for the check.
      constexpr double kept_share = 0.9;

      const auto stays = [&](const Reading &reading) {
        return reading.near_probes.count("Myy") > 0 &&
               spread_of_limits(reading, candidate, 1) >
                 std::max(least_jump * seen.sizes.at(Quantity::moment),
                          kept_share * spread_of_limits(reading, candidate, 0));
      };
      return std::any_of(seen.readings.begin(), seen.readings.end(), stays);
    }
  } // namespace

  StressBreaks
  find_growing_stresses(const Settings           &settings,
                        const Discretization     &chosen,
                        const TrialMaker         &make_trial,
                        const double              work,
                        std::vector<std::string> &warnings)
  {
    if (!may_have_candidates(settings))
      return {};
    // The file's own cells may not follow its jumps.
    Variant variant{{}, make_cheap};
    variant.discretization.degree            = trial_degree;
    variant.discretization.follows_curvature = chosen.follows_curvature;
    if (settings.mesh.shape == MeshDescription::Shape::box)
      variant.discretization.grid_lines = grid_lines_for(settings);

    std::vector<Candidate>       candidates;
    StressBreaks                 found;
    const std::optional<Failure> failure = attempt(work, [&] {
      const std::shared_ptr<const DiscreteProblem> coarse = make_trial(variant).problem;
      candidates                                          = find_candidates(*coarse);
      if (candidates.empty())
        return;

      // Only a solution tells the tension.
      Solution solution =
        solve_towards(candidates, HUGE_VAL, *coarse, variant, make_trial);
      const double width = least_layer_width(solution);
      if (std::any_of(
            candidates.begin(), candidates.end(), [&](const Candidate &candidate) {
              return candidate.cell_size > most_widths * width;
            }))
        solution = solve_towards(candidates, width, *coarse, variant, make_trial);

      for (std::size_t i = 0; i < candidates.size(); ++i)
        {
          const auto &[position, cell_size, cause] = candidates[i];
          if (const double exponent = exponent_at(solution.observations, i);
              exponent < bounded_exponent)
            found.unbounded.push_back({position, std::min(exponent, 2.), cause});
          if (jumps_at(solution.observations, i))
            found.jumps.push_back({position, 2, cause});
        }
    });

    if (!failure || !settings.has_loads())
      return found;
    const std::string places =
      candidates.empty() ?
        "corners or jumps" :
        concat(candidates[0].cause,
               " at ",
               position_text(candidates[0].position, 2),
               candidates.size() > 1 ? ", or at other such points" : "");
    warnings.push_back("the stress may grow without bound at " + places +
                       ". A trial could not tell: " + failure->message);
    return found;
  }
} // namespace ledg::internal
