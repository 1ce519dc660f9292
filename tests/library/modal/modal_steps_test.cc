#include "helpers.h"

namespace ledg::internal::modal_steps_test
{
  namespace
  {
    const std::string beam =
      "Dimension = 1 | Equation/Foundation stiffness = 0 | Boundary/Default = hinged | "
      "Discretization/Degree = 6 | Time/Method = modal | Output/Probes = 0.5 |";
  } // namespace

  TEST(modal_steps, linear_modes_are_exact_in_one_step)
  {
    // A pulse on the first mode, which is damped by 3%.
    const double omega = M_PI * M_PI;
    const auto   since = [&](const double t) {
      const double root = std::sqrt(1 - 0.03 * 0.03);
      return (1 -
              std::exp(-0.03 * omega * t) *
                (std::cos(root * omega * t) + 0.03 / root * std::sin(root * omega * t))) /
             (omega * omega);
    };
    const Result result = run(beam + "Equation/Forcing = sin(pi*x)*(t > 0.2)*(t < 0.31) "
                                     "| Modes/Damping ratio = 0.01 + 0.02*pi^2/omega");
    EXPECT_EQ(result.steps, 1);
    EXPECT_NEAR(result.probes[0], since(0.8) - since(0.69), 1e-11);
    EXPECT_NEAR(run(beam + "Equation/Forcing = sin(pi*x)*sin(50*t)").probes[0],
                (std::sin(50) - 50 / omega * std::sin(omega)) / (omega * omega - 2500),
                1e-10);
  }

  TEST(modal_steps, the_static_correction_makes_a_slow_load_exact)
  {
    const std::string settled =
      beam + "Modes/Count = 1 | Modes/Damping ratio = 1 | Time/End time = 9 |";
    EXPECT_NEAR(run(settled + "Points/Forces = 0.5: 48").probes[0], 1, 1e-9);
    EXPECT_NEAR(run(settled + "Boundary/Displacement = right: t/9").probes[0], 0.5, 1e-9);
    EXPECT_NEAR(run(settled + "Points/Forces = min(t, 0.5): 48").probes[0], 1, 1e-3);
  }

  TEST(modal_steps, kicks_have_order_two)
  {
    for (const char *terms : {"Equation/Nonlinearity = 300*u^3",
                              "Equation/Nonlinearity = 300*sin(2*u)",
                              "Points/Dampers = 0.3: 2"})
      {
        const std::string entries = beam +
                                    "Initial conditions/Velocity = 20*sin(pi*x) | "
                                    "Time/End time = 0.3 | Modes/Count = 14 |" +
                                    terms;
        const auto at = [&](const char *step) {
          return run(entries + "| Time/Step = " + step).probes[0];
        };
        const double fine = at("4e-6");
        EXPECT_NEAR(
          std::log2(std::abs(at("1e-4") - fine) / std::abs(at("2.5e-5") - fine)) / 2,
          2,
          0.3)
          << terms;
        EXPECT_NEAR(at("auto"), fine, 1e-3) << terms;
        EXPECT_NEAR(
          run(entries + "| Time/Method = implicit | Time/Step = 1e-3").probes[0],
          fine,
          1e-3)
          << terms;
      }
  }

  TEST(modal_steps, any_amplitude_is_stable)
  {
    const Result result =
      run("Equation/Model = von karman | Material/Thickness = 1 | Material/Mass density "
          "= 1 | Material/Young modulus = 11 | Mesh/Cells = 4 | Discretization/Degree = "
          "4 | Time/Method = modal | Modes/Count = 30 | Time/Step = 0.01 | Time/End time "
          "= 20 | Initial conditions/Mode = 2 | Initial conditions/Mode amplitude = 300");
    EXPECT_NEAR(
      result.final_energy.value_or(0) / result.initial_energy.value_or(0), 1, 1e-10);
    EXPECT_LT(std::abs(result.largest.at("u").value), 1e5);
    EXPECT_CONTAINS(warnings_of(result), "cannot follow");
  }

  TEST(modal_steps, too_few_or_unresolved_modes_are_named)
  {
    EXPECT_CONTAINS(
      warnings_of(run(
        beam + "Initial conditions/Velocity = exp(-1e3*(x - 0.3)^2) | Modes/Count = 6")),
      "Raise Modes/Count");
    EXPECT_CONTAINS(
      warnings_of(run(beam + "Points/Forces = 0.3: t < 1e-4 | Modes/Count = 5")),
      "the highest tenth of the modes");
    EXPECT_CONTAINS(
      warnings_of(checked_run(beam + "Initial conditions/Mode = 30 | Modes/Count = 40")),
      "too coarse for the motion");
  }

  // The load is slow, and leaves every second mode at rest. Under tension, the beam bends
  // sharply at its clamps, which takes high modes.
  TEST(modal_steps, stretching_may_call_for_more_modes)
  {
    const std::string strip =
      ruler + "Equation/Model = von karman | Boundary/Held in plane = all | Mesh/Cells = "
              "12 | Discretization/Degree = 6 |";
    const double stress = run(strip + "Analysis = static | Equation/Forcing = 800")
                            .largest.at("stress")
                            .value;
    for (const unsigned int count : {2, 4, 6, 14})
      {
        const Result result = run(concat(strip,
                                         "Equation/Forcing = 800*(t - sin(2*pi*t)/2/pi) "
                                         "| Time/Method = modal | Modes/Count = ",
                                         count));
        const bool   is_right =
          std::abs(result.largest.at("stress").value / stress - 1) < 0.02;
        EXPECT_EQ(is_right, count == 14) << count;
        EXPECT_EQ(warnings_of(result).find("these modes leave out") == std::string::npos,
                  is_right)
          << count;
      }
    EXPECT_CONTAINS(
      warnings_of(run(
        strip + "Equation/Forcing = 800*(t/0.05 - sin(40*pi*t)/2/pi) | Time/End time = "
                "0.05 | Time/Method = modal | Modes/Count = 4 | Boundary/Displacement = "
                "all: 1e-4 | Initial conditions/Displacement = 1e-4")),
      "these modes leave out");
  }

  // The second and third modes of a disc are a pair. With only one, the motion would be
  // lopsided.
  TEST(modal_steps, a_pair_of_modes_is_not_split)
  {
    const std::string disc =
      "Mesh/Shape = disc | Time/Method = modal | Time/End time = 0.1 | Output/Probes = "
      "0.3, 0.2"
      "| Initial conditions/Velocity = (x + y)*(1 - x^2 - y^2)^2 |";
    for (const char *flux : {"central", "alternating"})
      {
        const auto with = [&](const unsigned int n_modes) {
          return run(concat(
                       disc, "Discretization/Flux = ", flux, "| Modes/Count = ", n_modes))
            .probes[0];
        };
        EXPECT_NEAR(with(2) / with(3), 1, 1e-6) << flux;
      }
  }
} // namespace ledg::internal::modal_steps_test
