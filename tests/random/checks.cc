#include "checks.h"

#include "base/text.h"
#include "draw.h"

#include <deal.II/base/mpi.h>

#include <algorithm>
#include <complex>
#include <numeric>

namespace ledg::internal
{
  namespace
  {
    using Shape = Problem::Shape;

    void
    require(const bool holds, const std::string &what)
    {
      if (!holds)
        throw Violation(what);
    }

    void
    require_near(const double       value,
                 const double       expected,
                 const double       tolerance,
                 const std::string &what)
    {
      require(std::abs(value - expected) <= tolerance,
              concat(std::setprecision(9), what, " is ", value, ", and not ", expected));
    }

    void
    require_same(const Answer &a, const Answer &b, const Tolerances &tolerances)
    {
      if (const std::optional<std::string> found = difference(a, b, tolerances))
        throw Violation(*found);
    }

    /// What the adaptive quadrature leaves of a curved or slanted jump, with room for a
    /// few.
    constexpr double quadrature_error = 3e-4;

    /// For two runs of the same discrete problem. Steps aim at 1e-4, and may be chosen
    /// otherwise.
    Tolerances
    same_mesh(const Problem &problem)
    {
      const double tolerance = problem.analysis == "transient" ? 2e-3 : quadrature_error;
      return {{"frequency", tolerance},
              {"factor", tolerance},
              {"probes", 3 * tolerance},
              {"largest", 5 * tolerance},
              {"stress elsewhere", 5 * tolerance},
              {"reactions", 10 * tolerance},
              {"model error", 0.02}};
    }

    Problem
    without_loads(Problem problem)
    {
      problem.pressure     = {};
      problem.forces       = {};
      problem.moving_force = {};
      problem.shear_forces = problem.moments = problem.slopes = {};
      problem.displacement                                    = 0;
      return problem;
    }

    /// Beyond 0.2% of the forces, round-off is an excuse only if the run says so.
    double
    excused_round_off(const Answer &answer)
    {
      return answer.doubts_reactions() ?
               answer.round_off_at_points :
               std::min(answer.round_off_in_forces, 2e-3 * answer.scales.at("reactions"));
    }

    void
    reactions_balance(const Problem &problem,
                      const Answer  &answer,
                      Dice & /*dice*/,
                      Trial & /*trial*/)
    {
      const Result &result = answer.result;
      const double  load =
        problem.total_load() *
        (problem.analysis == "transient" ? final_load_factor(problem) : 1);
      require_near(result.balance.at("loads"),
                   load,
                   quadrature_error * problem.force_scale * (problem.is_round() ? 10 : 1),
                   "the sum of the loads");

      double sum = result.balance.at("loads") -
                   (problem.analysis == "transient" ? result.balance.at("inertia") : 0);
      for (const auto &[name, force] : result.reactions)
        sum += force;

      require_near(sum,
                   0,
                   1e-4 * answer.scales.at("reactions") + excused_round_off(answer),
                   "the sum of all forces");
    }

    /// Accuracy makes hanging nodes and higher degrees.
    void
    refined(const Problem &given, const Answer & /*answer*/, Dice &dice, Trial &trial)
    {
      Problem problem                             = given;
      problem.extras["Discretization/Accuracy"]   = "1e-3";
      problem.extras["Discretization/Work limit"] = "2";
      reactions_balance(problem, trial.run(problem), dice, trial);
    }

    /// Far below its frequencies, a plate's inertia is nothing.
    void
    harmonic_reactions_balance(const Problem &given,
                               const Answer & /*answer*/,
                               Dice & /*dice*/,
                               Trial &trial)
    {
      Problem problem           = given;
      problem.sweeps            = false;
      problem.frequencies       = {1e-4 * given.frequencies[0]};
      const Answer         slow = trial.run(problem);
      std::complex<double> sum;
      for (const auto &[name, force] : slow.result.response_reactions.at(0))
        sum += force;
      // This tolerance is wide, so only round-off that the run names adds to it.
      const double tolerance = 10 * quadrature_error * slow.scales.at("reactions") +
                               (slow.doubts_reactions() ? slow.round_off_at_points : 0);
      require_near(
        sum.real(), -problem.total_load(), tolerance, "the sum of the reactions");
      require_near(sum.imag(), 0, tolerance, "the sum of the reactions' lagging parts");
    }

    /// At any other frequency, only the run itself knows the inertia.
    void
    harmonic_run_finds_balance(const Problem & /*problem*/,
                               const Answer &answer,
                               Dice & /*dice*/,
                               Trial & /*trial*/)
    {
      require(!answer.doubts_reactions() || answer.has_round_off_for_reactions(),
              join(answer.result.warnings));
    }

    void
    masses_add_up(const Problem &problem,
                  const Answer  &answer,
                  Dice & /*dice*/,
                  Trial & /*trial*/)
    {
      const std::vector<double> &masses = answer.result.effective_masses;
      const double               sum = std::accumulate(masses.begin(), masses.end(), 0.);
      const double               tolerance = 3 * quadrature_error * problem.total_mass();
      require(sum < problem.total_mass() + tolerance,
              concat("the effective masses add up to ", sum));

      const auto holds_u = [](const auto &edge) {
        return edge.second == "clamped" || edge.second == "hinged";
      };
      if (std::none_of(problem.conditions.begin(), problem.conditions.end(), holds_u) &&
          problem.foundation.size == 0 && problem.line == 0 &&
          problem.springs.size() + problem.point_springs.size() +
              problem.supports.size() ==
            0)
        require_near(
          masses[0], problem.total_mass(), tolerance, "the mass of the translation");
    }

    void
    peak_is_largest(const Problem &problem,
                    const Answer  &answer,
                    Dice & /*dice*/,
                    Trial & /*trial*/)
    {
      const double peak = std::abs(answer.result.largest.at("u").value);
      for (std::size_t p = 0; p < problem.probes.size(); ++p)
        for (const double u : answer.history.at(concat("probe_", p)))
          require(std::abs(u) <= peak * (1 + 1e-3),
                  concat("a probe reads ", u, ", above the largest u"));
    }

    void
    rescaled(const Problem &problem, const Answer &answer, Dice &dice, Trial &trial)
    {
      View view;
      view.units = {
        {dice.scale(1e-6, 1e3), dice.scale(1e-6, 1e3), dice.scale(1e-6, 1e3)}};
      require_same(answer, trial.run(problem, view), same_mesh(problem));
    }

    /// The natural frequencies must agree in the other @p view. This is the most that one
    /// of them moves, over its distance from a frequency of the load.
    double
    magnified_shift(Problem problem, const View &view, Trial &trial)
    {
      const std::vector<double> of_load = std::exchange(problem.frequencies, {});
      problem.analysis                  = "modes";
      const Answer plain                = trial.run(problem);
      const Answer turned               = trial.run(problem, view);
      require_same(plain, turned, {{"frequency", quadrature_error}});

      double largest = 0;
      for (std::size_t k = 0; k < plain.result.frequencies.size(); ++k)
        for (const double hertz : of_load)
          {
            const double omega = plain.result.frequencies[k];
            largest            = std::max(largest,
                               std::abs((turned.result.frequencies[k] - omega) /
                                        (2 * M_PI * hertz - omega)));
          }
      return largest;
    }

    /// Only the central flux tells no direction from another.
    void
    mirrored_and_turned(const Problem &given,
                        const Answer  &answer,
                        Dice          &dice,
                        Trial         &trial)
    {
      Problem problem = given;
      problem.flux    = "central";
      View view;
      if (problem.shape == Shape::rectangle && !problem.is_periodic())
        view.angle = dice.chance(0.8) ? dice.between(-M_PI, M_PI) : 0;
      if (problem.shape == Shape::disc)
        view.angle = dice.whole(0, 3) * M_PI / 2;
      view.is_mirrored = view.angle == 0 || dice.chance(0.5);

      // A mode's sign is a matter of chance.
      problem.initial_amplitude = 0;
      const Answer plain = given.flux == "central" && given.initial_amplitude == 0 ?
                             answer :
                             trial.run(problem);
      // Which cells are near a singularity depends on the bounding box.
      Tolerances tolerances = same_mesh(problem);
      if (view.angle != 0 && !problem.is_round())
        tolerances.erase("stress elsewhere");
      // The run says that they are swamped, and the two runs' steps may differ.
      if (plain.has_ringing_cells())
        tolerances.erase("reactions");
      // Oblique jumps in long cells may defeat the quadrature, but then the run says so.
      const Answer turned = trial.run(problem, view);
      if (turned.warns_of("Its integral may be off") &&
          !plain.warns_of("Its integral may be off"))
        throw GivenUp("The turned data are unresolved");
      if (problem.analysis == "harmonic" && !problem.sweeps &&
          difference(plain, turned, tolerances) &&
          magnified_shift(problem, view, trial) > tolerances.at("probes"))
        throw GivenUp("A resonance magnifies the quadrature's error");
      require_same(plain, turned, tolerances);
    }

    void
    reciprocity(const Problem &given,
                const Answer & /*answer*/,
                Dice & /*dice*/,
                Trial &trial)
    {
      std::array<Answer, 2> answers;
      for (const unsigned int k : {0, 1})
        {
          Problem problem           = without_loads(given);
          problem.forces            = {{given.probes[k].place, given.force_scale}};
          problem.probes            = {given.probes[1 - k]};
          problem.initial_amplitude = 0;
          problem.initial_velocity  = {};
          answers[k]                = trial.run(problem);
        }
      require_same(answers[0],
                   answers[1],
                   {{"probes", given.analysis == "transient" ? 1e-3 : 1e-6}});
    }

    /// With one force, and dampers at the other probes, the history has all the powers.
    void
    work_is_energy(const Problem &given,
                   const Answer & /*answer*/,
                   Dice  &dice,
                   Trial &trial)
    {
      Problem problem = without_loads(given);
      problem.forces  = {draw_point(dice, given.force_scale)};
      problem.probes  = problem.forces;
      problem.probes.insert(
        problem.probes.end(), problem.dampers.begin(), problem.dampers.end());
      problem.stiffness_damping = problem.damping_ratio = 0;
      problem.extras.erase("Boundary/Dissipation");
      problem.flux = given.flux == "sommerfeld" ? "central" : given.flux;
      if (problem.analysis == "static")
        {
          const Answer answer = trial.run(problem);
          const double work   = given.force_scale * answer.result.probes[0] / 2;
          return require_near(
            answer.history.at("energy")[0], work, 1e-6 * work, "the energy");
        }

      // A damping of α times the density takes α times twice the kinetic energy.
      const bool is_even = problem.thickening.size == 0 && problem.ballast.size == 0 &&
                           problem.masses.empty() && problem.supports.empty();
      const double alpha       = is_even ? 0.5 / problem.duration : 0;
      problem.damping          = {alpha * problem.density()};
      problem.n_samples        = 300;
      problem.n_steps          = 0;
      problem.initial_velocity = {};
      const auto history       = trial.run(problem).history;

      double                     work    = 0;
      double                     lost    = 0;
      double                     largest = 0;
      const std::vector<double> &times   = history.at("time");
      for (std::size_t i = 0; i < times.size(); ++i)
        {
          const double span =
            (times[std::min(i + 1, times.size() - 1)] - times[i > 0 ? i - 1 : 0]) / 2;
          problem.end_time = times[i];
          work += span * given.force_scale * final_load_factor(problem) *
                  history.at("velocity_0")[i];
          lost += span * 2 * alpha * history.at("kinetic")[i];
          for (std::size_t d = 0; d < problem.dampers.size(); ++d)
            lost += span * problem.dampers[d].size *
                    std::pow(history.at(concat("velocity_", d + 1))[i], 2);
          largest = std::max(largest, history.at("energy")[i]);
        }
      require_near(history.at("energy").back() - history.at("energy").front() + lost,
                   work,
                   5e-3 * (largest + lost),
                   "the energy gained and lost");
    }

    /// Where modes differ, there are more of them.
    void
    methods_agree(const Problem &given, const Answer &answer, Dice &dice, Trial &trial)
    {
      std::array<Problem, 2> problems{{given, given}};
      problems[1].method =
        given.method != "explicit" && given.explicit_work() < 3e6 ? "explicit" :
        given.method != "implicit"                                ? "implicit" :
        given.extras.count("Boundary/Dissipation") > 0 || given.flux == "sommerfeld" ?
                                     "conserving" :
                                     dice.pick({"modal", "conserving"});

      problems[1].n_samples     = dice.whole(1, 100);
      problems[0].damping_ratio = problems[1].damping_ratio = 0;
      // A moving force kicks the fastest modes at each side of a cell. Only where those
      // are damped can its stresses and reactions be compared closely.
      const bool adds_damping = given.moving_force.size != 0 &&
                                given.stiffness_damping == 0 &&
                                given.method != "explicit" &&
                                problems[1].method != "explicit" && dice.chance(0.5);
      if (adds_damping)
        problems[0].stiffness_damping = problems[1].stiffness_damping =
          3e-3 * given.duration;

      std::array<Answer, 2> answers{
        {given.damping_ratio == 0 && !adds_damping ? answer : trial.run(problems[0]),
         trial.run(problems[1])}};
      Tolerances tolerances{{"probes", 5e-3},
                            {"largest u", 5e-3},
                            {"largest stress", 5e-2},
                            {"stress elsewhere", 5e-2},
                            {"reactions", 5e-2}};
      if (answers[0].has_ringing_cells() || answers[1].has_ringing_cells())
        {
          tolerances.erase("reactions");
          tolerances["largest stress"] = tolerances["stress elsewhere"] = 0.2;
        }
      for (const unsigned int k : {0, 1})
        while (problems[k].method == "modal" &&
               problems[k].n_modes <
                 std::min<std::uint64_t>(answer.result.unknowns, 150) &&
               difference(answers[0], answers[1], tolerances))
          {
            problems[k].n_modes =
              std::min<std::uint64_t>(answer.result.unknowns, 3 * problems[k].n_modes);
            answers[k] = trial.run(problems[k]);
          }
      if (!answers[0].warns_of("is not met") && !answers[1].warns_of("is not met"))
        require_same(answers[0], answers[1], tolerances);
    }

    /// Where the meshes differ, both are refined. What is left in the end must be within
    /// their own errors, which their last changes tell.
    void
    mesh_need_not_follow(const Problem &given,
                         const Answer  &answer,
                         Dice & /*dice*/,
                         Trial &trial)
    {
      Problem problem           = given;
      problem.initial_amplitude = 0;
      const Tolerances tolerances{
        {"frequency", 3e-3}, {"factor", 3e-3}, {"probes", 5e-3}, {"largest u", 5e-3}};
      std::array<Answer, 2> earlier;
      for (View view;; ++view.refinements)
        {
          view.follows_data   = false;
          const Answer across = view.refinements == 0 && given.initial_amplitude == 0 ?
                                  answer :
                                  trial.run(problem, view);
          view.follows_data   = true;
          const Answer along  = trial.run(problem, view);
          const auto [ratio, text] = misfit(across, along, tolerances);
          if (ratio <= 1 || across.warns_of("inside a cell") ||
              across.warns_of("too stiff") ||
              (view.refinements > 0 &&
               (across.warns_of("too coarse") || along.warns_of("too coarse"))))
            return;
          if (view.refinements == (problem.dim() == 1 ? 5 : 2))
            return require(ratio < 3 * (misfit(across, earlier[0], tolerances).first +
                                        misfit(along, earlier[1], tolerances).first),
                           text);
          earlier = {{across, along}};
          // The refined runs say whether their meshes are too coarse.
          if (problem.analysis != "transient")
            problem.extras["Discretization/Accuracy"] = "auto";
        }
    }

    void
    ranks_agree(const Problem &problem,
                const Answer  &answer,
                Dice & /*dice*/,
                Trial &trial)
    {
      const Answer shared = trial.run(problem, {}, MPI_COMM_WORLD);
      require_same(answer, shared, same_mesh(problem));
      require(answer.result.warnings.size() == shared.result.warnings.size(),
              "the warnings differ: " + join(shared.result.warnings));
    }

    bool
    has_ranks()
    {
      return dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1;
    }

    bool
    has_history(const Problem &problem)
    {
      return problem.analysis == "static" || problem.analysis == "transient";
    }
  } // namespace

  const std::vector<Check> &
  checks_of_one_run()
  {
    using P = const Problem &;
    static const std::vector<Check> checks{
      {"reactions balance the load", has_history, reactions_balance},
      {"harmonic reactions balance load and inertia",
       [](P p) { return p.analysis == "harmonic"; },
       harmonic_run_finds_balance},
      {"no probe is above the peak", has_history, peak_is_largest},
      {"the modes' masses add up",
       [](P p) {
         return p.analysis == "modes" && p.thickening.size == 0 && p.cubic.size == 0;
       },
       masses_add_up}};
    return checks;
  }

  const std::vector<Check> &
  comparisons()
  {
    using P = const Problem &;
    static const std::vector<Check> on_ranks{
      {"one rank agrees with several", [](P p) { return p.dim() > 1; }, ranks_agree}};
    static const std::vector<Check> checks{
      // The losses at edges and in fluxes have units of their own.
      {"other units agree",
       [](P p) {
         return p.extras.count("Boundary/Dissipation") == 0 && p.flux != "sommerfeld";
       },
       rescaled},
      {"a mirrored or turned problem agrees",
       [](P) { return true; },
       mirrored_and_turned},
      {"slow harmonic reactions balance the load",
       [](P p) { return p.analysis == "harmonic" && p.is_held; },
       harmonic_reactions_balance},
      {"reciprocity",
       [](P p) {
         return p.force_scale > 0 && p.is_linear() && !p.sweeps && p.flux != "sommerfeld";
       },
       reciprocity},
      {"work is energy gained and lost",
       [](P p) {
         return p.analysis == "static" ? p.is_linear() :
                                         p.analysis == "transient" && p.method != "modal";
       },
       work_is_energy},
      {"a refined run balances the load",
       [](P p) { return p.analysis == "static" && p.is_linear(); },
       refined},
      {"the time methods agree",
       [](P p) { return p.analysis == "transient" && p.n_steps == 0; },
       methods_agree},
      {"a mesh that follows the data agrees",
       [](P p) {
         return !p.is_round() && !p.is_periodic() && !p.sweeps &&
                p.initial_velocity.size == 0;
       },
       mesh_need_not_follow}};
    return has_ranks() ? on_ranks : checks;
  }
} // namespace ledg::internal
