#include "accuracy/error_warnings.h"

#include "accuracy/missed_layers.h"
#include "accuracy/moving_forces.h"
#include "accuracy/target.h"
#include "accuracy/unseen_errors.h"
#include "base/text.h"
#include "postprocess/peaks.h"
#include "postprocess/singularities.h"

namespace ledg::internal
{
  namespace
  {
    using Warnings = std::vector<std::string>;

    /// Below this λ, a singularity hides most of the error from a rough check.
    constexpr double strong_singularity = 1.7;

    /// The first of those, like "a corner of 270° at (0, 0)".
    std::optional<std::string>
    strong_singularity_of(const DiscreteProblem &problem)
    {
      for (const Singularity &place : problem.singularities())
        if (place.exponent < strong_singularity)
          return place.cause + " at " + position_text(place.position, 2);
      return std::nullopt;
    }

    std::string
    share_text(const double share)
    {
      return share < 0.5 ? percent(share) : "over 50%";
    }

    /// What the error with this number is of.
    std::string
    subject_of(const Result &result, const std::size_t i)
    {
      if (!result.frequencies.empty())
        return concat("mode ", i + 1);
      if (!result.buckling_factors.empty())
        return concat("buckling shape ", i + 1);
      if (!result.response.empty())
        return concat("the response at ", result.response[i].hertz, " Hz");
      return result.steps ? "the motion" : "this load";
    }

    const char *
    culprits_of(const Result &result)
    {
      if (result.modes)
        return "the mesh or the modes are";
      return result.steps ? "the mesh or the steps are" : "the mesh is";
    }
    std::string
    remedy_for(const DiscreteProblem &problem, const Errors &errors)
    {
      if (problem.structure.has_own_mesh)
        return "Use more cells, or a higher Discretization/Degree.";
      if (problem.settings.accuracy)
        return Target(problem.settings).excess(errors) > 1 ?
                 "Discretization/Accuracy was not reached." :
                 "Ask for a smaller Discretization/Accuracy.";
      if (const std::optional<std::string> place = strong_singularity_of(problem))
        return "Set Discretization/Accuracy = 1e-3, which refines towards " + *place +
               ". The moments grow without bound there, so that finer cells everywhere "
               "gain little.";
      return concat("Set Discretization/Accuracy = 1e-3, or use more cells",
                    problem.settings.is_modal ? ", more modes" : "",
                    " or a higher Discretization/Degree.",
                    problem.settings.steps_on_mesh() ?
                      " Time/Method = modal may be far cheaper." :
                      "");
    }

    void
    warn_about_u(const Solution &run, const Errors &errors, Warnings &warnings)
    {
      const auto is_large = [&](const double error) {
        return error - errors.of_geometry > large_error;
      };
      const auto first = std::find_if(errors.each.begin(), errors.each.end(), is_large);
      if (first == errors.each.end() || run.problem->settings.accuracy)
        return;
      const auto    worst   = std::max_element(errors.each.begin(), errors.each.end());
      const Result &result  = run.result;
      const auto    subject = [&](const auto error) {
        return subject_of(result, error - errors.each.begin());
      };
      const std::string of_worst =
        worst == first ? "" :
                         concat(", and for ", subject(worst), ' ', share_text(*worst));
      warnings.push_back(concat(culprits_of(result),
                                " too coarse for ",
                                subject(first),
                                ": the error may be ",
                                share_text(*first),
                                of_worst,
                                result.errors_are_rough ? ", by a rough check. " : ". ",
                                remedy_for(*run.problem, errors)));
    }

    void
    warn_about_shares(const Solution                                 &run,
                      const Errors                                   &errors,
                      const std::vector<Errors::RelativeUncertainty> &shares,
                      const std::string                              &kind,
                      Warnings                                       &warnings)
    {
      const auto worst =
        std::max_element(shares.begin(), shares.end(), [](const auto &a, const auto &b) {
          return a.share < b.share;
        });
      if (worst != shares.end() && worst->share > large_uncertainty)
        warnings.push_back(
          concat(kind,
                 " are uncertain: ",
                 worst->subject,
                 " may be off by ",
                 share_text(worst->share),
                 " of ",
                 kind,
                 "' size",
                 run.result.errors_are_rough ? ", by a rough check. " : ". ",
                 remedy_for(*run.problem, errors),
                 run.result.steps ? " Sudden loads and kinks set all modes ringing, "
                                    "unless something damps them." :
                                    ""));
    }

    /// Polynomials overshoot a jump alike on cells of any size, so the check cannot see
    /// it.
    void
    warn_about_jumps(const Solution &run, const Solution &check, Warnings &warnings)
    {
      const DiscreteProblem           &problem = *run.problem;
      const std::optional<std::string> name    = stress_name(run.result);
      for (const Singularity &jump : problem.postprocessor.stress_breaks.jumps)
        {
          const auto peaks_there = [&](const Result &result) {
            return name && result.largest.count(*name) > 0 &&
                   distance(place_of(result.largest.at(*name)), jump.position) <
                     Peaks::excluded_share * problem.space.diameter;
          };
          const auto lies_there = [&](const Position &probe) {
            return name && is_singular(probe, {jump}, problem.space);
          };
          const std::vector<Position> &probes = problem.postprocessor.probes.points;
          if (peaks_there(run.result) || peaks_there(check.result) ||
              std::any_of(probes.begin(), probes.end(), lies_there))
            return warnings.push_back(concat(
              "the stresses are uncertain: they jump at ",
              position_text(jump.position, 2),
              ", through ",
              jump.cause,
              ". Cells of any size overshoot that, by more than is stated. Make the data "
              "smoother, or put probes a little way off."));
        }
    }

    /// No finer mesh helps a reaction that has no limit, so those get a warning of their
    /// own.
    void
    warn_about_forces(const Solution &run, const Errors &errors, Warnings &warnings)
    {
      std::vector<Errors::RelativeUncertainty> shares = errors.of_forces;
      std::set<std::string>                    names;
      const DiscreteProblem                   &problem = *run.problem;
      const std::vector<Corner>                corners =
        corners_of_unbounded_force(problem.space,
                                   problem.structure.supports,
                                   problem.singularities(),
                                   problem.discretization.moment_jumps);
      for (const Corner &corner : corners)
        for (const unsigned int edge : corner.edges)
          names.insert(run.problem->space.mesh.edge(edge).names[0]);
      for (Errors::RelativeUncertainty &force : shares)
        for (const std::string &name : names)
          if (force.subject == reaction_text(name))
            force.share = 0;
      warn_about_shares(run, errors, shares, "the forces", warnings);

      if (!corners.empty() && !shares.empty())
        warnings.push_back(
          concat("the forces are uncertain: the reactions of the edges ",
                 abridged(join({names.begin(), names.end()})),
                 " may settle slowly or never as the cells shrink, through ",
                 corner_text(corners[0]),
                 " at ",
                 position_text(corners[0].position, 2),
                 corners.size() > 1 ? " and other such corners" : "",
                 ". Only their sum can be trusted."));
    }

    std::string
    probes_text(const std::set<std::size_t> &probes)
    {
      std::vector<std::string> names;
      names.reserve(probes.size());
      for (const std::size_t probe : probes)
        names.push_back(concat("probe ", probe));
      return abridged(join(names));
    }

    void
    warn_about_blurred_probes(const Solution &run,
                              const CheckRun &check,
                              Warnings       &warnings)
    {
      const auto warn =
        [&](const std::set<std::size_t> &probes, const char *cause, const char *remedy) {
          if (!probes.empty())
            warnings.push_back(
              concat("the forces are uncertain: ",
                     probes_text(probes),
                     probes.size() > 1 ? " each share" : " shares",
                     " a cell with ",
                     cause,
                     ", and the jump of the shear force there is blurred. Qx and Mxx may "
                     "be off by more than is stated. ",
                     remedy));
        };
      const BlurredProbes blurred =
        probes_at_blurred_jumps(*run.problem, check.halves_cells);
      warn(blurred.too_near,
           "a point",
           "Move the probe, or let two cells meet at the point.");
      warn(blurred.damped, "a point", "Use the alternating or central flux.");
      warn(blurred.beside_moving,
           "a moving force at the end time",
           "Move the probe, or end the run at another time.");
    }

    void
    warn_about_paths(const Solution &run, Warnings &warnings)
    {
      if (const std::set<std::size_t> probes = probes_on_paths(*run.problem);
          !probes.empty())
        warnings.push_back(concat(
          "the stresses are uncertain: a moving force passes within a cell of ",
          probes_text(probes),
          ". The moments under a force are unbounded, so while it passes, a probe's may "
          "be off by more than is stated. Keep probes a cell or more from its path."));
    }

    void
    warn_about_target(const Solution    &run,
                      const Errors      &errors,
                      const bool         is_rough,
                      const std::string &obstacle,
                      Warnings          &warnings)
    {
      const Settings &settings = run.problem->settings;
      const Target    target(settings);
      if (!settings.accuracy)
        return;
      if (target.excess(errors) <= 1)
        {
          if (is_rough)
            warnings.push_back(settings.places.at("Discretization/Accuracy") +
                               " is met only by a rough check. " + obstacle);
          else if (const auto [of_u, of_stress] = run.observations.peak_tolerances;
                   of_u > target.relative ||
                   of_stress > Target::stress_factor * target.relative)
            warnings.push_back(
              concat(settings.places.at("Discretization/Accuracy"),
                     " is met, but a modal run seeks its largest values only to ",
                     std::setprecision(2),
                     std::max(of_u, of_stress),
                     '.'));
          return;
        }
      const std::string reached = target.excess_of_u(errors) > 1 ?
                                    concat(std::setprecision(2),
                                           " is not met: the refinement reached ",
                                           errors.relative) :
                                    concat(std::setprecision(2),
                                           " is met, but the stresses are not within ",
                                           Target::stress_factor * target.relative,
                                           ": the refinement reached ",
                                           errors.largest_stress_share());
      warnings.push_back(settings.places.at("Discretization/Accuracy") + reached + ". " +
                         obstacle);
    }

    void
    warn_about_geometry(const Settings &settings,
                        const Errors   &errors,
                        Warnings       &warnings)
    {
      if (errors.of_geometry > std::min(1e-3, Target(settings).relative))
        warnings.push_back(
          concat(settings.places.at("Mesh/File"),
                 ": its curved sides only come near the true geometry, "
                 "which may leave an error of ",
                 percent(errors.of_geometry),
                 " however they are refined. ",
                 settings.mesh.file.is_drawing() ?
                   "Give the drawing smaller cells along its curves." :
                   "Use the drawing itself, or a finer mesh or one of higher order."));
    }

    /// Names what a rough @p check is blind to.
    void
    warn_about_rough_check(const Solution &run,
                           const CheckRun &check,
                           const Errors   &errors,
                           Warnings       &warnings)
    {
      const DiscreteProblem &problem = *run.problem;
      if (const std::optional<std::string> place = strong_singularity_of(problem))
        warnings.push_back("the check is rough, and cannot see the error from " + *place +
                           ". Results may be off by several percent. " +
                           remedy_for(problem, errors));
      if (!check.halves_cells && stress_name(run.result) && has_narrow_data(problem))
        warnings.push_back(
          "the check is rough, and cannot see the stresses at data that jump or peak "
          "within a cell. They may be far larger than stated. " +
          remedy_for(problem, errors));
      if (const MissedLayers layers(run); !check.sees_layers && !layers.empty())
        warnings.push_back(layers.warning());
    }

  } // namespace

  void
  warn_about_errors(const Solution    &run,
                    const CheckRun    &check,
                    const Errors      &errors,
                    const std::string &obstacle,
                    Warnings          &warnings)
  {
    warn_about_geometry(run.problem->settings, errors, warnings);
    warn_about_target(run, errors, check.is_rough, obstacle, warnings);
    warn_about_u(run, errors, warnings);
    warn_about_shares(run, errors, errors.of_stresses, "the stresses", warnings);
    warn_about_jumps(run, *check.solution, warnings);
    warn_about_paths(run, warnings);
    warn_about_forces(run, errors, warnings);
    warn_about_blurred_probes(run, check, warnings);
    if (check.is_rough)
      warn_about_rough_check(run, check, errors, warnings);
  }
} // namespace ledg::internal
