#include "accuracy/second_solve.h"

#include "accuracy/missed_layers.h"
#include "space/costs.h"
#include "space/sizes.h"
#include "stepping/method.h"

namespace ledg::internal
{
  namespace
  {
    /// Explicit steps are short for their stability, and so leave far less than
    /// Time/Accuracy. Those that check them aim at this.
    constexpr double accuracy_against_explicit_steps = 1e-5;

    /// Starting from the first equilibrium takes about this share of the work of
    /// following the load.
    constexpr double share_of_path = 0.2;

    bool
    has_explicit_steps(const Settings &settings)
    {
      return settings.is_transient() && Method(settings.method).is_explicit();
    }

    /// With the first one's method, modes and steps, and then the @p changes. It needs no
    /// history.
    Variant
    variant_of(const Solution &first, const Adjustment &changes)
    {
      const Settings  &own      = first.problem->settings;
      const Adjustment as_first = [method  = own.method,
                                   n_modes = first.result.modes.value_or(own.n_modes),
                                   n_steps =
                                     first.observations.n_steps](Settings &settings) {
        settings.method    = method;
        settings.n_modes   = n_modes;
        settings.n_samples = settings.n_frames = 0;
        if (settings.is_transient())
          fix_step_count(n_steps, settings);
      };
      return {first.problem->discretization,
              compose(as_first, changes),
              first.observations.sampling};
    }

    /// Explicit steps on another space have another stable limit.
    void
    plan_steps_anew(const std::uint64_t n_divisions, Settings &settings)
    {
      settings.step.reset();
      settings.step_multiple = n_divisions;
      settings.method        = "explicit";
    }

    /// At most as many as a space of this @p degree has on the first one's mesh.
    unsigned int
    within_space(const double n_modes, const Space &space, const unsigned int degree)
    {
      return static_cast<unsigned int>(std::min(
        n_modes,
        static_cast<double>(space.n_global_cells) * std::pow(degree + 1, space.dim)));
    }

    /// Symmetry may keep the loads from three of four modes of a plate, and so doubling a
    /// few could add none that matter.
    double
    raised_count(const Solution &first)
    {
      const double n = first.result.modes.value_or(0);
      return std::max(2 * n, n + (first.problem->space.dim == 1 ? 6 : 24));
    }

    /// The nodes integrate a linear f exactly, and smooth data gain from the degree. A
    /// kink of f needs more points.
    std::optional<unsigned int>
    finer_quadrature(const DiscreteProblem &problem, const unsigned int degree)
    {
      constexpr unsigned int                     most_points = 32;
      const std::shared_ptr<const Nonlinearity> &f =
        problem.dynamics.equation.nonlinearity;
      const std::optional<unsigned int> given = problem.settings.quadrature_points;
      if (!given && (!f || f->polynomial_degree().value_or(4) <= 3))
        return std::nullopt;
      return std::clamp(
        2 * given.value_or(problem.space.degree + 2), degree + 2, most_points);
    }

    /// More modes and steps, for a space of this @p degree.
    Adjustment
    richer_in_time(const Solution &first, const unsigned int degree)
    {
      const Observations &seen        = first.observations;
      const bool          is_explicit = has_explicit_steps(first.problem->settings);
      const unsigned int  n_modes =
        within_space(raised_count(first), first.problem->space, degree);
      const std::uint64_t n_steps     = seen.n_steps * (seen.has_exact_steps ? 1 : 2);
      const std::uint64_t n_divisions = seen.sampling.n_divisions;
      return [=](Settings &settings) {
        if (settings.is_modal)
          settings.n_modes = n_modes;
        settings.tolerance      = std::clamp(settings.tolerance, 1e-12, 1e-10);
        settings.chooses_method = is_explicit;
        if (is_explicit)
          {
            settings.time_accuracy =
              std::min(settings.time_accuracy, accuracy_against_explicit_steps);
            return plan_steps_anew(n_divisions, settings);
          }
        settings.time_accuracy /= 2;
        settings.method = "implicit";
        fix_step_count(n_steps, settings);
      };
    }

    /// Only a box of equal cells does without the springs, and has the radau projection.
    void
    allow_unequal_cells(Settings &settings)
    {
      settings.stabilization.reset();
      if (settings.projection == Settings::Projection::radau)
        settings.projection = Settings::Projection::l2;
    }
  } // namespace

  void
  fix_step_count(const std::uint64_t n_steps, Settings &settings)
  {
    if (settings.end_time > 0)
      settings.step = Formula{settings.end_time / static_cast<double>(n_steps), "", ""};
  }

  RicherSpace::RicherSpace(const Solution &first, const unsigned int n_degrees)
  {
    const DiscreteProblem &problem = *first.problem;
    const Space           &space   = problem.space;
    const unsigned int     degree =
      std::min<unsigned int>(space.degree + n_degrees, max_degree);
    const bool is_explicit = has_explicit_steps(problem.settings);

    Adjustment changes = [points =
                            finer_quadrature(problem, degree)](Settings &settings) {
      allow_unequal_cells(settings);
      settings.quadrature_points   = points;
      settings.strictness_for_data = strictness_for_data;
    };
    if (problem.settings.is_transient())
      changes = compose(changes, richer_in_time(first, degree));
    variant                       = variant_of(first, changes);
    variant.discretization.degree = degree;

    RefinementPlan plan = plan_at_features(problem);
    halve_towards_steps(problem, plan);
    const MissedLayers layers(first);
    layers.mark_cells(plan);
    sees_layers = layers.are_within_reach();
    if (degree < space.degree + n_degrees)
      plan.add_all_cells();
    Discretization halved  = variant.discretization;
    const double   n_cells = plan.add_to(halved);
    if (!problem.structure.has_own_mesh)
      variant.discretization = halved;
    const auto n_own_cells = static_cast<double>(space.n_global_cells);
    is_rich_enough =
      sees_layers && (!problem.structure.has_own_mesh || n_cells == n_own_cells);

    // Implicit steps may take the place of many explicit ones, which only their plan can
    // tell.
    const Costs richer(
      space.dim, degree, problem.structure.has_own_mesh ? n_own_cells : n_cells);
    const Costs own(space);
    if (!problem.settings.is_transient())
      work = first.work * (first.observations.sampling.branch ? share_of_path : 1) *
             richer.factorization() / own.factorization();
    else if (!is_explicit && !problem.settings.is_modal)
      work = 2 * first.work * richer.solution() / own.solution();
  }

  Variant
  poorer_space(const Solution &first)
  {
    const DiscreteProblem &problem = *first.problem;
    const Observations    &seen    = first.observations;
    const unsigned int  degree = problem.space.degree < 3 ? 3 : problem.space.degree - 1;
    const bool          is_lower    = degree < problem.space.degree;
    const std::uint64_t n_divisions = seen.sampling.n_divisions;
    const std::uint64_t half        = seen.n_steps / 2 / n_divisions * n_divisions;
    const unsigned int  n_modes =
      within_space(std::max(std::ceil(first.result.modes.value_or(0) / 2.),
                            1. * problem.settings.initial_mode),
                   problem.space,
                   degree);
    const std::uint64_t n_steps       = half > 0 ? half : 2 * seen.n_steps;
    const Stabilization stabilization = problem.structure.stabilization;

    const Adjustment changes = [=](Settings &settings) {
      if (is_lower)
        settings.stabilization = stabilization;
      else
        settings.quadrature_points.reset();
      if (settings.is_modal)
        settings.n_modes = n_modes;
      if (has_explicit_steps(settings))
        plan_steps_anew(n_divisions, settings);
      else if (settings.is_transient())
        fix_step_count(n_steps, settings);
    };
    Variant variant               = variant_of(first, changes);
    variant.discretization.degree = degree;
    return variant;
  }

  Variant
  with_more_steps(const Solution &first)
  {
    return variant_of(first,
                      [n_steps = 2 * first.observations.n_steps](Settings &settings) {
                        fix_step_count(n_steps, settings);
                      });
  }

  Variant
  with_more_modes(const Solution &first)
  {
    // Higher modes may need shorter steps.
    return variant_of(
      first,
      [n_modes         = more_modes(first),
       n_divisions     = first.observations.sampling.n_divisions,
       step            = first.problem->settings.step,
       has_exact_steps = first.observations.has_exact_steps](Settings &settings) {
        settings.n_modes = n_modes;
        if (has_exact_steps)
          return;
        settings.step          = step;
        settings.step_multiple = n_divisions;
      });
  }

  unsigned int
  more_modes(const Solution &first)
  {
    const Space &space = first.problem->space;
    return within_space(
      std::min<double>(raised_count(first), max_modes), space, space.degree);
  }
} // namespace ledg::internal
