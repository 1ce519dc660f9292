#include "helpers.h"

namespace ledg::internal::paper_test
{
  TEST(paper, two_coarsest_meshes_of_every_table_and_degree)
  {
    const auto rows = read_csv("parameters/paper/tables.csv");
    ASSERT_EQ(rows.size(), 120);
    for (std::size_t i = 0; i < rows.size(); ++i)
      if (const std::vector<std::string> &row = rows[i]; i % 5 < 2)
        {
          SCOPED_TRACE(join(row));
          const auto errors = run_all(parameters_of(
            "Convergence/Degrees = " + row[1] + "| Convergence/Cells = " + row[2],
            shipped("paper/" + row[0] + ".prm")))[0]
                                .errors;
          const double u =
            row[3] == "8.2552e-03" ? 8.5252e-3 : std::stod(row[3]); // a misprint
          EXPECT_NEAR(errors.at("u") / u, 1, 2e-3);

          // On finer meshes, v and w carry undamped waves whose phase depends on the
          // step.
          const double factor = i % 5 == 0 || row[0] == "ex1_sommerfeld" ? 1.01 : 2;
          EXPECT_LE(std::abs(std::log(errors.at("v") / std::stod(row[4]))),
                    std::log(factor));
          EXPECT_LE(std::abs(std::log(errors.at("w") / std::stod(row[5]))),
                    std::log(factor));
        }
  }

  TEST(paper, example_three_has_its_period)
  {
    for (const std::string file : {"example_three", "example_three_damped"})
      {
        const internal::DiscreteProblem problem(
          shipped("paper/" + file + ".prm"), {}, MPI_COMM_SELF);
        std::vector<double> rises;
        double              previous = 1;
        march(problem, [&](const double time, const State &state) {
          const double u =
            problem.postprocessor.probes.read(state.block(field::u).begin())[0];
          if (previous < 0 && u >= 0)
            rises.push_back(time);
          previous = u;
        });
        EXPECT_NEAR((rises.back() - rises.front()) /
                      static_cast<double>(rises.size() - 1),
                    0.39,
                    0.005)
          << file;
      }
  }

  TEST(paper, springs_on_the_edges_restore_the_order)
  {
    const std::vector<Result> runs =
      run_all(parameters_of("Discretization/Stabilization = edges | Convergence/Degrees "
                            "= 2, 3 | Convergence/Cells = 16, 32",
                            shipped("paper/ex5_edges.prm")));
    EXPECT_GT(std::log2(runs[0].errors.at("u") / runs[1].errors.at("u")), 3 - 0.2);
    EXPECT_GT(std::log2(runs[2].errors.at("u") / runs[3].errors.at("u")), 4 - 0.2);
    EXPECT_LT(runs[3].errors.at("u"), 1e-6);
  }

  TEST(paper, three_dimensions_converge_at_full_order)
  {
    for (const unsigned int degree : {1, 2, 3})
      {
        const std::vector<Result> runs = run_all(parameters_of(
          concat("Dimension = 3 | Mesh/Upper corner = 2*pi | Boundary/Default = periodic "
                 "| Equation/Nonlinearity = u^3 | Equation/Forcing = manufactured"
                 "| Exact solution/Displacement = sin(x)*cos(y)*cos(z)*cos(3*t) | "
                 "Time/End time = 0.3 | Time/Step = 0.003*cell_size^2 | "
                 "Convergence/Cells = 4, 16 | Discretization/Initial projection = gauss "
                 "| Discretization/Degree = ",
                 degree)));
        EXPECT_NEAR(
          std::log2(runs[0].errors.at("u") / runs[1].errors.at("u")) / 2, degree + 1, 0.3)
          << degree;
      }
  }
} // namespace ledg::internal::paper_test
