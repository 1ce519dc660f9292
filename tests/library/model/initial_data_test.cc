#include "helpers.h"
#include "postprocess/l2_errors.h"

namespace ledg::internal::initial_data_test
{
  TEST(initial_data, a_damped_run_ends_at_the_equilibrium)
  {
    Dice dice(7);
    for (unsigned int trial = 0; trial < 30; ++trial)
      {
        const unsigned int dim = 1 + trial % 2;
        std::string        entries =
          concat("Dimension = ",
                 dim,
                 "| Mesh/Cells = 4 | Equation/Damping = 20 | Equation/Foundation "
                 "stiffness = 100 | Equation/Forcing = 50*x | Output/Probes = 0.4",
                 dim == 2 ? ", 0.3" : "",
                 random_supports(dice, dim));
        entries += trial % 4 == 1 ? "Equation/Model = kirchhoff |" : "";
        const double rest = run(entries + "Analysis = static").probes[0];

        entries += concat("Constants = p = ", dice.between(0.2, 0.8));
        entries += concat(", a = ", dice.scale(3, 1000));
        entries +=
          "| Discretization/Initial projection = " + dice.pick({"l2", "l2", "gauss"});
        entries +=
          "| Initial conditions/Displacement = " + dice.pick({"exp(-a*(x - p)^2)",
                                                              "abs(x - p)",
                                                              "asin(sin(pi*x))",
                                                              "x > p",
                                                              "sin(pi*x)^2",
                                                              "cos(a*x)",
                                                              "sqrt((x - p)^2)"});
        entries += dim == 2 ? dice.pick({"", "+ y^2", "* sin(pi*y)^2"}) : "";
        EXPECT_NEAR(
          run(entries + "| Time/Method = implicit | Time/Step = 0.1 | Time/End time = 6")
            .probes[0],
          rest,
          1e-9)
          << entries;
      }
  }

  TEST(initial_data, periodic_in_name_only)
  {
    for (const char *projection : {"l2", "gauss"})
      for (const char *u : {"x^2", "exp(x)", "exp(-10*(x - 0.4)^2)"})
        EXPECT_NEAR(
          run(concat("Dimension = 1 | Boundary/Default = periodic | Equation/Damping = "
                     "20 | Equation/Foundation stiffness = 100 | Output/Probes = 0.4 | "
                     "Time/Method = implicit | Time/Step = 0.1 | Time/End time = 6 | "
                     "Discretization/Initial projection = ",
                     projection,
                     "| Initial conditions/Displacement = ",
                     u))
            .probes[0],
          0,
          1e-9)
          << projection << u;
  }

  TEST(initial_data, smooth_data_keep_the_order_of_every_field)
  {
    for (const unsigned int dim : {1, 2})
      for (const unsigned int degree : {2, 3})
        {
          // The errors of v and w oscillate, so the largest over time count.
          const auto errors = [&](const unsigned int cells) {
            const auto problem = problem_of(
              concat("Dimension = ",
                     dim,
                     "| Mesh/Upper corner = 2*pi | Boundary/Default = periodic | "
                     "Equation/Forcing = manufactured | Exact "
                     "solution/Displacement = sin(x)*cos(3*t)",
                     dim == 2 ? "*cos(y)" : "",
                     "| Time/End time = 0.1 | Time/Step = 0.001*cell_size^2 | "
                     "Discretization/Degree = ",
                     degree,
                     "| Mesh/Cells = ",
                     cells));
            std::map<std::string, double> largest;
            unsigned int                  step = 0;
            march(*problem, [&](const double time, const State &state) {
              if (step++ % 7 == 0)
                for (const auto &[name, error] :
                     l2_errors(problem->settings,
                               problem->structure.fine_quadrature,
                               time,
                               state))
                  largest[name] = std::max(largest[name], error);
            });
            return largest;
          };
          // On 8 cells, degree 2 has not reached its order yet.
          const unsigned int                  cells = degree > 2 ? 8 : 24 / dim;
          const std::map<std::string, double> fine  = errors(3 * cells);
          for (const auto &[name, error] : errors(cells))
            EXPECT_GT(std::log(error / fine.at(name)) / std::log(3.), degree + 1 - 0.3)
              << dim << "D, degree " << degree << ", " << name;
        }
  }

  TEST(initial_data, a_laplacian_counts_only_for_its_own_displacement)
  {
    const std::string beam =
      "Dimension = 1 | Equation/Foundation stiffness = 0 | Boundary/Default = hinged | "
      "Output/Probes = 0.5 | Time/End time = 0.2 | Initial conditions/Displacement = "
      "2*sin(pi*x) |";
    for (const char *more : {"Exact solution/Displacement = sin(pi*x)*cos(pi^2*t) | "
                             "Exact solution/Laplacian = -pi^2*sin(pi*x)*cos(pi^2*t)",
                             "Initial conditions/Laplacian = -2*pi^2*sin(pi*x)"})
      {
        const Result result = run(beam + more);
        EXPECT_NEAR(result.probes[0], 2 * std::cos(0.2 * M_PI * M_PI), 2e-4);
        EXPECT_EQ(warnings_of(result), "");
      }
    EXPECT_CONTAINS(warnings_of(run(beam + "Initial conditions/Laplacian = -sin(pi*x)")),
                    "built-in stress");
  }
} // namespace ledg::internal::initial_data_test
