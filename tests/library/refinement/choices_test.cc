#include "base/text.h"
#include "base/work.h"
#include "helpers.h"
#include "model/data_features.h"
#include "refinement/first_mesh.h"
#include "space/carried_field.h"
#include "space/peak_search.h"
#include "space/projection.h"

namespace ledg::internal::choices_test
{
  namespace
  {
    Field
    projected(const DiscreteProblem &problem)
    {
      Field field = problem.dynamics.bending->make_field();
      project(problem.structure.fine_quadrature,
              problem.settings.equation.forcing,
              field.begin());
      return field;
    }
  } // namespace

  TEST(choices, jumps_and_kinks_are_found)
  {
    const Settings      settings(parameters_of(
      "Equation/Forcing = (abs(x - 0.3) < 1e-3 && y > 0.6) + max(x, 0.8)*y + (x < y)"));
    std::vector<double> along_x =
      breaks_of(settings.equation.forcing.expression, 0, {0, 1});
    for (double &x : along_x)
      x = std::round(x * 1e12) / 1e12;
    EXPECT_EQ(std::set(along_x.begin(), along_x.end()), (std::set{0.299, 0.301, 0.8}));
    const std::vector<double> along_y =
      breaks_of(settings.equation.forcing.expression, 1, {0, 1});
    ASSERT_FALSE(along_y.empty());
    EXPECT_NEAR(along_y[0], 0.6, 1e-14);
  }

  TEST(choices, a_kink_between_two_halves_is_found)
  {
    for (const double x : {0.5, 0.375, 0.3, 0.7})
      {
        const Settings settings(
          parameters_of(concat("Equation/Forcing = abs(x - ", x, ")")));
        const std::vector<double> breaks =
          breaks_of(settings.equation.forcing.expression, 0, {0, 1});
        ASSERT_FALSE(breaks.empty()) << x;
        EXPECT_NEAR(breaks[0], x, 1e-14);
      }
  }

  TEST(choices, cells_are_near_square_and_meet_the_points)
  {
    Dice dice(1);
    for (int round = 0; round < 50; ++round)
      {
        const double    length = std::pow(10, dice.between(-1.5, 1.5));
        const Position  force{{length * dice.between(0.1, 0.9), dice.between(0.1, 0.9)}};
        const GridLines lines = grid_lines_for(
          Settings(parameters_of(concat(std::setprecision(17),
                                        "Analysis = static | Mesh/Upper corner = ",
                                        length,
                                        ", 1 | Points/Forces = ",
                                        force[0],
                                        ", ",
                                        force[1],
                                        ": 1"))));

        std::array<double, 2> widest{};
        for (const unsigned int d : {0, 1})
          {
            EXPECT_EQ(std::count(lines[d].begin(), lines[d].end(), force[d]), 1)
              << length;
            for (std::size_t i = 1; i < lines[d].size(); ++i)
              widest[d] = std::max(widest[d], lines[d][i] - lines[d][i - 1]);
          }
        EXPECT_LT(std::abs(std::log(widest[0] / widest[1])), std::log(2.5)) << length;
      }
  }

  TEST(choices, a_program_reads_numbers_where_ledg_may_choose)
  {
    const Parameters parameters;
    EXPECT_EQ(parameters.get("Mesh/Cells"), "8");
    EXPECT_EQ(parameters.get("Mesh/Refinements"), "0");
    EXPECT_EQ(parameters.get("Discretization/Degree"), "3");
    EXPECT_EQ(parameters.get("Modes/Count"), "6");
    EXPECT_EQ(parameters.get("Time/Method"), "explicit");
  }

  TEST(choices, a_file_that_chooses_keeps_its_mesh)
  {
    const std::string strip =
      "Mesh/Upper corner = 5, 1 | Time/End time = 1e-3 | Equation/Forcing = 1 |";
    for (const char *lines : {"Analysis = static | Mesh/Cells = 8",
                              "Analysis = static | Discretization/Degree = 3",
                              "Analysis = static | Convergence/Degrees = 3",
                              "Analysis = static | Exact solution/Displacement = 0",
                              "Analysis = static | Discretization/Accuracy = none",
                              "Time/Step = 1e-5"})
      {
        const Result result = checked_run(strip + lines);
        EXPECT_EQ(result.cells, 64) << lines;
        EXPECT_EQ(result.degree, 3) << lines;
      }
    const Result chosen = checked_run(strip + "Analysis = static");
    EXPECT_GT(chosen.degree, 3);
    EXPECT_LT(chosen.estimated_error.value_or(1), 1e-3);
  }

  TEST(choices, without_an_accuracy_only_the_run_is_paid_for)
  {
    const std::string plate =
      "Analysis = static | Equation/Forcing = 1 | Mesh/Cells = 8 |";
    const double start = work_done();
    const Result plain = run(plate);
    const double work  = work_done() - start;
    EXPECT_FALSE(plain.estimated_error);
    EXPECT_TRUE(plain.uncertainty.largest.empty());

    EXPECT_EQ(checked_run(plate).largest.at("u").value, plain.largest.at("u").value);
    EXPECT_GT(work_done() - start, 3 * work);
  }

  TEST(choices, a_field_is_carried_to_smaller_cells_of_a_higher_degree)
  {
    const std::string cubic =
      "Mesh/Cells = 3, 2 | Equation/Forcing = x^3*y - y^2 + (x > 1/3) |";
    Discretization finer;
    finer.refined   = {1, (std::uint64_t{1} << 58) + 6};
    const auto from = problem_of(cubic);
    const auto to   = problem_of(cubic + "Discretization/Degree = 5", {}, finer);
    ASSERT_GT(to->space.n_global_cells, 11);

    Field difference = to->dynamics.bending->make_field();
    CarriedField(from->space, projected(*from)).carry_to(to->space, difference);
    difference -= projected(*to);
    EXPECT_LT(difference.linfty_norm(), 1e-12);
  }

  // The paraboloid's top lies in the disc, and so the highest point outside is on the
  // rim.
  TEST(choices, a_peak_beside_an_excluded_disc_is_the_same_on_any_mesh)
  {
    for (const unsigned int cells : {1, 2, 7, 40})
      {
        const auto       problem = problem_of(concat(
          "Equation/Forcing = 2 - (x - 0.51)^2 - (y - 0.48)^2 | Mesh/Cells = ", cells));
        const PeakSearch search(problem->space, {problem->space, {{{0.5, 0.5}}}, 0.1});
        EXPECT_NEAR(search.of_field(projected(*problem).begin()).value,
                    2 - std::pow(0.1 - std::hypot(0.01, 0.02), 2),
                    1e-7)
          << cells;
      }
  }

  TEST(choices, stresses_are_flagged_where_they_grow_and_only_there)
  {
    const std::string plate = of_steel + "Analysis = static | Material/Thickness = 0.01 "
                                         "| Equation/Forcing = 1e3 | Mesh/Cells = 4 |";
    for (const auto &[lines, n_points] :
         {std::pair<std::string, std::size_t>(
            "Material/Thickness = x < 0.5 && y < 0.5 ? 0.02 : 0.01 | Boundary/Default = "
            "hinged | Mesh/Cells = 5",
            1),
          {"Boundary/Default = hinged | Boundary/Moment = left: 100", 2},
          {"Boundary/Default = hinged | Boundary/Moment = left: 100*sin(pi*y)", 0},
          {"Material/Shear modulus = 20e9", 0}})
      {
        const Result result = checked_run(plate + lines);
        EXPECT_GE(result.singularities.size(), n_points) << lines;
        EXPECT_EQ(result.largest.count("stress"), n_points == 0 ? 1 : 0) << lines;
      }
  }

  // The square's second and third modes have one frequency, and each mesh picks its own
  // pair.
  TEST(choices, the_check_starts_from_the_runs_own_mode)
  {
    for (const char *method : {"implicit", "modal"})
      EXPECT_LT(
        checked_run(
          concat(
            "Boundary/Default = hinged | Initial conditions/Mode = 2 | Time/End time = "
            "0.1 | Mesh/Cells = 4 | Discretization/Degree = 5 | Time/Method = ",
            method))
          .estimated_error.value_or(1),
        1e-3)
        << method;
  }

  // With damping, each point has a phase of its own.
  TEST(choices, the_largest_harmonic_u_is_an_amplitude)
  {
    const std::string beam =
      "Dimension = 1 | Analysis = harmonic | Harmonic/Frequencies = 9 | Equation/Damping "
      "= 60 | Equation/Forcing = 1 + 3*x | Boundary/Conditions = right: free |";
    const Peak   peak = run(beam).largest.at("u");
    const Result probed =
      run(concat(std::setprecision(17), beam, "Output/Probes = ", peak.position[0]));
    EXPECT_NEAR(probed.response[0].amplitudes[0] / peak.value, 1, 1e-8);
  }
} // namespace ledg::internal::choices_test
