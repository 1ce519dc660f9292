// Largest values, between the nodes and between the samples.
#include "helpers.h"

namespace ledg::internal::peaks_test
{
  namespace
  {
    const std::string cantilever =
      ruler + "Boundary/Conditions = right: free | Discretization/Degree = 5"
              "| Output/Probes = 0.3 |";
    const std::string crossed =
      ruler +
      "Mesh/Upper corner = 1 | Material/Thickness = 0.01 | Mesh/Cells = 24 | "
      "Discretization/Degree = 6 | Boundary/Default = hinged | Time/Method = modal |";
  } // namespace

  // With a peak of 1, a cantilever's modes have a quarter of its mass, and so have a
  // hinged rectangle's.
  TEST(peaks, a_mode_has_the_peak_one)
  {
    const std::string modes = "Analysis = modes | Equation/Foundation stiffness = 0 | "
                              "Discretization/Accuracy = 1e-6 |";
    for (const char *lines :
         {"Dimension = 1 | Boundary/Conditions = right: free",
          "Boundary/Default = hinged | Mesh/Upper corner = 1.25, 0.8"})
      for (const double mass : run(modes + lines).modal_masses)
        EXPECT_NEAR(mass, 0.25, 1e-4) << lines;
  }

  // The force is 0.2 from the clamp's cell, but within the circle around that.
  TEST(peaks, only_cells_near_a_force_are_left_out)
  {
    for (const double side : {1., 1e-9})
      {
        const Result result = run(
          concat("Analysis = static | Equation/Model = kirchhoff | Boundary/Default = "
                 "guided | Boundary/Conditions = left: clamped, right: free"
                 "| Mesh/Cells = 8, 1 | Discretization/Degree = 6 | Mesh/Upper corner = ",
                 side,
                 "| Points/Forces = ",
                 0.325 * side,
                 ", ",
                 0.5 * side,
                 ": 1"));
        EXPECT_LT(result.largest.at("moment_elsewhere").position[0], 1e-3 * side) << side;
      }
  }

  // A step is a third of the period, and the other terms are too weak to count. The peak
  // is v/ω.
  TEST(peaks, modal_steps_with_a_kick_are_searched_within)
  {
    const double omega = std::pow(M_PI / 0.3, 2) * std::sqrt(0.525 / (7850 * 3e-5));
    for (const char *term : {"Equation/Model = von karman | Boundary/Held in plane = all",
                             "Equation/Nonlinearity = u^3",
                             "Points/Dampers = 0.1: 1e-4"})
      {
        const Result result =
          run(concat(ruler,
                     "Boundary/Default = hinged | Initial conditions/Velocity = "
                     "1e-3*sin(pi*x/0.3) | Time/Method = modal | Constants = h = ",
                     2 * M_PI / omega / 3,
                     "| Time/Step = h | Time/End time = 3*h |",
                     term));
        EXPECT_NEAR(std::abs(result.largest.at("u").value) * omega / 1e-3, 1, 0.01)
          << term;
      }
  }

  // The reference is from Hermite elements.
  TEST(peaks, a_tap_between_the_samples)
  {
    const Result result = run(
      cantilever + "Time/Method = modal | Time/End time = 10 | Modes/Damping ratio = 0.05"
                   "| Points/Forces = 0.3: sin(pi*t/0.005)*(t < 0.005)");
    EXPECT_NEAR(result.largest.at("u").value, 3.065e-3, 1e-6);
  }

  // u = exp(-t) sin(ωt) sin(πx) / ω has its peak where tan ωt = ω.
  TEST(peaks, every_method_finds_the_top_of_a_swing)
  {
    const double omega = std::sqrt(std::pow(M_PI, 4) - 1);
    const double time  = std::atan(omega) / omega;
    const double top   = std::exp(-time) / (M_PI * M_PI);
    for (const char *method : {"explicit", "implicit", "conserving", "modal"})
      {
        const Result result =
          run(concat("Dimension = 1 | Equation/Foundation stiffness = 0 | Mesh/Cells = 3"
                     "| Boundary/Default = hinged | Discretization/Degree = 6"
                     "| Equation/Damping = 2 | Initial conditions/Velocity = sin(pi*x)"
                     "| Time/Method = ",
                     method));
        const Peak &peak = result.largest.at("u");
        EXPECT_NEAR(peak.value / top, 1, 3e-4) << method;
        EXPECT_NEAR(peak.time.value_or(0), time, 3e-3) << method;
        EXPECT_NEAR(peak.position[0], 0.5, 1e-3) << method;
        EXPECT_NEAR(result.largest.at("moment").value / (M_PI * M_PI * top), 1, 1e-3)
          << method;
      }
  }

  // On a stiff foundation, u = exp(-ωt/10) sin ωt, and eight steps are a sixth of a
  // period.
  TEST(peaks, given_explicit_steps_find_a_fast_swing)
  {
    const Result result =
      run("Dimension = 1 | Boundary/Default = periodic | Equation/Foundation stiffness = "
          "1e12 + 1e10 | Equation/Damping = 2e5"
          "| Initial conditions/Velocity = 1e6 | Time/Step = 1.3e-7 | Time/End time = "
          "1.3e-4 | Output/Samples = 1");
    EXPECT_NEAR(result.largest.at("u").value,
                std::exp(-std::atan(10.) / 10) / std::sqrt(1.01),
                3e-3);
  }

  // The modes lag behind the support by far more than the stress is worth.
  TEST(peaks, damping_does_not_pass_for_ringing)
  {
    const Result result =
      run(of_steel +
          "Mesh/Upper corner = 1, 0.02 | Mesh/Cells = 4, 2 | Material/Thickness = 2e-4"
          "| Boundary/Default = free | Boundary/Conditions = right: clamped | "
          "Modes/Count = 24"
          "| Equation/Stiffness damping = 1e-3 | Time/Method = modal | Time/End time = 10"
          "| Boundary/Displacement = right: 1e-4*sin(pi*t/10)^4");
    EXPECT_EQ(warnings_of(result).find("too low"), std::string::npos);
  }

  // At mid-span, it bends the beam by F L³ / 48 E I. The ringing adds 0.2%.
  TEST(peaks, a_slow_force_has_its_static_peak)
  {
    const Result result =
      run(ruler + "Boundary/Default = hinged | Time/Method = modal | Time/End time = 11"
                  "| Modes/Count = 3 | Points/Forces = 0.03*t: 0.1");
    EXPECT_NEAR(result.largest.at("u").value / (0.1 * 0.027 / 48 / 0.525), 1, 3e-3);
    EXPECT_EQ(warnings_of(result), "");
  }

  // The moment is largest as the force leaves the notch, F a b / L. The two modes carry
  // little of it, and the force is there between two steps.
  TEST(peaks, a_slow_force_over_a_notch)
  {
    for (const double end : {11, 200})
      {
        const Result result = run(
          concat(ruler,
                 "Boundary/Default = hinged | Mesh/Cells = 30 | Discretization/Degree = 6"
                 "| Material/Thickness = if(x > 0.1 && x < 0.11, 5e-4, 1e-3) | "
                 "Time/Method = modal"
                 "| Modes/Count = 2 | Modes/Damping ratio = 0.1 | Points/Forces = "
                 "0.03*t: 0.01 | Time/End time = ",
                 end));
        const double moment = 0.01 * 0.11 * 0.19 / 0.3;
        EXPECT_NEAR(
          result.largest.at("stress").value / (6 * moment / (0.03 * 25e-8)), 1, 2e-4)
          << end;
      }
  }

  // Two steady forces bend only the last 2 cm, where the stress is 0.3% less.
  TEST(peaks, a_steady_stress_does_not_hide_a_moving_force)
  {
    for (const double speed : {0.026, 0.029, 0.03})
      {
        const Result result = run(concat(
          ruler,
          "Boundary/Default = hinged | Mesh/Cells = 30 | Discretization/Degree = 6"
          "| Material/Thickness = if(x > 0.1 && x < 0.11, 5e-4, 1e-3) | Time/Method = "
          "modal | Modes/Count = 2 | Modes/Damping ratio = 0.1"
          "| Time/End time = 5 | Time/Step = 1 | Points/Forces = ",
          speed,
          "*t: 0.01; 0.28: -0.273*(1 - exp(-(5*t)^2)); 0.29: 0.546*(1 - exp(-(5*t)^2))"));
        const double moment = 0.01 * 0.11 * 0.19 / 0.3;
        EXPECT_NEAR(
          result.largest.at("stress").value / (6 * moment / (0.03 * 25e-8)), 1, 2e-4)
          << speed;
      }
  }

  // The stress is largest in the first of four short spans. The mode is that of the long
  // one.
  TEST(peaks, a_slow_load_that_the_modes_hardly_feel)
  {
    const std::string spans =
      ruler + "Mesh/Cells = 30 | Points/Supports = 0.02; 0.03; 0.04; 0.05 |";
    const Result rest =
      run(spans + "Analysis = static | Points/Forces = 0.17: 0.02; 0.01: 1");
    const Result slow = run(
      spans +
      "Time/Method = modal | Modes/Count = 1 | Modes/Damping ratio = 0.5 | Time/End time "
      "= 20"
      "| Points/Forces = 0.17: 0.02*(1 - exp(-(5*t)^2)); 0.01: exp(-((t - 7.3)/3)^2)");
    EXPECT_NEAR(
      slow.largest.at("stress").value / rest.largest.at("stress").value, 1, 2e-4);
  }

  // The references are from the series of the hinged beam, with its static part summed
  // exactly.
  TEST(peaks, a_force_crosses_within_a_step)
  {
    for (const double step : {0.01, 0.03, 0.1})
      EXPECT_NEAR(run(concat(crossed,
                             "Points/Forces = t/0.03: 10 | Time/End time = 0.3 | "
                             "Modes/Count = 20 | Time/Step = ",
                             step))
                      .largest.at("stress")
                      .value /
                    7.2283e6,
                  1,
                  3e-4)
        << step;
  }

  // Beside the waves that it leaves, a pressure only adds its static deflection.
  TEST(peaks, a_steady_pressure_does_not_hide_a_crossing_one)
  {
    const auto wave = [](const double steady) {
      const auto at_end = [&](const double peak) {
        return run(concat(crossed,
                          "Time/End time = 0.1 | Time/Step = 0.1 | Modes/Count = 10 | "
                          "Output/Probes = 0.3 | Equation/Forcing = max(",
                          steady,
                          ", ",
                          steady,
                          " + ",
                          peak,
                          "*(1 - ((x - t/0.03)/0.1)^2))"))
          .probes[0];
      };
      return at_end(10) - at_end(0);
    };
    EXPECT_NEAR(wave(1e4) / wave(0), 1, 1e-2);
  }

  TEST(peaks, a_load_may_be_too_fast_for_the_steps)
  {
    const auto warns = [](const char *times) {
      const Result result =
        run(crossed +
            "Modes/Count = 2 | Mesh/Cells = 2 | Discretization/Degree = 3 | "
            "Equation/Forcing = 1 + max(0, sin(6*x - 1e6*t))*(t < 0.0101) |" +
            times);
      return warnings_of(result).find("too fast for the steps") != std::string::npos;
    };
    EXPECT_TRUE(warns("Time/End time = 0.01 | Time/Step = 0.01"));
    EXPECT_TRUE(warns("Time/End time = 20 | Time/Step = 0.01 | Equation/Damping = 20"));
    EXPECT_FALSE(warns("Time/End time = 1e-4 | Time/Step = 1e-5"));
  }

  // The waves of mode n run at 47 n m/s.
  TEST(peaks, a_force_may_outrun_the_modes)
  {
    const auto at = [](const double speed, const unsigned int n_modes) {
      return run(concat(crossed,
                        "Time/End time = 0.05 | Time/Step = 1e-3 | Points/Forces = ",
                        speed,
                        "*t: 10 | Modes/Count = ",
                        n_modes));
    };
    EXPECT_EQ(warnings_of(at(100, 6)), "");
    EXPECT_CONTAINS(warnings_of(at(400, 6)), "as fast as the waves");
    const Result enough = at(400, 40);
    EXPECT_EQ(warnings_of(enough).find("as fast as the waves"), std::string::npos);
    EXPECT_NEAR(enough.largest.at("stress").value / 2.442e6, 1, 1e-2);
  }

  // It crosses in 3 ms. A run that starts just before must end alike.
  TEST(peaks, a_quick_force_is_not_missed)
  {
    const std::string modal = cantilever + "Time/Method = modal |";
    const Result      late =
      run(modal + "Time/End time = 10 | Points/Forces = 100*(t - 1.001): 1");
    const Result early =
      run(modal + "Time/End time = 0.2 | Points/Forces = 100*(t - 0.001): 1");
    EXPECT_GT(early.largest.at("stress").value, 1e6);
    EXPECT_NEAR(*late.final_energy / *early.final_energy, 1, 2e-3);
  }
} // namespace ledg::internal::peaks_test
