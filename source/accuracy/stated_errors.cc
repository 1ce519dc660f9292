#include "accuracy/stated_errors.h"

#include "accuracy/missed_layers.h"
#include "accuracy/moving_forces.h"
#include "accuracy/second_solve.h"
#include "accuracy/target.h"
#include "accuracy/unseen_errors.h"
#include "base/stop_signals.h"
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

    std::string
    share_text(const double share)
    {
      return share < 0.5 ? percent(share) : "over 50%";
    }

    /// What the error with this number is of.
    std::string
    subject_of(const Result &result, const std::size_t i)
    {
      return !result.frequencies.empty() ?
               concat("mode ", i + 1) :
             !result.buckling_factors.empty() ?
               concat("buckling shape ", i + 1) :
             !result.response.empty() ?
               concat("the response at ", result.response[i].hertz, " Hz") :
             result.steps ? "the motion" :
                            "this load";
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
      for (const Singularity &place : problem.singularities())
        if (place.exponent < strong_singularity)
          return "Set Discretization/Accuracy = 1e-3, which refines towards " +
                 place.cause + " at " + position_text(place.position, 2) +
                 ". The moments grow without bound there, so that finer cells everywhere "
                 "gain little.";
      return concat("Set Discretization/Accuracy = 1e-3, or use more cells",
                    problem.settings.is_modal ? ", more modes" : "",
                    " or a higher Discretization/Degree.",
                    problem.settings.is_transient() && !problem.settings.is_modal ?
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
      const auto    worst  = std::max_element(errors.each.begin(), errors.each.end());
      const Result &result = run.result;
      warnings.push_back(concat(result.modes ? "the mesh or the modes are" :
                                result.steps ? "the mesh or the steps are" :
                                               "the mesh is",
                                " too coarse for ",
                                subject_of(result, first - errors.each.begin()),
                                ": the error may be ",
                                share_text(*first),
                                worst == first ?
                                  "" :
                                  concat(", and for ",
                                         subject_of(result, worst - errors.each.begin()),
                                         ' ',
                                         share_text(*worst)),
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
                                           errors.of_stress());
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

    /// A rough check may be no better than the run, and then agrees with it here and
    /// there by chance. So no probe's u or largest value counts as closer than the whole
    /// field. The largest stress may come at a frequency that is quiet in u.
    void
    spread_error(const Errors &errors, Result &result)
    {
      for (auto &[name, uncertainty] : result.uncertainty.largest)
        uncertainty = std::max(uncertainty,
                               (name == "u" ? errors.of_largest_u : errors.relative) *
                                 std::abs(result.largest.at(name).value));
      if (const auto u = result.largest.find("u"); u != result.largest.end())
        for (double &uncertainty : result.uncertainty.probes)
          uncertainty =
            std::max(uncertainty, errors.of_largest_u * std::abs(u->second.value));
    }

    /// Names what a rough @p check is blind to.
    void
    warn_about_rough_check(const Solution &run,
                           const CheckRun &check,
                           const Errors   &errors,
                           Warnings       &warnings)
    {
      const DiscreteProblem &problem = *run.problem;
      const auto             strong  = std::find_if(
        problem.singularities().begin(),
        problem.singularities().end(),
        [](const Singularity &place) { return place.exponent < strong_singularity; });
      if (strong != problem.singularities().end())
        warnings.push_back("the check is rough, and cannot see the error from " +
                           strong->cause + " at " + position_text(strong->position, 2) +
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

    /// Gives a resumed run the readings of an unbroken one, but for its own last. Returns
    /// false if that is too dear.
    bool
    repeat_history(Solution &run, const TrialMaker &make_trial)
    {
      const CheckRun whole = check_against(
        {run.problem->discretization}, make_trial, allowance_for_check(run));
      if (!whole.solution)
        return false;
      Reading last = run.observations.readings.back();
      // The resumed part may have had its peak elsewhere.
      last.near_peak   = whole.solution->observations.readings.back().near_peak;
      run.observations = whole.solution->observations;
      run.observations.readings.back() = last;
      run.work                         = whole.solution->work;
      return true;
    }

    /// Whether the @p check of a trial serves the @p run that repeats it. Round-off could
    /// lead that to another of two equal peaks.
    bool
    fits(const CheckRun &check, const Solution &run)
    {
      return !check.solution || check.solution->observations.sampling.near_peak ==
                                  run.observations.sampling.near_peak;
    }

    /// The best that is cheap enough. What a try has spent in vain, the next one lacks.
    CheckRun
    find_check(const Solution   &run,
               const Choice     &choice,
               const TrialMaker &make_trial,
               Warnings         &warnings)
    {
      const double end   = work_done() + allowance_for_check(run);
      CheckRun     check = choice.check && fits(*choice.check, run) ?
                             *choice.check :
                             check_in_richer_space(run, make_trial, end - work_done());
      if (check.failure && !check.failure->is_over_budget)
        warnings.push_back("the errors are rough, and the results in doubt, for the "
                           "problem fails on a finer mesh: " +
                           check.failure->message);
      if (!check.solution && run.problem->space.degree > 1)
        check = check_in_richer_space(run, make_trial, end - work_done(), 1);
      if (check.solution)
        return check;

      // A run must have some figure, whatever its Work limit.
      check          = check_against(poorer_space(run),
                            make_trial,
                            std::max(allowance_for_check(run), usual_allowance(run)));
      check.is_rough = true;
      return check;
    }
  } // namespace

  void
  state_errors(Solution         &run,
               const Choice     &choice,
               const bool        resumed,
               const TrialMaker &make_trial,
               Warnings         &warnings)
  {
    const Settings &settings = run.problem->settings;
    CheckRun        check;
    try
      {
        const bool has_whole_history = !resumed || repeat_history(run, make_trial);
        check                        = find_check(run, choice, make_trial, warnings);
        check.is_rough |= !has_whole_history;
      }
    catch (const Stopped &)
      {
        check.failure = {false, "it was stopped by a signal"};
      }
    if (!check.solution)
      return warnings.push_back("the errors are unknown, for their check failed: " +
                                check.failure->message);

    const Errors errors    = compare(run, *check.solution);
    Result      &result    = run.result;
    result.estimated_error = errors.relative;
    if (!result.steps)
      result.estimated_errors = errors.each;
    result.uncertainty      = errors.uncertainty;
    result.errors_are_rough = check.is_rough;
    if (check.is_rough)
      spread_error(errors, result);

    warn_about_geometry(settings, errors, warnings);
    warn_about_target(run,
                      errors,
                      check.is_rough,
                      resumed ? "A resumed run keeps its mesh." : choice.obstacle,
                      warnings);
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
