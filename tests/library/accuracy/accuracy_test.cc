#include "helpers.h"

namespace ledg::internal::accuracy_test
{
  TEST(accuracy, refinement_meets_the_target)
  {
    for (const auto &[name, target] : {std::pair<std::string, double>("hinged L", 1e-3),
                                       {"Morley", 1e-3},
                                       {"clamped L", 1e-5},
                                       {"cantilever square", 1e-5},
                                       {"point force", 1e-5},
                                       {"stepped", 1e-7},
                                       {"buckling", 1e-6},
                                       {"harmonic", 1e-5}})
      {
        const Result result = run(concat(reference_problem(name),
                                         "Mesh/Cells = 2 | Discretization/Accuracy = ",
                                         target));
        // Morley's value has three digits.
        EXPECT_LT(reference_error(name, result),
                  target + (name == "Morley" ? 0.5 / 408 : 0))
          << name;
        EXPECT_LE(result.estimated_error.value_or(1), target) << name;
        EXPECT_LT(result.unknowns, 50000) << name;
      }
  }

  TEST(accuracy, a_given_degree_stays_and_beams_are_refined)
  {
    // The force lies off every vertex.
    const Result result =
      run("Dimension = 1 | Analysis = static | Boundary/Default = hinged | "
          "Equation/Foundation stiffness = 0 | Points/Forces = 0.3: 1 | Output/Probes = "
          "0.3 | Discretization/Degree = 3 | Discretization/Accuracy = 1e-7");
    EXPECT_EQ(result.degree, 3);
    EXPECT_NEAR(result.probes[0] / (0.21 * 0.21 / 3), 1, 3e-7);
  }

  TEST(accuracy, a_target_out_of_reach_is_named)
  {
    const Result result =
      run("Dimension = 1 | Analysis = modes | Discretization/Accuracy = 1e-15");
    EXPECT_CONTAINS(warnings_of(result), "is not met: the refinement reached");
    EXPECT_NEAR(
      result.frequencies[0], std::sqrt(std::pow(4.730040744862704, 4) + 1), 1e-9);
  }

  TEST(accuracy, the_estimate_is_close_to_the_true_error)
  {
    // With the digits that each reference has.
    const std::map<std::string, double> smooth = {{"free disc", 1e-9},
                                                  {"two free edges", 1e-9},
                                                  {"stepped", 1e-9},
                                                  {"tapered", 1e-8},
                                                  {"spruce free", 3e-6},
                                                  {"spruce clamped", 1e-6},
                                                  {"rotational springs", 1e-8},
                                                  {"edge springs", 1e-7},

                                                  {"tension", 1e-7},
                                                  {"buckling", 1e-7},
                                                  {"shear buckling", 1e-7},
                                                  {"harmonic", 2e-6},
                                                  {"harmonic high", 2e-6},
                                                  {"NAFEMS 13H", 2e-5},
                                                  {"line support", 1e-8},
                                                  {"hinged ellipse", 1e-6}};
    // These have singularities, near which the error may be far above that of the
    // reference's figure.
    std::map<std::string, double> all = {{"cantilever square", 2e-6},
                                         {"corner supports", 1e-6},
                                         {"edge moment", 1e-8},
                                         {"point force", 1e-6},
                                         {"point mass", 1e-6},
                                         {"hinged L", 1e-5},
                                         {"clamped L", 1e-6},
                                         {"Morley", 2e-3}};
    all.insert(smooth.begin(), smooth.end());
    for (const auto &[name, precision] : all)
      for (const auto &[degree, level] : {std::pair(3, 0),
                                          {3, 1},
                                          {3, 2},
                                          {4, 0},
                                          {4, 1},
                                          {4, 2},
                                          {5, 1},
                                          {6, 0},
                                          {6, 1}})
        {
          if (name == "hinged ellipse" && level > 0)
            continue;
          const Result result = checked_run(
            concat(reference_problem(name),
                   "Discretization/Degree = ",
                   degree,
                   "| Mesh/Refinements = ",
                   level,
                   reference_problem(name).find("Mesh/Shape") == std::string::npos ?
                     "| Mesh/Cells = 2" :
                     ""));
          const double error    = reference_error(name, result);
          const double estimate = result.estimated_error.value_or(0);
          EXPECT_GT(2 * estimate, std::min(error, 0.5) - precision)
            << name << ", q = " << degree << ", level " << level;
          EXPECT_LT(estimate,
                    smooth.count(name) > 0 ? 30 * (error + precision) : HUGE_VAL)
            << name << ", q = " << degree << ", level " << level;
        }
  }

  TEST(accuracy, hanging_nodes_keep_the_order)
  {
    const std::string entries =
      "Equation/Model = kirchhoff | Boundary/Conditions = left: free, bottom: hinged | "
      "Equation/Tension = 3 | Equation/Forcing = manufactured | Exact "
      "solution/Displacement = sin(2*x + y^2 + 1 - t) | Time/Method = implicit | "
      "Time/Step = 0.01 | Time/End time = 0.1 | Analysis = ";
    for (const char *analysis : {"static", "transient"})
      for (const unsigned int degree : {3, 4})
        {
          const auto error = [&](const unsigned int cells) {
            return run(concat(entries, analysis, "| Discretization/Degree = ", degree),
                       hanging_mesh(2, cells))
              .errors.at("u");
          };
          EXPECT_GT(std::log2(error(3) / error(12)) / 2, degree + 1 - 0.3)
            << analysis << degree;
        }
  }

  TEST(accuracy, unbounded_stresses_are_marked)
  {
    const Result force = run(reference_problem("point force"));
    ASSERT_EQ(force.singularities.size(), 1);
    EXPECT_EQ(force.singularities[0].cause, "a point force");
    EXPECT_EQ(force.largest.count("moment"), 0);
    EXPECT_TRUE(std::isnan(force.at_probes.at("Mxx")[0]));

    const std::string loaded = "Analysis = static | Equation/Forcing = 1";
    const Result      corner =
      run(reference_problem("clamped L") + "Mesh/Refinements = 2 |" + loaded);
    ASSERT_EQ(corner.singularities.size(), 1);
    EXPECT_EQ(corner.singularities[0].position, (std::vector{1., 1.}));
    EXPECT_EQ(corner.largest.count("moment_elsewhere"), 1);
    EXPECT_CONTAINS(
      warnings_of(checked_run(reference_problem("hinged L") + "Mesh/Refinements = 3")),
      "a corner of 270°");
    EXPECT_EQ(
      run(reference_problem("cantilever square") + loaded).largest.count("moment"), 1);
  }
} // namespace ledg::internal::accuracy_test
