// Data that jump or peak between the sides of cells.
#include "helpers.h"

namespace ledg::internal::patches_test
{
  namespace
  {
    const std::string bare = "Equation/Foundation stiffness = 0 |";

    /// It moves as a rigid body, in translation alone.
    const std::string piston =
      bare + "Boundary/Default = guided | Equation/Bending stiffness = 1e6"
             "| Mesh/Cells = 3 |";

    /// Narrow functions of @p x with the integral 1, somewhere between 0 and 1.
    std::vector<std::string>
    spikes(Dice &dice, const char x)
    {
      const std::string a = concat(dice.scale(1e-5, 0.03));
      const std::string s = concat("((", x, " - ", dice.between(0.2, 0.8), ")/", a, ')');
      return {concat("((abs", s, " < 0.5)/", a, ')'),
              concat("(exp(-pi*", s, "^2)/", a, ')'),
              concat("(max(0, 1 - abs", s, ")/", a, ')')};
    }
  } // namespace

  // The references of the next three are from conforming hp elements.
  TEST(patches, a_load_on_part_of_an_edge)
  {
    for (const auto &[accuracy, tolerance] :
         {std::pair("", 5e-4), {"Discretization/Accuracy = 1e-4", 1e-4}})
      {
        const Result result =
          run(of_steel +
              "Analysis = static | Mesh/Upper corner = 2, 1 | Material/Thickness = 0.02"
              "| Boundary/Default = free | Boundary/Conditions = left: clamped"
              "| Boundary/Shear force = right: abs(y - 0.31) < 0.01 ? 5e4 : 0"
              "| Output/Probes = 2, 0.5 |" +
              accuracy);
        EXPECT_NEAR(result.probes[0] / 0.018340, 1, tolerance);
        EXPECT_NEAR(result.reactions.at("left"), -1000, 1e-3);
      }
  }

  TEST(patches, a_tension_that_jumps)
  {
    for (const auto &[accuracy, tolerance] :
         {std::pair("", 5e-4), {"Discretization/Accuracy = 1e-4", 1e-4}})
      EXPECT_NEAR(run(bare +
                      "Analysis = buckling | Dimension = 1 | Mesh/Upper corner = 10"
                      "| Boundary/Conditions = right: free | Modes/Count = 1"
                      "| Equation/Bending stiffness = 1e6"
                      "| Equation/Tension = x < 3.3 ? -10000 : -1000 |" +
                      accuracy)
                      .buckling_factors[0] /
                    14.42325,
                  1,
                  tolerance);
  }

  // The reference is from a mesh that follows the patch.
  TEST(patches, a_traction_on_part_of_an_edge)
  {
    const Result result =
      run(of_steel + "Analysis = buckling | Mesh/Upper corner = 2, 1 | Modes/Count = 1"
                     "| Boundary/Default = hinged | Material/Thickness = 0.008"
                     "| Boundary/Traction = top: 0, abs(x - 1) < 0.1 ? -5e5 : 0;"
                     "  left: 0, 5e4; right: 0, 5e4");
    EXPECT_NEAR(result.buckling_factors[0] / 2.3266, 1, 5e-4);
  }

  TEST(patches, any_load_on_an_edge_reaches_the_supports)
  {
    Dice dice(1);
    for (unsigned int trial = 0; trial < 4; ++trial)
      for (const std::string &spike : spikes(dice, 'y'))
        {
          const Extensions  mesh = trial % 2 == 0 ? distorted_mesh(2, 3) : Extensions();
          const std::string span =
            bare + "Analysis = static | Equation/Model = kirchhoff"
                   "| Boundary/Conditions = left: hinged, top: free, bottom: free, ";
          EXPECT_NEAR(
            run(concat(span, "right: guided | Boundary/Shear force = right:", spike),
                mesh)
              .reactions.at("left"),
            -1,
            1e-6)
            << spike;
          EXPECT_NEAR(
            run(concat(span, "right: hinged | Boundary/Moment = right:", spike), mesh)
              .reactions.at("left"),
            -1,
            1e-6)
            << spike;
        }
  }

  // The cells in the middle of a disc have straight sides, which the strip follows.
  TEST(patches, a_thin_strip_on_a_curved_mesh)
  {
    Dice dice(3);
    for (unsigned int trial = 0; trial < 6; ++trial)
      EXPECT_NEAR(
        run(concat(bare,
                   "Analysis = static | Mesh/Shape = disc | Mesh/Refinements = 1"
                   "| Equation/Forcing = (abs(x - ",
                   dice.between(0.1, 0.4),
                   ") < 0.0025 && abs(y - 0.1) < 0.4)/0.004"))
          .balance.at("loads"),
        1,
        5e-5);
  }

  // It pulls along one slanted direction, so nothing is compressed.
  TEST(patches, a_small_patch_of_tension_has_its_principal_forces)
  {
    const auto problem = problem_of(
      "Mesh/Cells = 3 | Equation/Tension = 4*(abs(x - 0.3) + abs(y - 0.6) < 0.01), "
      "(abs(x - 0.3) + abs(y - 0.6) < 0.01), 2*(abs(x - 0.3) + abs(y - 0.6) < 0.01)");
    EXPECT_EQ(problem->structure.prestress.least, 0);
    EXPECT_NEAR(problem->structure.prestress.largest, 5, 1e-12);
  }

  TEST(patches, a_strip_along_slanted_cells)
  {
    Dice dice(4);
    for (unsigned int trial = 0; trial < 6; ++trial)
      EXPECT_NEAR(run(concat(bare,
                             mesh_file("rhombus.msh"),
                             "Analysis = static | Mesh/Refinements = 1"
                             "| Equation/Forcing = (abs(x - sqrt(3)*y - ",
                             dice.between(0.1, 0.9),
                             ") < 0.025 && abs(y - 0.25) < 0.2)/0.02"))
                    .balance.at("loads"),
                  1,
                  5e-5);
  }

  // The piston obeys m u'' + c u' + k u + f(u) = g, with the integrals of the data.
  TEST(patches, every_coefficient_has_its_integral)
  {
    Dice dice(2);
    for (const unsigned int dim : {1, 2})
      for (const std::string &along_x : spikes(dice, 'x'))
        {
          const std::string spike =
            dim == 1 ? along_x : concat(along_x, '*', spikes(dice, 'y')[0]);
          const auto with = [&](const std::string &lines) {
            return run(concat(piston, "Dimension = ", dim, '|', lines, '*', spike));
          };
          const std::string modes  = "Analysis = modes | Modes/Count = 1 |";
          const std::string loaded = concat("Equation/Forcing = 8 | Output/Probes = 0.5",
                                            dim == 1 ? "|" : ", 0.5 |");
          SCOPED_TRACE(spike);
          EXPECT_NEAR(
            with(modes + "Equation/Foundation stiffness = 4").frequencies[0], 2, 1e-4);
          EXPECT_NEAR(
            with(modes + "Equation/Nonlinearity = 4*u").frequencies[0], 2, 2e-4);
          EXPECT_NEAR(
            with(modes + "Equation/Foundation stiffness = 1 | Equation/Density = 1 + 3")
              .frequencies[0],
            0.5,
            1e-4);
          EXPECT_NEAR(
            with(loaded + "Analysis = static | Equation/Nonlinearity = (u + u^3)*4")
              .probes[0],
            1,
            1e-4);
          EXPECT_NEAR(with(loaded + "Analysis = harmonic | Harmonic/Frequencies = 0.5/pi"
                                    "| Equation/Foundation stiffness = 1"
                                    "| Equation/Damping = 4")
                        .response[0]
                        .amplitudes[0],
                      2,
                      2e-4);
        }
    for (const std::string &spike : spikes(dice, 'x'))
      EXPECT_NEAR(
        run(concat(piston, "Analysis = modes | Boundary/Springs = top: 4*", spike))
          .frequencies[0],
        2,
        1e-5)
        << spike;
  }

  // The piston rests where the mean of f(u, x) is the load.
  TEST(patches, f_may_jump_along_any_curve)
  {
    for (const char *f : {"u^3*((x - 0.5)^2 + (y - 0.4)^2 < 0.09)/(0.09*pi)",
                          "x + 0.7*y < 0.85 ? u^3 : u",
                          "2*log(1 + (exp(1) - 1)*u*(x + 0.7*y < 0.85))"})
      EXPECT_NEAR(run(piston +
                      "Analysis = static | Equation/Forcing = 1 | Output/Probes = 0.5, "
                      "0.5 | Equation/Nonlinearity = " +
                      f + " + u - 1")
                    .probes[0],
                  1,
                  1e-4)
        << f;
  }

  // A jump of k or ρ leaves u in H^(9/2), and one of N in H^(7/2). Cubics then give the
  // frequency the orders 4 and 3. The jump lies at 2/3 of its cell on both meshes.
  TEST(patches, a_jump_inside_a_cell_costs_only_what_the_solution_lacks)
  {
    for (const auto &[entry, order] : {std::pair("Foundation stiffness = 900", 4),
                                       {"Density = 1 + 3", 4},
                                       {"Tension = 100", 3}})
      {
        const auto frequency = [&, name = entry](const int cells, const int degree) {
          return run(concat(bare,
                            "Analysis = modes | Dimension = 1 | Equation/",
                            name,
                            "*(x < 1/3) | Mesh/Cells = ",
                            cells,
                            "| Discretization/Degree = ",
                            degree))
            .frequencies[0];
        };
        const double exact = frequency(12, 8);
        EXPECT_GT(
          std::log2(std::abs((frequency(8, 3) - exact) / (frequency(32, 3) - exact))) / 2,
          order - 0.3)
          << entry;
      }
  }

  TEST(patches, what_cannot_be_resolved_is_named)
  {
    for (const auto &[lines, warning] :
         {std::pair("Boundary/Shear force = right: 1/abs(y - 0.3)", "may be off"),
          {"Boundary/Springs = right: 1/abs(y - 0.3)", "may be off"},
          {"Equation/Foundation stiffness = sin(1e5*x*y) > 0", "may be off"},
          {"Boundary/Springs = right: 1e7*(abs(y - 0.31) < 0.01)", "too stiff"},
          {"Boundary/Rotational springs = right: 1e7*(y < 0.2)", "too stiff"},
          {"Equation/Foundation stiffness = 1e9*(x > 0.9)", "too stiff"},
          {"Boundary/Shear force = right: x < 0.5", "is 0 all along it"},
          {"Equation/Foundation stiffness = x > 2", "is 0 all over the mesh"},
          {"Boundary/Displacement = left: y < 0.31", "it jumps"},
          {"Boundary/Displacement = left: y < 0.5", "it jumps"},
          {"Equation/Bending stiffness = 1 + 9*(abs(x - 0.31) < 1e-3)", "inside a cell"}})
      EXPECT_CONTAINS(
        warnings_of(run(bare +
                        "Analysis = static | Equation/Model = kirchhoff | Mesh/Cells = 2"
                        "| Boundary/Default = free | Boundary/Conditions = left: clamped"
                        "| Equation/Forcing = 1 |" +
                        lines)),
        warning);
  }
} // namespace ledg::internal::patches_test
