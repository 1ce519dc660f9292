// Rigid motions, and bodies on springs that are far softer than they are.
#include "helpers.h"

namespace ledg::internal::rigid_motions_test
{
  namespace
  {
    /// A silicon proof mass of 1.864 mg, on four springs of 1 mN/m.
    const std::string proof_mass =
      "Mesh/Upper corner = 0.002 | Boundary/Default = free | Material/Thickness = 2e-4"
      "| Material/Young modulus = 169e9 | Material/Poisson ratio = 0.22"
      "| Material/Mass density = 2330 | Equation/Forcing = 1 | Output/Probes = 1e-3, 1e-3"
      "| Points/Springs = 0, 0: 1e-3; 0, 0.002: 1e-3; 0.002, 0: 1e-3;"
      "  0.002, 0.002: 1e-3 |";
    constexpr double mass = 1.864e-6, stiffness = 4e-3, force = 4e-6;

    const std::string free_plate =
      "Analysis = modes | Equation/Foundation stiffness = 0 | Equation/Model = kirchhoff"
      "| Boundary/Default = free | Mesh/Cells = 3 | Modes/Count = 4 |";
  } // namespace

  TEST(rigid_motions, a_proof_mass_is_one_oscillator_in_every_analysis)
  {
    const double omega = std::sqrt(stiffness / mass);
    const Result modes = run(proof_mass + "Analysis = modes");
    EXPECT_NEAR(modes.frequencies[0] / omega, 1, 1e-6);
    EXPECT_NEAR(modes.frequencies[2] / omega, std::sqrt(3.), 1e-6);

    EXPECT_NEAR(run(proof_mass + "Analysis = static").probes[0], force / stiffness, 1e-9);

    for (const Response &response :
         run(proof_mass + "Analysis = harmonic | Harmonic/Frequencies = 2, 20").response)
      EXPECT_NEAR(response.amplitudes[0] * std::cos(response.phases[0] * M_PI / 180),
                  force / (stiffness - mass * std::pow(2 * M_PI * response.hertz, 2)),
                  1e-9);

    EXPECT_NEAR(run(proof_mass + "Time/Method = modal | Time/End time = 0.1").probes[0],
                force / stiffness * (1 - std::cos(0.1 * omega)),
                1e-8);
  }

  TEST(rigid_motions, any_spring_counts_however_soft)
  {
    for (const double k : {1e-6, 1e-10, 1e-14})
      for (const auto &[lines, square] :
           {std::pair("Points/Springs = 0.5, 0.5: k", 1.),
            {"Boundary/Springs = all: k", 8.},
            {"Boundary/Rotational springs = left: k", 12.},
            {"Equation/Tension = k", 12.},
            {"Equation/Foundation stiffness = k*(abs(x - 0.5) < 0.2)", 0.4}})
        EXPECT_NEAR(
          std::pow(
            run(concat(free_plate, "Constants = k = ", k, '|', lines)).frequencies[2],
            2) /
            (k * square),
          1,
          1e-4)
          << lines << " with k = " << k;
  }

  // The matrix has negative pivots from round-off. The column tips over at k / 2.
  TEST(rigid_motions, round_off_does_not_pass_for_instability)
  {
    const std::string column =
      "Analysis = buckling | Dimension = 1 | Equation/Tension = -1 | Modes/Count = 1 | "
      "Discretization/Degree = 5 | Boundary/Default = free | Boundary/Springs = all: "
      "1e-3 |";
    EXPECT_NEAR(run(column + "Mesh/Cells = 600 | Equation/Foundation stiffness = 0")
                  .buckling_factors.at(0),
                5e-4,
                1e-10);
    EXPECT_CONTAINS(message_of<InputError>(
                      [&] { run(column + "Equation/Foundation stiffness = -2.1e-3"); }),
                    "not stable even without tension");
  }

  // It sways like a column that is clamped at its foot, or tips over on a rotational
  // spring.
  TEST(rigid_motions, a_column_on_soft_springs_buckles)
  {
    for (const int cells : {8, 40})
      for (const double k : {1e-6, 1e-9})
        {
          const std::string column = concat(
            "Analysis = buckling | Dimension = 1 | Equation/Foundation stiffness = 0"
            "| Equation/Tension = -1 | Modes/Count = 2 | Discretization/Degree = 5"
            "| Mesh/Cells = ",
            cells,
            "| Constants = k = ",
            k,
            "| Boundary/Conditions = right: free,");
          SCOPED_TRACE(column);
          EXPECT_NEAR(run(column + "left: guided | Boundary/Springs = left: k")
                        .buckling_factors.at(0),
                      M_PI * M_PI / 4,
                      1e-6);

          const Result tipping =
            run(column + "left: hinged | Boundary/Rotational springs = left: k");
          EXPECT_NEAR(tipping.buckling_factors.at(0) / k, 1, 1e-5);
          EXPECT_NEAR(tipping.buckling_factors.at(1), M_PI * M_PI, 1e-5);
        }
  }

  TEST(rigid_motions, their_number_follows_from_the_supports)
  {
    for (const auto &[lines, number] :
         {std::pair("", 3),
          {"Boundary/Conditions = left: hinged", 1},
          {"Boundary/Conditions = left: guided", 2},
          {"Boundary/Conditions = left: guided, top: guided", 1},
          {"Boundary/Conditions = left: periodic, right: periodic", 2},
          {"Equation/Nonlinearity = (x < 0.4)*u^3", 3},
          {"Points/Supports = 0.2, 0.3", 2},
          {"Points/Supports = 0.1, 0.2; 0.2, 0.4; 0.4, 0.8", 1},
          {"Points/Supports = 0.1, 0.2; 0.2, 0.4; 0.4, 0.79", 0},
          {"Points/Springs = 0.2, 0.3: 1e-9; 0.7, 0.1: 1e9", 1},
          {"Mesh/Shape = disc | Boundary/Default = guided", 1},
          {"Mesh/Upper corner = 1, 0.002 | Boundary/Conditions = top: hinged", 1}})
      {
        const std::vector<double> found = run(free_plate + lines).frequencies;
        EXPECT_EQ(std::count(found.begin(), found.end(), 0.), number) << lines;
      }
  }

  TEST(rigid_motions, statics_refuses_a_plate_that_can_tilt)
  {
    EXPECT_CONTAINS(message_of<InputError>([] {
                      run(free_plate + "Analysis = static | Equation/Forcing = 1"
                                       "| Points/Springs = 0.1, 0.1: 5; 0.7, 0.7: 1e9");
                    }),
                    "nothing holds");
  }
} // namespace ledg::internal::rigid_motions_test
