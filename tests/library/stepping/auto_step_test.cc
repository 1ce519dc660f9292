#include "helpers.h"
#include "model/initial_state.h"
#include "stepping/step_plan.h"

namespace ledg::internal::auto_step_test
{
  namespace
  {
    const std::string beam =
      "Dimension = 1 | Equation/Foundation stiffness = 0 | Boundary/Default = hinged |";
    const std::array methods{"explicit", "implicit", "conserving"};

    /// The distance at the end from a run with far smaller steps, relative to the largest
    /// u.
    double
    error_of(const std::string &entries, const double step)
    {
      const auto fine =
        problem_of(concat(entries, "| Time/Step = ", full_precision(step / 6)));
      double      peak = 0;
      State       end  = march(*fine, [&](double /*time*/, const State &state) {
        peak = std::max(peak, fine->dynamics.norm(state.block(field::u)));
      });
      const State ours =
        march(*problem_of(concat(entries, "| Time/Step = ", full_precision(step))));
      std::transform(ours.block(field::u).begin(),
                     ours.block(field::u).end(),
                     end.block(field::u).begin(),
                     end.block(field::u).begin(),
                     std::minus<>());
      return fine->dynamics.norm(end.block(field::u)) / peak;
    }
  } // namespace

  TEST(auto_step, sees_the_foundation)
  {
    const double omega = std::sqrt((5e7 + 6.4e6 * std::pow(M_PI / 100, 4)) / 60);
    for (const char *method : {"explicit", "implicit"})
      for (const char *bed : {"Foundation stiffness = 5e7", "Nonlinearity = 5e7*sin(u)"})
        EXPECT_NEAR(
          run(concat(
                beam,
                "Equation/Density = 60 | Equation/Bending stiffness = 6.4e6 | Mesh/Upper "
                "corner = 100 | Output/Probes = 50 | Initial conditions/Displacement = "
                "1e-3*sin(pi*x/100) | Time/End time = 2 | Equation/",
                bed,
                "| Time/Method = ",
                method))
            .probes[0],
          1e-3 * std::cos(2 * omega),
          3e-7)
          << method << bed;
  }

  TEST(auto_step, sees_pulses_and_fast_forcing)
  {
    const std::string span =
      beam +
      "Mesh/Upper corner = 20 | Time/End time = 10 | Output/Probes = 10 | Time/Method = ";
    for (const char *method : methods)
      EXPECT_NEAR(
        run(span + method + "| Equation/Forcing = if(t > 1 && t < 1.002, 500, 0)")
          .probes[0],
        9.585,
        5e-3)
        << method;
    EXPECT_NEAR(run(span + "explicit | Equation/Forcing = sin(2*pi*100*t)").probes[0],
                0.0177,
                5e-5);
  }

  TEST(auto_step, meets_its_accuracy_or_warns)
  {
    Dice         dice(6);
    unsigned int n_warned = 0;
    for (unsigned int trial = 0; trial < 45; ++trial)
      {
        const double accuracy = dice.scale(trial % 3 == 2 ? 1e-3 : 1e-5, 1e-2);
        std::string  entries =
          concat("Dimension = 1 | Mesh/Cells = 3 | Time/End time = 0.2 | Time/Method = ",
                 methods[trial % 3],
                 "| Time/Accuracy = ",
                 accuracy,
                 random_supports(dice, 1));
        entries += concat("Constants = s = ", dice.between(0.01, 0.15));
        entries += concat(", a = ", dice.scale(1e-4, 0.03));
        entries += concat("| Equation/Bending stiffness = ", dice.scale(1e-3, 3));
        entries += "| Equation/Foundation stiffness = " + dice.pick({"0", "100", "1e5"});
        entries += "| Equation/Damping = " + dice.pick({"0", "0", "3", "100"});
        entries += "| Equation/Nonlinearity = " +
                   dice.pick({"0", "0", "1e4*u^3", "1e4*max(u, 0)", "300*sin(u)"});
        entries +=
          "|" + dice.pick({"Initial conditions/Displacement = sin(pi*x)^2",
                           "Initial conditions/Displacement = min(x, 1 - x)",
                           "Initial conditions/Velocity = 30*(x < 0.4)",
                           "Equation/Forcing = 300",
                           "Equation/Forcing = 1e3*x*sin(t/(a + 1e-3))",
                           "Equation/Forcing = 30/a*(t > s && t < s + a && x > 0.5)",
                           "Equation/Forcing = 30/a*exp(-((t - s)/a)^2)",
                           "Equation/Forcing = 1e3*(abs(x - t/s) < 0.1)"});
        const Result result = run(entries);
        if (warnings_of(result).find("Time/Accuracy") != std::string::npos)
          ++n_warned;
        else
          EXPECT_LT(error_of(entries, *result.time_step), 3 * accuracy) << entries;
      }
    EXPECT_LE(n_warned, 4);
  }

  TEST(auto_step, takes_no_more_steps_than_it_needs)
  {
    // 16 periods of one mode.
    for (const char *method : {"implicit", "conserving"})
      {
        const std::string entries = beam +
                                    "Initial conditions/Mode = 1 | Time/End time = 10 | "
                                    "Time/Accuracy = 1e-3 | Time/Method = " +
                                    method;
        const double error = error_of(entries, *run(entries).time_step);
        EXPECT_LT(error, 1e-3) << method;
        EXPECT_GT(error, 1e-4) << method;
      }
  }

  TEST(auto_step, a_given_step_that_cannot_follow_gets_a_warning)
  {
    const std::string coarse = beam + "Time/Method = implicit | Time/Step = 0.01 |";
    EXPECT_CONTAINS(warnings_of(run(coarse + "Equation/Forcing = sin(600*t)")),
                    "cannot follow the forcing");
    EXPECT_CONTAINS(warnings_of(run(coarse + "Equation/Forcing = sin(600*t - x*t)")),
                    "cannot follow the forcing");
    EXPECT_CONTAINS(warnings_of(run(coarse + "Equation/Forcing = t > 0.1 && t < 0.101")),
                    "cannot follow a pulse");
    EXPECT_CONTAINS(warnings_of(run(coarse + "Initial conditions/Mode = 6")),
                    "cannot follow the motion");
    EXPECT_CONTAINS(
      warnings_of(
        run(coarse +
            "Initial conditions/Velocity = 1 | Equation/Foundation stiffness = 1e7")),
      "cannot follow the motion");
    for (const char *slow : {"Equation/Forcing = sin(30*t)",
                             "Equation/Forcing = t > 0.333",
                             "Initial conditions/Mode = 2",
                             "Equation/Forcing = t^2 | Equation/Bending stiffness = 1e8",
                             "Initial conditions/Displacement = min(x, 1 - x)"})
      EXPECT_EQ(warnings_of(run(coarse + slow)).find("cannot follow"), std::string::npos)
        << slow;
  }

  TEST(auto_step, says_when_the_accuracy_is_out_of_reach)
  {
    const auto problem =
      problem_of(beam + "Mesh/Cells = 64 | Time/Method = conserving | Initial "
                        "conditions/Displacement = min(x, 1 - x) | Time/Accuracy = 1e-6");
    std::vector<std::string> warnings;
    EXPECT_CONTAINS(
      plan_of(*problem, initial_state(problem->settings, problem->structure, warnings))
        .warning,
      "Time/Accuracy is not met");
  }
} // namespace ledg::internal::auto_step_test
