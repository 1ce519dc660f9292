#include "helpers.h"

#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/vector.h>

namespace ledg::internal::plates_test
{
  namespace
  {
    const std::string bare =
      "Equation/Foundation stiffness = 0 | Discretization/Degree = 4 |";
    const std::string steel = "Constants = m = 7850*0.002, D = 210e9*0.002^3/(12*0.91) | "
                              "Equation/Density = m | Equation/Bending stiffness = D |";
    const double      steel_stiffness = 210e9 * 8e-9 / (12 * 0.91);

    std::vector<double>
    numbers_in(const std::string &text)
    {
      std::istringstream stream(text);
      return {std::istream_iterator<double>(stream), {}};
    }

    void
    expect_reference(const std::vector<std::string> &row, const std::string &model)
    {
      const std::map<std::string, std::string> shapes = {
        {"cantilever beam",
         "Dimension = 1 | Mesh/Cells = 16 | Boundary/Conditions = right: free"},
        {"clamped beam", "Dimension = 1 | Mesh/Cells = 16"},
        {"clamped square", "Mesh/Cells = 10"},
        {"free square", "Mesh/Cells = 10 | Boundary/Default = free"},
        {"cantilever square",
         "Mesh/Cells = 10 | Boundary/Default = free | Boundary/Conditions = left: "
         "clamped"},
        {"clamped disc", "Mesh/Shape = disc | Mesh/Refinements = 2"},
        {"hinged disc",
         "Mesh/Shape = disc | Mesh/Refinements = 2 | Boundary/Default = hinged"}};
      SCOPED_TRACE(join(row) + ' ' + model);
      const std::string entries =
        bare + shapes.at(row[0]) + "| Equation/Model = " + model;
      const std::vector<double> expected = numbers_in(row[4]);

      std::vector<double> found =
        row[3].find("omega") == std::string::npos ?
          run(entries +
              "| Analysis = static | Equation/Forcing = 1 | Output/Probes = 0.5, 0.5")
            .probes :
          run(concat(entries, "| Analysis = modes | Modes/Count = ", expected.size()))
            .frequencies;
      ASSERT_EQ(found.size(), expected.size());
      // The cantilever's corners are singular.
      const double tolerance = row[0] == "cantilever square" ? 3e-5 : 3e-6;
      for (std::size_t i = 0; i < found.size(); ++i)
        EXPECT_NEAR(row[3] == "sqrt(omega)" ? std::sqrt(found[i]) : found[i],
                    expected[i],
                    tolerance * expected[i])
          << i;
    }

    double
    order(const Result &coarse, const Result &fine)
    {
      return 2 * std::log(coarse.errors.at("u") / fine.errors.at("u")) /
             std::log(static_cast<double>(fine.cells) /
                      static_cast<double>(coarse.cells));
    }
  } // namespace

  TEST(plates, reference_frequencies_and_deflection)
  {
    const auto rows = read_csv("tests/plate_references.csv");
    ASSERT_EQ(rows.size(), 9);
    for (const std::vector<std::string> &row : rows)
      for (const char *model : {"biharmonic", "kirchhoff"})
        if (row[1] == model || row[1] == "either")
          expect_reference(row, model);
  }

  TEST(plates, full_order_on_distorted_meshes_and_the_disc)
  {
    for (const char *model : {"biharmonic", "kirchhoff"})
      for (const unsigned int degree : {3, 4})
        for (const char *analysis : {"static",
                                     "transient | Time/Method = implicit | Time/End time "
                                     "= 0.2 | Time/Step = 0.02"})
          {
            const std::string entries =
              concat("Equation/Nonlinearity = u^3 | Equation/Forcing = manufactured | "
                     "Equation/Model = ",
                     model,
                     "| Discretization/Degree = ",
                     degree,
                     "| Analysis = ",
                     analysis,
                     "| Exact solution/Displacement = cos(t) * ");
            const std::string square = entries + "(sin(pi*x) * sin(pi*y))^2";
            // Two halvings, to even out the luck of each random mesh.
            EXPECT_GT(order(run(square, distorted_mesh(2, 6)),
                            run(square, distorted_mesh(2, 24))),
                      degree + 1 - 0.3)
              << square;
            const std::string disc = entries + "(1 - x^2 - y^2)^2 * cos(x + 2*y) | "
                                               "Mesh/Shape = disc | Mesh/Refinements = ";
            EXPECT_GT(order(run(disc + "2"), run(disc + "3")), degree + 1 - 0.3) << disc;
          }
  }

  TEST(plates, a_mode_oscillates_at_its_frequency)
  {
    const std::string disc =
      bare + "Equation/Model = kirchhoff | Mesh/Shape = disc | Mesh/Refinements = 1 | "
             "Boundary/Default = hinged | Output/Probes = 0.2, 0.1 |";
    const double omega = run(disc + "Analysis = modes | Modes/Count = 1").frequencies[0];
    const auto   problem =
      problem_of(disc + "Initial conditions/Mode = 1 | Time/End time = 1.3");
    std::optional<double> amplitude;
    double                energy = 0;
    const State last = march(*problem, [&](const double time, const State &state) {
      const double u =
        problem->postprocessor.probes.read(state.block(field::u).begin())[0];
      if (!amplitude)
        {
          amplitude = u;
          energy    = problem->dynamics.energy(state).total();
        }
      ASSERT_NEAR(u, *amplitude * std::cos(omega * time), 1e-7) << time;
    });
    EXPECT_GT(*amplitude, 0.5);
    EXPECT_NEAR(problem->dynamics.energy(last).total() / energy, 1, 1e-10);
  }

  TEST(plates, repeated_modes_are_all_found)
  {
    // The waves cos and sin of (j x + k y) have ω = j² + k².
    std::vector<double> expected;
    for (int j = -3; j <= 3; ++j)
      for (int k = -3; k <= 3; ++k)
        expected.push_back(j * j + k * k);
    std::sort(expected.begin(), expected.end());
    const std::vector<double> found =
      run(bare + "Analysis = modes | Modes/Count = 22 | Boundary/Default = periodic | "
                 "Mesh/Upper corner = 2*pi | Mesh/Cells = 10")
        .frequencies;
    for (std::size_t i = 0; i < 22; ++i)
      EXPECT_NEAR(found.at(i), expected[i], 1e-4 * expected[i]) << i;
  }

  TEST(plates, si_units_are_as_accurate_as_unit_problems)
  {
    const std::string disc =
      bare + "Analysis = modes | Equation/Model = kirchhoff | Mesh/Shape = disc | "
             "Mesh/Refinements = 1 | Boundary/Default = free |";
    const std::vector<double> unit = run(disc).frequencies;
    for (const double radius : {0.15, 1e-6, 1e3})
      {
        const std::vector<double> scaled =
          run(concat(disc, steel, "Mesh/Radius = ", radius)).frequencies;
        for (std::size_t i = 0; i < unit.size(); ++i)
          EXPECT_NEAR(scaled[i] * radius * radius / std::sqrt(steel_stiffness / 15.7),
                      unit[i],
                      1e-8 * unit[i])
            << radius;
      }

    // Silicon, 100 x 10 x 2 µm.
    const double      mass      = 2330 * 10e-6 * 2e-6;
    const double      stiffness = 169e9 * 10e-6 * 8e-18 / 12;
    const double      period    = 1e-8 / std::sqrt(stiffness / mass);
    const std::string beam =
      bare +
      "Dimension = 1 | Boundary/Conditions = right: free | Time/Method = implicit |";
    const std::string silicon =
      beam + "Mesh/Upper corner = 1e-4 | Output/Probes = 1e-4 | Equation/Density = " +
      full_precision(mass) +
      "| Equation/Bending stiffness = " + full_precision(stiffness) + '|';
    EXPECT_NEAR(run(silicon + "Analysis = modes").frequencies[0] * period,
                std::pow(1.87510407, 2),
                1e-7);
    EXPECT_NEAR(run(silicon + "Analysis = static | Equation/Forcing = 1e-6").probes[0] /
                  (1e-6 * 1e-16 / (8 * stiffness)),
                1,
                1e-9);

    // The same nonlinear motion, with u in nanometres.
    const double tip = run(beam + "Output/Probes = 1 | Equation/Nonlinearity = 50*u^3 | "
                                  "Initial conditions/Mode = 1 | Time/Step = 0.01")
                         .probes[0];
    EXPECT_NEAR(
      run(silicon + "Equation/Nonlinearity = 50*u^3*1e18*1e16*" +
          full_precision(stiffness) +
          "| Initial conditions/Mode = 1 | Initial conditions/Mode amplitude = 1e-9" +
          "| Time/End time = " + full_precision(period) +
          "| Time/Step = " + full_precision(period / 100))
          .probes[0] *
        1e9,
      tip,
      1e-8);

    const double centre =
      run(bare + steel +
          "Analysis = static | Equation/Model = kirchhoff | Mesh/Upper corner = 0.3 | "
          "Equation/Forcing = 1e3 | Output/Probes = 0.15, 0.15")
        .probes[0];
    EXPECT_NEAR(centre * steel_stiffness / (1e3 * std::pow(0.3, 4)),
                0.00126531909,
                2e-5 * 0.00126531909);
  }

  TEST(plates, fine_beams_keep_their_accuracy)
  {
    const std::string beam =
      bare + "Dimension = 1 | Mesh/Cells = 500 | Boundary/Conditions = right: free | "
             "Output/Probes = 1 |";
    EXPECT_NEAR(
      run(beam + "Analysis = static | Equation/Forcing = 8").probes[0], 1, 1e-7);
    EXPECT_NEAR(
      std::sqrt(run(beam + "Analysis = modes").frequencies[0]), 1.87510407, 1e-7);
  }

  TEST(plates, statics_needs_something_to_hold_the_plate)
  {
    const std::string plate =
      bare +
      "Analysis = static | Mesh/Cells = 3 | Equation/Model = kirchhoff | "
      "Equation/Forcing = 8 | Boundary/Default = free | Output/Probes = 0.2, 0.7 |";
    for (const char *edges : {"", "left: hinged", "left: guided, top: guided"})
      EXPECT_CONTAINS(
        message_of<InputError>([&] { run(plate + "Boundary/Conditions = " + edges); }),
        "nothing holds");
    EXPECT_NEAR(run(plate + "Equation/Foundation stiffness = 2").probes[0], 4, 1e-9);
    EXPECT_NEAR(run(plate + "Equation/Nonlinearity = u^3").probes[0], 2, 1e-9);
    EXPECT_NEAR(
      run(plate + "Equation/Nonlinearity = exp(u) - 1").probes[0], std::log(9), 1e-9);
    EXPECT_CONTAINS(
      message_of<RunError>([&] { run(plate + "Equation/Nonlinearity = sin(u)"); }),
      "no equilibrium");
  }

  TEST(plates, annulus_under_uniform_load)
  {
    // u = r⁴/64 + a + b log r + c r² + d r² log r, clamped at r = 1/2 and r = 1.
    dealii::FullMatrix<double> conditions(4);
    dealii::Vector<double>     load(4);
    const auto                 basis = [](const double r) {
      return std::array{1., std::log(r), r * r, r * r * std::log(r)};
    };
    for (const unsigned int i : {0, 2})
      {
        const double     r = i == 0 ? 0.5 : 1;
        const std::array slopes{0., 1 / r, 2 * r, r * (2 * std::log(r) + 1)};
        std::copy_n(basis(r).begin(), 4, &conditions(i, 0));
        std::copy_n(slopes.begin(), 4, &conditions(i + 1, 0));
        load[i]     = -std::pow(r, 4) / 64;
        load[i + 1] = -std::pow(r, 3) / 16;
      }
    dealii::Vector<double> coefficients(4);
    conditions.gauss_jordan();
    conditions.vmult(coefficients, load);
    const double expected = std::inner_product(coefficients.begin(),
                                               coefficients.end(),
                                               basis(0.7).begin(),
                                               std::pow(0.7, 4) / 64);
    const Result result =
      run(bare + "Analysis = static | Mesh/Shape = annulus | Mesh/Refinements = 2 | "
                 "Equation/Forcing = 1 | Output/Probes = 0.42, 0.56; 0.6, 0.8");
    EXPECT_NEAR(result.probes[0], expected, 1e-4 * expected);
    EXPECT_NEAR(result.probes[1], 0, 1e-3 * expected);
  }
} // namespace ledg::internal::plates_test
