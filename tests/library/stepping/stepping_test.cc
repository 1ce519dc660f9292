#include "helpers.h"
#include "stepping/stability.h"
#include "stepping/step_plan.h"
#include "stepping/stepper.h"

#include <deal.II/base/time_stepping.h>

namespace ledg::internal::stepping_test
{
  namespace
  {
    double
    explicit_limit(const std::string &entries)
    {
      return Method("explicit").stable_radius(1e3) /
             FastestMode(problem_of(entries)->dynamics).radius;
    }

    /// The largest relative change of the energy in 1000 conserving steps.
    double
    drift(const std::string &entries, const double step)
    {
      const auto          problem = problem_of(concat(entries,
                                             "| Time/Method = conserving | Time/Step = ",
                                             step,
                                             "| Time/End time = 1000 * ",
                                             step));
      std::vector<double> energies;
      march(*problem, [&](double /*time*/, const State &state) {
        energies.push_back(problem->dynamics.energy(state).total());
      });
      EXPECT_EQ(energies.size(), 1001);
      const auto [least, most] = std::minmax_element(energies.begin(), energies.end());
      return (*most - *least) / energies[0];
    }
  } // namespace

  TEST(stepping, each_method_has_its_order)
  {
    const std::map<std::string, double> orders = {{"explicit", 4},
                                                  {"implicit", 5},
                                                  {"conserving", 2},
                                                  {"low_storage_rk_stage3_order3", 3},
                                                  {"low_storage_rk_stage5_order4", 4},
                                                  {"low_storage_rk_stage7_order4", 4},
                                                  {"low_storage_rk_stage9_order5", 5},
                                                  {"forward_euler", 1},
                                                  {"rk_third_order", 3},
                                                  {"ssp_third_order", 3},
                                                  {"rk_classic_fourth_order", 4},
                                                  {"heun_euler", 2},
                                                  {"bogacki_shampine", 3},
                                                  {"dopri", 5},
                                                  {"fehlberg", 5},
                                                  {"cash_karp", 5},
                                                  {"backward_euler", 1},
                                                  {"implicit_midpoint", 2},
                                                  {"crank_nicolson", 2},
                                                  {"sdirk_two_stages", 2}};

    // So coarse a mesh is not stiff, and every term is there.
    const auto problem = problem_of(
      "Dimension = 1 | Mesh/Cells = 3 | Mesh/Upper corner = 30 | "
      "Discretization/Degree = 2 | Boundary/Conditions = right: free"
      "| Equation/Damping = 0.3 | Equation/Nonlinearity = u^3 | Equation/Forcing "
      "= cos(2*t + x/9)");
    const auto solve = [&](const std::string &method, const unsigned int n) {
      State      state   = random_state(*problem, 3);
      const auto stepper = make_stepper(Method(method), problem->dynamics, 1. / n, 1e-14);
      for (unsigned int i = 0; i < n; ++i)
        stepper->advance(1. * i / n, state);
      return state;
    };
    const State reference = solve("dopri", 2000);
    for (const std::string &method : Method::names())
      {
        const auto error = [&](const unsigned int n) {
          return (solve(method, n) -= reference).l2_norm();
        };
        EXPECT_GT(std::log2(error(40) / error(80)), orders.at(method) - 0.2) << method;
      }
  }

  TEST(stepping, implicit_keeps_its_order_under_stiff_forcing)
  {
    // The space holds this solution, so the whole error is that of the steps. The beam's
    // own frequencies start at 2200.
    const auto error = [](const unsigned int n_steps) {
      return run(
               concat("Dimension = 1 | Mesh/Cells = 2 | Discretization/Degree = 4 | "
                      "Equation/Bending stiffness = 1e4 | Equation/Forcing = manufactured"
                      "| Exact solution/Displacement = (x*(1 - x))^2 * cos(10*t) | "
                      "Time/Method = implicit | Time/Step = 1/",
                      n_steps))
        .errors.at("u");
    };
    EXPECT_GT(std::log2(error(10) / error(40)) / 2, 5);
  }

  TEST(stepping, implicit_does_not_amplify_a_jump_of_the_forcing)
  {
    // The free beam moves as u_tt + u = g, wherever in a step the pulse ends. The step
    // sees the jump to fourth order.
    constexpr double step = 0.1;
    for (unsigned int i = 0; i < 20; ++i)
      {
        const double end = 1 + step * i / 20;
        EXPECT_NEAR(
          run(
            concat("Dimension = 1 | Mesh/Cells = 1 | Boundary/Default = free | "
                   "Output/Probes = 0.5 | Time/Method = implicit | Time/End time = 2.6 | "
                   "Time/Step = ",
                   step,
                   "| Equation/Forcing = t < ",
                   end))
            .probes[0],
          std::cos(2.6 - end) - std::cos(2.6),
          std::pow(step, 4) / 24)
          << end;
      }
  }

  TEST(stepping, the_fused_update_equals_deal_ii)
  {
    const auto problem = problem_of(
      "Mesh/Cells = 3 | Equation/Nonlinearity = u^3 | Equation/Forcing = sin(1e4*t + x)");
    State state    = random_state(*problem, 0);
    State expected = state;
    make_stepper(Method("explicit"), problem->dynamics, 1e-4)->advance(0.5, state);
    dealii::TimeStepping::LowStorageRungeKutta<State>(
      dealii::TimeStepping::LOW_STORAGE_RK_STAGE5_ORDER4)
      .evolve_one_time_step(
        [&](const double time, const State &y) {
          State rates = y;
          problem->dynamics.rates(time, y, rates);
          return rates;
        },
        {},
        0.5,
        1e-4,
        expected);
    EXPECT_LT((state -= expected).linfty_norm(), 1e-13 * expected.linfty_norm());
  }

  TEST(stepping, the_automatic_step_is_stable)
  {
    for (const char *flux :
         {"alternating",
          "central",
          "sommerfeld",
          "custom | Discretization/Alpha = 0, 1 | Discretization/Tau = 40, 0"})
      for (const char *edges : {"periodic",
                                "clamped",
                                "hinged",
                                "free | Boundary/Dissipation = 1",
                                "guided | Boundary/Dissipation = 0.1"})
        for (unsigned int degree = 1; degree <= 8; ++degree)
          {
            const std::string entries =
              concat("Time/End time = 1000 | Dimension = ",
                     1 + degree % 2,
                     "| Mesh/Cells = 4 | Discretization/Flux = ",
                     flux,
                     "| Boundary/Default = ",
                     edges,
                     "| Discretization/Degree = ",
                     degree);
            const auto     problem = problem_of(entries);
            State          state   = random_state(*problem, degree);
            const double   energy  = problem->dynamics.energy(state).total();
            const StepPlan plan    = plan_of(*problem, state);
            const auto     stepper =
              make_stepper(plan.method, problem->dynamics, plan.schedule.step());
            for (unsigned int i = 0; i < 200; ++i)
              stepper->advance(0, state);
            EXPECT_LE(problem->dynamics.energy(state).total(), energy) << entries;
          }
  }

  TEST(stepping, implicit_steps_of_any_size_gain_no_energy)
  {
    for (const char *entries :
         {"Discretization/Flux = sommerfeld | Boundary/Dissipation = 1 | Mesh/Cells = 4",
          "Equation/Model = kirchhoff | Mesh/Shape = disc | Boundary/Default = free",
          "Dimension = 3 | Mesh/Cells = 2 | Discretization/Flux = central",
          "Dimension = 1 | Mesh/Cells = 30 | Discretization/Flux = sommerfeld"})
      for (const double step : {1e-5, 1e-2, 10.})
        {
          const auto problem = problem_of(concat(entries, "| Time/Method = implicit"));
          State      state   = random_state(*problem, 0);
          const auto stepper =
            make_stepper(Method("implicit"), problem->dynamics, step, 1e-10);
          for (unsigned int i = 0; i < 10; ++i)
            {
              const double energy = problem->dynamics.energy(state).total();
              stepper->advance(0, state);
              ASSERT_LE(problem->dynamics.energy(state).total(), energy * (1 + 1e-9))
                << entries << ", step " << step;
            }
        }
  }

  TEST(stepping, implicit_equals_explicit_with_upwind_fluxes)
  {
    const std::string entries =
      "Mesh/Cells = 3 | Mesh/Upper corner = pi | Discretization/Flux = sommerfeld | "
      "Boundary/Default = hinged | Boundary/Dissipation = 0.2"
      "| Equation/Density = 2 | Equation/Nonlinearity = sin(u) | Initial "
      "conditions/Velocity = sin(x)*sin(y) | Output/Probes = 1.3, 1.4";
    EXPECT_NEAR(run(entries + "| Time/Method = implicit | Time/Step = 0.01").probes[0],
                run(entries).probes[0],
                1e-7);
  }

  TEST(stepping, conserving_keeps_the_energy_at_a_hundred_times_the_explicit_limit)
  {
    for (const char *mesh :
         {"Mesh/Cells = 6",
          "Mesh/Shape = disc | Mesh/Refinements = 1 | Equation/Model = kirchhoff"})
      {
        const std::string entries =
          concat(mesh,
                 "| Equation/Nonlinearity = u^3 | Initial conditions/Mode = 1 | Initial "
                 "conditions/Mode amplitude = 20 | Initial conditions/Velocity = 50*x");
        EXPECT_LT(drift(entries, 100 * explicit_limit(entries)), 1e-10) << mesh;
      }
  }

  TEST(stepping, conserving_keeps_the_energy_for_any_f_and_step)
  {
    for (const char *f : {"u^3", "u*exp(u^2)", "50*max(u, 0)", "sin(u)"})
      for (const double step : {0.05, 1.})
        EXPECT_LT(
          drift(
            concat(
              "Dimension = 1 | Mesh/Upper corner = 2*pi | Boundary/Default = periodic | "
              "Initial conditions/Displacement = 2*cos(x) | Equation/Nonlinearity = ",
              f),
            step),
          1e-9)
          << f << ", step " << step;
  }

  TEST(stepping, blow_up_is_found_at_its_time)
  {
    // u_tt = 2 u³ has the solution 1 / (1 - t).
    const std::string entries =
      "Dimension = 1 | Mesh/Upper corner = 50 | Boundary/Default = periodic | "
      "Equation/Foundation stiffness = 0 | Equation/Nonlinearity = -2*u^3"
      "| Initial conditions/Displacement = 1 | Initial conditions/Velocity = 1 | "
      "Time/End time = 2 | Time/Step = 0.002 | Time/Method = ";
    for (const char *method : {"explicit", "implicit", "conserving"})
      {
        const std::string message = message_of<RunError>([&] { run(entries + method); });
        ASSERT_PRED_FORMAT2(testing::IsSubstring, "blows up", message);
        EXPECT_NEAR(std::stod(message.substr(message.find("t = ") + 4)), 1, 0.01)
          << message;
      }
  }

  TEST(stepping, steps_that_cannot_work_are_explained)
  {
    const std::string beam =
      "Dimension = 1 | Initial conditions/Mode = 1 | Time/End time = 0.01 |";
    const double limit = explicit_limit(beam);
    EXPECT_CONTAINS(
      message_of<RunError>([&] { run(concat(beam, "Time/Step = ", 1.1 * limit)); }),
      "too large");
    EXPECT_NO_THROW(run(concat(beam, "Time/Step = ", 0.95 * limit)));

    EXPECT_CONTAINS(
      message_of<InputError>([&] { run(beam + "Time/Method = forward_euler"); }),
      "forward_euler");
    EXPECT_CONTAINS(message_of<RunError>([&] {
                      run(beam +
                          "Equation/Nonlinearity = -exp(u^2)*u | Initial conditions/Mode "
                          "amplitude = 4 | Time/Method = implicit | Time/Step = 0.01");
                    }),
                    "nonlinear iteration failed");
    EXPECT_CONTAINS(message_of<InputError>([&] {
                      run(beam +
                          "Equation/Nonlinearity = sqrt(u + 0.5) | Time/End time = 0.2");
                    }),
                    "Equation/Nonlinearity");
  }

  TEST(stepping, outputs_fall_on_the_nearest_steps)
  {
    for (const std::uint64_t n_steps : {1, 7, 20, 333, 1000})
      for (const unsigned int n : {1, 3, 20, 200})
        {
          const Schedule schedule{0, n_steps, 0, 0.7, 0};
          std::uint64_t  count = 0;
          for (std::uint64_t step = 1; step <= n_steps; ++step)
            if (schedule.is_due(step, n) && ++count > 0 && n <= n_steps)
              {
                EXPECT_NEAR(schedule.time(step),
                            0.7 * static_cast<double>(count) / n,
                            0.502 * schedule.step());
              }
          EXPECT_EQ(count, std::min<std::uint64_t>(n, n_steps));
        }
  }
} // namespace ledg::internal::stepping_test
