#include "helpers.h"
#include "stepping/stability.h"

namespace ledg::internal::modes_test
{
  namespace
  {
    const std::string modes = "Analysis = modes | Equation/Foundation stiffness = 0 |";
    const std::string plate =
      modes + "Equation/Model = kirchhoff | Boundary/Default = free |";

    double
    free_disc_error(const unsigned int degree, const unsigned int refinements)
    {
      const Result result =
        run(concat(plate,
                   "Mesh/Shape = disc | Modes/Count = 7 | Discretization/Degree = ",
                   degree,
                   "| Mesh/Refinements = ",
                   refinements));
      const std::vector<double> expected = reference("free disc");
      EXPECT_EQ(result.frequencies[2], 0);
      return std::max({std::abs(result.frequencies[3] / expected[0] - 1),
                       std::abs(result.frequencies[5] / expected[1] - 1),
                       std::abs(result.frequencies[6] / expected[2] - 1)});
    }

    double
    two_free_edges_error(const unsigned int degree, const unsigned int cells)
    {
      return std::abs(run(concat(plate,
                                 "Boundary/Conditions = left: hinged, right: hinged | "
                                 "Modes/Count = 1 | Discretization/Degree = ",
                                 degree,
                                 "| Mesh/Cells = ",
                                 cells))
                          .frequencies[0] /
                        reference("two free edges")[0] -
                      1);
    }
  } // namespace

  TEST(modes, free_edges_have_the_full_order)
  {
    for (const unsigned int degree : {3, 4})
      {
        EXPECT_GT(std::log2(free_disc_error(degree, 2) / free_disc_error(degree, 3)),
                  2 * degree - 2 - 0.3)
          << degree;
        EXPECT_GT(
          std::log2(two_free_edges_error(degree, 6) / two_free_edges_error(degree, 12)),
          2 * degree - 2 - 0.3)
          << degree;
      }
    EXPECT_LT(free_disc_error(6, 2), 1e-9);
    EXPECT_LT(two_free_edges_error(6, 4), 1e-9);
  }

  TEST(modes, free_edges_meet_across_a_periodic_face)
  {
    // A period of length 2 holds the modes of the square with two hinged edges.
    const std::vector<double> found =
      run(plate + "Boundary/Conditions = left: periodic, right: periodic | Mesh/Upper "
                  "corner = 2, 1 | Mesh/Cells = 8, 4 | Discretization/Degree = 5")
        .frequencies;
    for (const unsigned int i : {2, 3})
      EXPECT_NEAR(found[i] / reference("two free edges")[0], 1, 1e-8);
  }

  TEST(modes, long_cells_have_no_false_modes)
  {
    const double exact = M_PI * M_PI * (1 + 1. / 900);
    EXPECT_NEAR(
      run(modes + "Mesh/Upper corner = 30, 1 | Boundary/Default = hinged").frequencies[0],
      exact,
      2e-5 * exact);

    Dice dice(1);
    for (unsigned int trial = 0; trial < 24; ++trial)
      {
        const double ratio = trial < 4 ? 1000 : dice.scale(1, 1000);
        std::string  box   = modes + random_supports(dice, 2);
        box += concat("Modes/Count = 4 | Mesh/Upper corner = ",
                      trial % 2 == 0 ? concat(ratio, ", 1") : concat("1, ", ratio));
        box += box.find("free") != std::string::npos || trial % 3 == 0 ?
                 "| Equation/Model = kirchhoff" :
                 "";
        const std::vector<double> coarse = run(box).frequencies;
        const std::vector<double> fine =
          run(box + "| Discretization/Degree = 5").frequencies;
        for (std::size_t i = 0; i < fine.size(); ++i)
          EXPECT_GE(coarse[i], 0.99 * fine[i]) << box << ", mode " << i;
      }
  }

  TEST(modes, a_long_strip_bends_as_a_beam)
  {
    // With ν = 0 it is one exactly, although round-off ruins its matrix.
    const std::string strip =
      plate + "Equation/Poisson ratio = 0 | Mesh/Upper corner = 1000, 1 | "
              "Boundary/Conditions = left: clamped | Discretization/Degree = 4 |";
    EXPECT_NEAR(
      run(strip + "Modes/Count = 1").frequencies[0] * 1e6, std::pow(1.87510407, 2), 1e-5);
    EXPECT_NEAR(
      run(strip +
          "Analysis = static | Equation/Forcing = 8e-12 | Output/Probes = 1000, 0.3")
        .probes[0],
      1,
      1e-5);
  }

  TEST(modes, slices_miss_none)
  {
    // Hinged, ω = π² (j² + k²). Periodic, most frequencies come four or eight times.
    for (const bool periodic : {false, true})
      {
        std::vector<double> expected;
        for (int j = periodic ? -30 : 1; j <= 30; ++j)
          for (int k = periodic ? -30 : 1; k <= 30; ++k)
            expected.push_back((periodic ? 4 : 1) * M_PI * M_PI * (j * j + k * k));
        std::sort(expected.begin(), expected.end());
        const std::vector<double> found =
          run(concat(modes,
                     "Modes/Count = 300 | Discretization/Degree = 8 | Mesh/Cells = 8 | "
                     "Boundary/Default = ",
                     periodic ? "periodic" : "hinged"))
            .frequencies;
        for (std::size_t i = 0; i < 300; ++i)
          ASSERT_NEAR(found.at(i), expected[i], 1e-4 * expected[i]) << i;
      }
  }

  TEST(modes, all_of_a_small_space)
  {
    // The first takes slices up to the top, and the second a dense matrix.
    const std::string beam =
      modes + "Dimension = 1 | Boundary/Default = hinged | Mesh/Cells = ";
    for (const unsigned int cells : {130, 3})
      {
        const std::vector<double> found =
          run(concat(beam, cells, "| Modes/Count = ", 4 * cells)).frequencies;
        EXPECT_NEAR(found.at(0), M_PI * M_PI, 1e-2);
        EXPECT_EQ(std::adjacent_find(found.begin(), found.end()), found.end());
        EXPECT_NEAR(found.back() /
                      FastestMode(problem_of(concat(beam, cells))->dynamics).radius,
                    1,
                    0.03);
      }
  }

  TEST(modes, the_slope_of_f)
  {
    const std::string beam = modes + "Dimension = 1 | Boundary/Default = hinged | "
                                     "Modes/Count = 1 | Equation/Nonlinearity = ";
    for (const char *f : {"1000*u + u*sqrt(abs(u))",
                          "1000*u + sign(u)*abs(u)^1.5",
                          "1000*u + u^3/(1e-3 + abs(u))"})
      {
        const Result result = run(beam + f);
        EXPECT_NEAR(result.frequencies[0], std::sqrt(std::pow(M_PI, 4) + 1000), 1e-4)
          << f;
        EXPECT_EQ(warnings_of(result), "") << f;
      }
    EXPECT_EQ(run(beam + "100*max(u, 0)").frequencies,
              run(beam + "100*max(0, u)").frequencies);
    for (const auto &[f, warning] : {std::pair("max(0, u)", "kink"),
                                     {"abs(u)", "kink"},
                                     {"sign(u)", "jumps"},
                                     {"sign(u)*sqrt(abs(u))", "no finite slope"},
                                     {"-30/(1 - u)^2", "no equilibrium"},
                                     {"u^3 | Equation/Forcing = 1", "no equilibrium"}})
      EXPECT_CONTAINS(warnings_of(run(beam + f)), warning) << f;
  }

  TEST(modes, a_coarse_mesh_says_so)
  {
    EXPECT_CONTAINS(warnings_of(run(modes + "Mesh/Shape = annulus | Modes/Count = 1")),
                    "too coarse for mode 1");
    EXPECT_CONTAINS(warnings_of(run(modes + "Dimension = 1 | Modes/Count = 25")),
                    "too coarse for mode");
    EXPECT_CONTAINS(
      warnings_of(run("Analysis = static | Mesh/Shape = annulus | Equation/Forcing = 1")),
      "too coarse");
    EXPECT_CONTAINS(warnings_of(run("Dimension = 1 | Time/End time = 0.01 | Initial "
                                    "conditions/Velocity = sin(20*pi*x)")),
                    "too coarse");
  }

  // Thin cells under a narrow moment have a very wide spectrum. Coarse ones give the
  // same.
  TEST(modes, a_damping_ratio_bears_a_rough_load)
  {
    const std::string plate =
      "Analysis = harmonic | Equation/Model = kirchhoff | Equation/Foundation stiffness "
      "= 0 | Harmonic/Frequencies = 1, 12 | Modes/Damping ratio = 0.5"
      "| Boundary/Default = hinged | Boundary/Moment = left: abs(y - 0.6) < 0.01 | "
      "Discretization/Degree = 6 | Output/Probes = 0.3, 0.4 | Mesh/Cells = ";
    EXPECT_NEAR(run(plate + "30, 2").response.at(1).amplitudes.at(0) /
                  run(plate + "4, 2").response.at(1).amplitudes.at(0),
                1,
                1e-3);
  }
} // namespace ledg::internal::modes_test
