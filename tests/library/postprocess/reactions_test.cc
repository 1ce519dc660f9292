#include "helpers.h"

namespace ledg::internal::reactions_test
{
  namespace
  {
    const std::string hinged_beam =
      "Dimension = 1 | Equation/Foundation stiffness = 0 | Boundary/Default = hinged"
      "| Discretization/Degree = 6 |";

    struct Bed : Nonlinearity
    {
      double
      value(const double u) const override
      {
        return 50 * u;
      }

      double
      derivative(const double /*u*/) const override
      {
        return 50;
      }

      std::string
      name() const override
      {
        return "bed";
      }
    };
  } // namespace

  // u = sin πx / (π⁴ + k - ω² + iωμ), and each end takes -π³ times that amplitude.
  TEST(reactions, the_foundation_and_the_damping_have_their_shares)
  {
    const std::string bedded = hinged_beam + "Equation/Foundation stiffness = 50"
                                             "| Equation/Forcing = sin(pi*x) |";
    const double      u      = 1 / (std::pow(M_PI, 4) + 50);
    const Result      rest   = run(bedded + "Analysis = static");
    EXPECT_NEAR(rest.reactions.at("left"), -std::pow(M_PI, 3) * u, 1e-8);
    EXPECT_NEAR(rest.reactions.at("foundation"), -50 * u * 2 / M_PI, 1e-8);
    EXPECT_NEAR(rest.balance.at("loads"), 2 / M_PI, 1e-8);

    const std::complex<double> rate(0, 20);
    const std::complex<double> z = 1. / (1 / u + rate * rate + 3. * rate);
    const auto                 forces =
      run(bedded +
          "Analysis = harmonic | Harmonic/Frequencies = 10/pi | Equation/Damping = 3")
        .response_reactions.at(0);
    EXPECT_LT(std::abs(forces.at("right") + std::pow(M_PI, 3) * z), 1e-7);
    EXPECT_LT(std::abs(forces.at("foundation") + 100 / M_PI * z), 1e-7);
    EXPECT_LT(std::abs(forces.at("damping") + 6 / M_PI * rate * z), 1e-7);
  }

  TEST(reactions, a_class_for_f_counts_as_the_foundation)
  {
    Extensions bed;
    bed.nonlinearity         = std::make_shared<Bed>();
    const std::string loaded = hinged_beam + "Equation/Forcing = sin(pi*x) |";
    const Result      shaken =
      run(loaded + "Analysis = harmonic | Harmonic/Frequencies = 10/pi", bed);
    EXPECT_NEAR(shaken.response_reactions.at(0).at("foundation").real(),
                -100 / M_PI / (std::pow(M_PI, 4) + 50 - 400),
                1e-7);
    EXPECT_EQ(warnings_of(shaken), "");
    EXPECT_EQ(
      warnings_of(run(loaded + "Analysis = modes | Modes/About = equilibrium", bed)), "");
  }

  // From rest, u = (1 - cos π²t) sin πx / π⁴.
  TEST(reactions, every_method_has_them_in_motion)
  {
    const double cosine = std::cos(M_PI * M_PI * 0.2);
    for (const char *method : {"explicit", "implicit", "conserving", "modal"})
      {
        const Result result = run(hinged_beam +
                                  "Equation/Forcing = sin(pi*x) | Time/End time = 0.2"
                                  "| Mesh/Cells = 3 | Time/Method = " +
                                  method);
        EXPECT_NEAR(result.reactions.at("left"), (cosine - 1) / M_PI, 3e-4) << method;
        EXPECT_NEAR(result.balance.at("inertia"), 2 * cosine / M_PI, 6e-4) << method;
      }
  }

  TEST(reactions, few_modes_carry_a_stretched_beam)
  {
    const std::string held = ruler +
                             "Boundary/Held in plane = all | Discretization/Degree = 5"
                             "| Equation/Model = von karman |";
    const Result rest = run(held + "Analysis = static | Equation/Forcing = 200");
    const Result slow =
      run(held + "Time/Method = modal | Time/End time = 0.3 | Modes/Damping ratio = 0.2"
                 "| Equation/Forcing = 200*(t < 0.2 ? sin(pi*t/0.4)^2 : 1)");
    // The beam still rings a little.
    EXPECT_NEAR(slow.reactions.at("left"), -30, 1e-2);
    EXPECT_NEAR(slow.reactions.at("right"), -30, 1e-2);
    EXPECT_NEAR(
      slow.largest.at("stress").value / rest.largest.at("stress").value, 1, 0.02);
  }

  // Two spans of 1/2 under the load 1 put 5/8 on the middle support.
  TEST(reactions, springs_may_be_as_stiff_as_one_likes)
  {
    for (const std::string k : {"1e10", "1e20", "1e100"})
      {
        const std::string loaded = concat(
          hinged_beam, "Analysis = static | Equation/Forcing = 1 | Constants = k = ", k);
        EXPECT_NEAR(run(loaded + "| Points/Springs = 0.5: k").reactions.at("spring_0"),
                    -0.625,
                    1e-6)
          << k;
        EXPECT_NEAR(run(loaded + "| Boundary/Conditions = left: clamped, right: free"
                                 "| Boundary/Springs = right: k")
                      .reactions.at("right"),
                    -0.375,
                    1e-6)
          << k;
      }
  }

  // The beam tilts on its soft spring by 1e7 times as much as it bends. The lever gives
  // the forces.
  TEST(reactions, a_stiff_pivot_does_not_magnify_round_off)
  {
    for (const char *pivot : {"Points/Springs = 0.4: 1e30; 1: 1e-5",
                              "Points/Supports = 0.4 | Points/Springs = 1: 1e-5"})
      {
        const Result result = run(hinged_beam +
                                  "Analysis = static | Boundary/Default = free | "
                                  "Mesh/Cells = 4 | Equation/Forcing = 1 |" +
                                  pivot);
        const char  *name =
          result.reactions.count("support_0") > 0 ? "support_0" : "spring_0";
        EXPECT_NEAR(result.reactions.at(name), -5. / 6, 1e-4) << pivot;
      }
  }

  // The spring is 1e-8 times as stiff as the beam, and f is softer still.
  TEST(reactions, a_nonlinear_bed_is_not_blamed_for_round_off)
  {
    EXPECT_CONTAINS(
      message_of<RunError>([] {
        run(hinged_beam +
            "Analysis = static | Boundary/Default = guided | Boundary/Slope = right: 1 | "
            "Boundary/Springs = left: 1e-8 | Equation/Nonlinearity = 1e-10*u^3");
      }),
      "Round-off ruins");
  }

  // In motion, the same round-off passes for inertia.
  TEST(reactions, a_stiff_pivot_in_motion_has_a_warning)
  {
    const std::string lever =
      hinged_beam +
      "Boundary/Default = free | Mesh/Cells = 4 | Points/Springs = 0.4: 1e30 | "
      "Equation/Forcing = 1 | Time/Method = implicit | Time/End time = ";
    EXPECT_EQ(warnings_of(run(lever + "1 | Time/Step = 1e-3")), "");
    EXPECT_CONTAINS(warnings_of(run(lever + "1e3 | Time/Step = 10")),
                    "moves far but hardly bends");
  }

  // It turns about its hinge by 1e12 times as much as it bends.
  TEST(reactions, round_off_does_not_pass_for_them)
  {
    for (const char *analysis : {"static", "harmonic | Harmonic/Frequencies = 1e-9"})
      EXPECT_CONTAINS(
        warnings_of(
          run(hinged_beam +
              "Boundary/Conditions = right: free | Boundary/Springs = right: 1e-11"
              "| Equation/Forcing = 1 | Analysis = " +
              analysis)),
        "miss their balance");
  }

  // Far below its frequencies, a shaken beam moves with its clamp.
  TEST(reactions, a_shaken_clamp_carries_the_inertia)
  {
    for (const char *method :
         {"implicit", "conserving", "implicit_midpoint", "crank_nicolson", "modal"})
      for (const char *clamp :
           {"Boundary/Displacement = left:",
            "Boundary/Conditions = left: guided, right: free | Points/Supports = 0:"})
        {
          const std::string lines =
            concat("Dimension = 1 | Equation/Foundation stiffness = 0 | Mesh/Cells = 12"
                   "| Boundary/Conditions = right: free | Equation/Bending stiffness = "
                   "1e4 | Equation/Stiffness damping = 1e-4"
                   "| Time/End time = pi/2 | Time/Step = pi/1000 | Time/Method = ",
                   method,
                   '|',
                   clamp,
                   "sin(t)^4");
          const Result result = run(lines);
          double       sum    = 0;
          for (const auto &[name, force] : result.reactions)
            sum += force;
          EXPECT_NEAR(sum, -4, 0.08) << lines;
          EXPECT_NEAR(result.largest.at("moment").value, 2, 0.02) << lines;
        }
  }

  // At the end, it moves with u_tt = -4 U ω². The highest mode is 1e5 times as fast.
  TEST(reactions, long_steps_follow_a_slow_clamp)
  {
    const double force = -4e-5 * 7850 * 0.3 * 0.03 * 0.001;
    for (const char *method : {"modal | Modes/Count = 8",
                               "modal | Modes/Count = 30 | Mesh/Cells = 24",
                               "implicit"})
      {
        const Result result =
          run(ruler +
              "Boundary/Conditions = right: free | Mesh/Cells = 16 | "
              "Discretization/Degree = 6"
              "| Boundary/Displacement = left: 1e-3*sin(0.1*t)^4 | Time/End time = 5*pi "
              "| Output/Samples = 2 | Time/Method = " +
              method);
        EXPECT_NEAR(result.reactions.at("left") / force, 1, 5e-3) << method;
        EXPECT_NEAR(
          result.largest.at("stress").value / (-force * 0.15 * 6 / 3e-8), 1, 5e-3)
          << method;
        EXPECT_EQ(warnings_of(result), "") << method;
      }
  }

  TEST(reactions, a_very_slow_clamp_gives_the_force_or_a_warning)
  {
    for (const std::string method : {"implicit", "conserving", "crank_nicolson", "modal"})
      for (const double omega : {0.1, 0.01})
        for (const int n_cells : {4, 16, 64})
          {
            const std::string lines =
              concat(ruler,
                     "Boundary/Conditions = right: free | Discretization/Degree = 6 | "
                     "Output/Samples = 2 | Constants = w = ",
                     omega,
                     "| Boundary/Displacement = left: 1e-3*sin(w*t)^4 | Time/End time = "
                     "pi/2/w | Mesh/Cells = ",
                     n_cells,
                     "| Time/Method = ",
                     method);
            const Result result = run(lines);
            const double force  = -4e-3 * omega * omega * 7850 * 0.3 * 0.03 * 0.001;
            const bool   warns =
              warnings_of(result).find("moves far but hardly bends") != std::string::npos;
            if (n_cells != 16)
              {
                EXPECT_EQ(warns, n_cells == 64) << lines;
              }
            if (warns)
              continue;
            EXPECT_NEAR(result.reactions.at("left") / force, 1, 0.02) << lines;
            // The methods of order 2 always warn of moving supports.
            const bool is_loose = method == "conserving" || method == "crank_nicolson";
            EXPECT_EQ(result.warnings.size(), is_loose ? 1U : 0U) << lines;
            EXPECT_EQ(warnings_of(result).find("too loosely") != std::string::npos,
                      is_loose)
              << lines;
          }
  }

  TEST(reactions, a_slow_vibration_has_the_inertia_or_a_warning)
  {
    for (const char *supports :
         {"Boundary/Conditions = right: free | Boundary/Displacement = left: 1e-4",
          "Boundary/Default = free | Points/Supports = 0.075: 1e-4; 0.225: 1e-4"})
      for (const double hertz : {1., 0.1, 1e-2, 1e-3, 1e-4, 1e-6})
        {
          const std::string lines =
            concat(ruler,
                   supports,
                   "| Mesh/Cells = 16 | Analysis = harmonic | Harmonic/Frequencies = ",
                   hertz);
          const Result result = run(lines);
          double       sum    = 0;
          for (const auto &[name, force] : result.reactions)
            sum += force;
          const double inertia =
            -1e-4 * std::pow(2 * M_PI * hertz, 2) * 7850 * 0.3 * 0.03 * 0.001;
          const bool warns =
            warnings_of(result).find("moves far but hardly bends") != std::string::npos;
          if (warns)
            {
              EXPECT_LT(hertz, 0.1) << lines;
            }
          else
            {
              EXPECT_NEAR(sum / inertia, 1, 0.02) << lines;
            }
        }
  }

  // The highest mode's damping is 1e9 over the step. The moment is quasi-static.
  TEST(reactions, heavily_damped_modes_follow_a_slow_clamp)
  {
    const Result result =
      run(ruler + "Boundary/Conditions = right: free | Mesh/Cells = 16 | "
                  "Discretization/Degree = 5 | Equation/Stiffness damping = 0.1"
                  "| Boundary/Displacement = left: 1e-3*sin(0.1*t)^4 | Time/End time = "
                  "5*pi | Output/Samples = 2 | Time/Method = modal | Modes/Count = 20");
    const double moment = 4e-5 * 7850 * 0.3 * 0.03 * 0.001 * 0.15;
    EXPECT_NEAR(result.largest.at("stress").value / (moment * 6 / 3e-8), 1, 5e-3);
  }

  // The clamp stops at the end of a step. Until then, the beam does not bend.
  TEST(reactions, a_damped_beam_keeps_up_with_its_clamp)
  {
    const Result result =
      run(ruler + "Boundary/Conditions = right: free | Equation/Stiffness damping = 0.03 "
                  "| Output/Probes = 0.3"
                  "| Boundary/Displacement = left: 1e-3*min(t, 1) | Initial "
                  "conditions/Velocity = 1e-3 | Time/End time = 1 | Time/Step = 0.125");
    EXPECT_NEAR(result.probes[0], 1e-3, 1e-10);
    EXPECT_LT(result.largest.at("stress").value, 1);
  }

  // The clamp is back in its place within the step, so only the pulse's area counts.
  TEST(reactions, a_pulse_of_the_clamp_within_a_step)
  {
    for (const char *method : {"backward_euler", "crank_nicolson", "sdirk_two_stages"})
      {
        const auto tip = [&](const char *pulse) {
          return run(concat(ruler,
                            "Boundary/Conditions = right: free | Output/Probes = 0.3 | "
                            "Time/End time = 0.03 | Time/Step = 1e-3 | Time/Method = ",
                            method,
                            "| Boundary/Displacement = left: ",
                            pulse))
            .probes[0];
        };
        const double whole_step = tip("2e-4*(t > 1.000001e-3 && t < 1.999999e-3)");
        EXPECT_GT(std::abs(whole_step), 1e-7) << method;
        EXPECT_NEAR(tip("1e-3*(t > 1.2e-3 && t < 1.4e-3)") / whole_step, 1, 1e-4)
          << method;
      }
  }

  TEST(reactions, lifting_all_supports_changes_none)
  {
    const auto pier = [](const char *lift) {
      return run(concat("Analysis = static | Equation/Foundation stiffness = 0 | "
                        "Equation/Model = kirchhoff"
                        "| Mesh/Upper corner = 36, 1 | Mesh/Cells = 4, 2 | "
                        "Discretization/Degree = 4"
                        "| Boundary/Default = guided | Boundary/Conditions = right: "
                        "clamped, top: free"
                        "| Points/Forces = 28, 0.5: 1 | Points/Supports = 26, 0.3: g"
                        "| Boundary/Displacement = right: g | Constants = g = ",
                        lift))
        .reactions.at("support_0");
    };
    EXPECT_NEAR(pier("1e4"), pier("0"), 1e-4);
  }

  TEST(reactions, edges_that_lose_energy_have_them_too)
  {
    const Result result =
      run("Dimension = 1 | Equation/Forcing = 1 + x | Boundary/Dissipation = 0.1"
          "| Discretization/Flux = sommerfeld | Time/Method = implicit"
          "| Time/End time = 0.1");
    double sum = result.balance.at("loads");
    for (const auto &[name, force] : result.reactions)
      sum += force;
    EXPECT_NEAR(sum, result.balance.at("inertia"), 1e-8);
  }
} // namespace ledg::internal::reactions_test
