#include "algebra/modes.h"
#include "helpers.h"

#include <cmath>

namespace ledg::internal::large_deflection_test
{
  namespace
  {
    /// D = 1, and a density and thickness of 1.
    std::string
    membrane(const double poisson_ratio = 0.3)
    {
      return concat("| Equation/Model = von karman | Material/Thickness = 1 | "
                    "Material/Mass density = 1 | Material/Poisson ratio = ",
                    poisson_ratio,
                    "| Material/Young modulus = 12*(1 - ",
                    poisson_ratio,
                    "^2) |");
    }

    const std::string pressed = "Analysis = static | Output/Probes = 0.5, 0.5 | "
                                "Discretization/Degree = 5 | Mesh/Cells = 6 |";
    const std::string beam =
      "Dimension = 1 | Equation/Model = von karman | Material/Thickness = sqrt(12) | "
      "Material/Mass density = 1/sqrt(12) | Material/Young modulus = 1/sqrt(12) | "
      "Boundary/Default = hinged | Boundary/Held in plane = all | Discretization/Degree "
      "= 5 | Output/Probes = 0.5 |";
  } // namespace

  TEST(large_deflection, pressed_squares)
  {
    for (const auto &[name, lines] :
         {std::pair(
            "large clamped",
            membrane() +
              "Boundary/Held in plane = all | Equation/Forcing = 4000 | Mesh/Cells = 8"),
          {"large hinged",
           membrane() +
             "Boundary/Default = hinged | Boundary/Held in plane = left, right, "
             "bottom, top | Equation/Forcing = 1000"},
          {"large hinged loose",
           membrane() + "Boundary/Default = hinged | Equation/Forcing = 1000"},
          {"Levy",
           membrane(0.316) +
             "Boundary/Held in plane = all | Equation/Forcing = 402*12*(1 - "
             "0.316^2) | Mesh/Cells = 8"}})
      {
        const Result result = run(pressed + lines);
        EXPECT_LT(reference_error(name, result), 1e-4) << name;
        EXPECT_EQ(numerical_warnings_of(result), "") << name;
      }
  }

  TEST(large_deflection, cubic_coefficients_of_the_free_disc)
  {
    const auto problem = problem_of(
      membrane(0.38) + "Analysis = modes | Mesh/Shape = disc | Mesh/Refinements = 2 "
                       "| Discretization/Degree = 5 | Boundary/Default = free");
    const std::vector<Mode>   modes = lowest_modes(problem->dynamics.linearized(), 7, "");
    const std::vector<double> expected = reference("free disc cubic");
    for (const auto &[k, mode] : {std::pair(0, 3), {1, 5}, {2, 6}})
      {
        Energy energy;
        problem->structure.stretching->add_energy(0, modes[mode].shape, energy);
        EXPECT_NEAR(energy.stretching /
                      std::pow(problem->dynamics.norm(modes[mode].shape), 4) /
                      (3 * (1 - 0.38 * 0.38)) / expected[k],
                    1,
                    1e-4)
          << k;
      }
  }

  TEST(large_deflection, a_held_beam_vibrates_faster)
  {
    // After a quarter of the reference's period, it passes through 0.
    for (const char *method :
         {"explicit | Mesh/Cells = 3", "implicit", "conserving", "modal"})
      for (const int amplitude : {1, 2})
        {
          const double quarter = 1 / (2 * M_PI * reference("large beam")[amplitude - 1]);
          const Result result  = run(concat(beam,
                                           "Initial conditions/Displacement = sin(pi*x)*",
                                           amplitude,
                                           "| Time/Accuracy = 2e-5 | Time/End time = ",
                                           full_precision(quarter),
                                           "| Time/Method = ",
                                           method));
          EXPECT_NEAR(
            result.probes[0] / result.at_probes.at("velocity")[0] / quarter, 0, 1e-4)
            << method;
        }
  }

  TEST(large_deflection, the_full_order)
  {
    // With ν = 0 the plate is a held beam, whose tension is 3 π² at the amplitude 1.
    const std::string strip =
      membrane(0) +
      "Analysis = static | Boundary/Default = guided | Boundary/Conditions = "
      "left: hinged, right: hinged | Boundary/Held in plane = left, right | "
      "Equation/Forcing = 4*pi^4*sin(pi*x) | Exact solution/Displacement = "
      "sin(pi*x) | Discretization/Degree = ";
    for (const unsigned int degree : {3, 4})
      EXPECT_GT(
        std::log2(run(concat(strip, degree), distorted_mesh(2, 4)).errors.at("u") /
                  run(concat(strip, degree), distorted_mesh(2, 8)).errors.at("u")),
        degree + 1 - 0.3)
        << degree;
  }

  TEST(large_deflection, past_buckling)
  {
    // Under twice Euler's load, the held beam rises until its own tension leaves just
    // that load.
    const std::string strut   = beam + "Equation/Tension = -2*pi^2 | Analysis = ";
    const Result      buckled = run(strut + "static");
    EXPECT_NEAR(std::abs(buckled.probes[0]), 2, 1e-6);
    EXPECT_NEAR(buckled.at_probes.at("Nxx")[0], -M_PI * M_PI, 1e-4);
    const std::vector<double> omegas =
      run(strut + "modes | Modes/About = equilibrium").frequencies;
    EXPECT_NEAR(omegas[0], std::sqrt(2.) * M_PI * M_PI, 1e-5);
    EXPECT_NEAR(omegas[1], std::sqrt(12.) * M_PI * M_PI, 1e-5);
    EXPECT_LT(run(strut + "static | Equation/Forcing = -1e-3").probes[0], -2);

    const std::string panel =
      membrane() +
      "Boundary/Default = hinged | Boundary/Traction = left: 60, 0; right: "
      "-60, 0 | Mesh/Cells = 4 | Discretization/Degree = 4 | Output/Probes = "
      "0.5, 0.5 | Analysis = ";
    EXPECT_NEAR(run(panel + "buckling").buckling_factors[0], 4 * M_PI * M_PI / 60, 1e-5);
    EXPECT_GT(std::abs(run(panel + "static").probes[0]), 1);
    EXPECT_GT(run(panel + "modes | Modes/About = equilibrium").frequencies[0], 1);
    EXPECT_CONTAINS(message_of<InputError>(
                      [&] { run(panel + "static | Boundary/Traction = left: 1, 0"); }),
                    "Boundary/Traction: the forces or their moments do not balance");
  }

  TEST(large_deflection, reactions_balance_and_a_tilt_stretches_nothing)
  {
    const std::string plate =
      membrane() +
      "Analysis = static | Mesh/Cells = 3 | Boundary/Conditions = top: free | "
      "Output/Probes = 0.5, 0.5 |";
    double sum = 0;
    for (const auto &[name, force] :
         run(plate + "Boundary/Held in plane = left, right | Boundary/Displacement = "
                     "right: y | Equation/Forcing = 500",
             hanging_mesh(2, 3))
           .reactions)
      sum += force;
    EXPECT_NEAR(sum, -500, 5e-6);
    const Result tilted =
      run(plate + "Boundary/Default = hinged | Boundary/Displacement = all: 3*x");
    EXPECT_NEAR(tilted.probes[0], 1.5, 1e-9);
    EXPECT_NEAR(tilted.at_probes.at("Nxx")[0], 0, 1e-7);
  }

  TEST(large_deflection, conserving_keeps_the_energy)
  {
    const auto problem = problem_of(
      membrane() +
      "Mesh/Cells = 2 | Discretization/Degree = 4 | Boundary/Default = hinged | "
      "Boundary/Held in plane = left, right | Initial conditions/Displacement = "
      "3*sin(pi*x)*sin(pi*y) | Time/Method = conserving | Time/Step = 1e-3");
    std::vector<double> energies;
    march(*problem, [&](const double time, const State &state) {
      energies.push_back(problem->dynamics.energy(state, time).total());
    });
    const auto [least, most] = std::minmax_element(energies.begin(), energies.end());
    EXPECT_EQ(energies.size(), 1001);
    EXPECT_LT(*most / *least - 1, 1e-10);
  }

  TEST(large_deflection, modal_and_full_runs_converge_to_each_other)
  {
    for (const char *held : {"", "all"})
      {
        const std::string plate =
          membrane() +
          "Mesh/Cells = 4 | Discretization/Degree = 5 | Boundary/Default = hinged | "
          "Output/Probes = 0.4, 0.3 | Time/End time = 0.06 | Time/Step = 1e-3 | "
          "Time/Method = implicit | Boundary/Held in plane = " +
          held + "| Initial conditions/Velocity = sin(pi*x)*sin(pi*y)*(1 + cos(pi*x))*";
        const std::string modal = "| Time/Method = modal | Time/Step = 1e-5 | "
                                  "Time/Accuracy = 1e-5 | Modes/Count = ";
        const double      full  = run(plate + "40").probes[0];
        const double      few =
          std::abs(run(concat(plate, 40, modal, 4)).probes[0] / full - 1);
        const double many =
          std::abs(run(concat(plate, 40, modal, 50)).probes[0] / full - 1);
        EXPECT_LT(many, std::min(few / 10, 1e-3)) << held;

        const double linear = run(plate + "1e-3 | Equation/Model = kirchhoff").probes[0];
        EXPECT_NEAR(run(plate + "1e-3").probes[0] / linear, 1, 1e-8);
        EXPECT_NEAR(run(concat(plate, "1e-3", modal, 30)).probes[0] / linear, 1, 1e-5);
      }
  }

  // A steel bar turns about its hinge against a spring k. E I is 2000 / 12.
  TEST(large_deflection, round_off_does_not_pass_for_an_equilibrium)
  {
    const auto on_spring = [](const double k) {
      return run(
        concat(beam,
               "Analysis = static | Mesh/Cells = 16 | Boundary/Held in plane = | "
               "Material/Thickness = 0.01 | Material/Width = 0.01 | Material/Young "
               "modulus = 2e11 | "
               "Boundary/Conditions = right: free | Boundary/Springs = right: ",
               k,
               "| Equation/Forcing = ",
               4e-3 * k));
    };
    const Result firm = on_spring(1);
    EXPECT_NEAR(firm.probes[0], 1e-3 + 5 * 4e-3 / (384 * 2e3 / 12), 1e-12);
    EXPECT_EQ(warnings_of(firm).find("round-off"), std::string::npos);
    EXPECT_CONTAINS(warnings_of(on_spring(1e-9)), "does not settle");
  }
} // namespace ledg::internal::large_deflection_test
