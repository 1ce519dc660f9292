#include "helpers.h"

#include "stepping/stepper.h"

namespace ledg::internal::all_terms_test
{
  // These also run on two ranks.

  namespace
  {
    const std::string terms =
      "| Mesh/Cells = 4 | Boundary/Conditions = left: clamped, right: hinged, bottom: "
      "guided, top: free | Equation/Tension = 3 + x, -1, y | Boundary/Springs = top: "
      "40*(1 + x) | Boundary/Rotational springs = right: 7 |"
      "Points/Masses = 0.5, 0.5: 0.2; 0.55, 0.6: 0.1 | Points/Springs = 0.25, 0.5: 90 | "
      "Points/Supports = 0.75, 0.5 | Output/Probes = 0.4, 0.9 |";
    const std::string wood =
      terms + "Material/Thickness = (1 + x/4)*(1 + 2*(y > 0.5)) | Material/Mass density "
              "= 1 + y | Material/Young modulus = 20, 5 | Material/Shear modulus = 2 | "
              "Material/Grain angle = 30 |";
    const std::string loads =
      "| Equation/Forcing = 1 + x | Points/Forces = 0.3, 0.7: 2 | Boundary/Shear force = "
      "top: x | Boundary/Moment = right: 1 | Boundary/Displacement = left: 0.01*y^2; "
      "right: -0.02 | Boundary/Slope = bottom: 0.01*x |";
  } // namespace

  TEST(all_terms, conserving_keeps_the_energy)
  {
    for (const bool hanging : {false, true})
      {
        const auto problem = problem_of(
          wood + "Equation/Foundation stiffness = 9*x | Equation/Nonlinearity = 50*(1 + "
                 "y)*sin(u) | Time/Method = conserving | Time/Step = 0.002 | Time/End "
                 "time = 0.6 | Initial conditions/Velocity = 9*sin(3*x)*y",
          hanging ? hanging_mesh(2, 3) : Extensions());
        std::vector<double> energies;
        march(*problem, [&](const double time, const State &state) {
          energies.push_back(problem->dynamics.energy(state, time).total());
        });
        const auto [least, most] = std::minmax_element(energies.begin(), energies.end());
        EXPECT_LT(*most / *least - 1, 1e-10);
      }
  }

  TEST(all_terms, reactions_balance_the_load)
  {
    for (const bool distorted : {false, true})
      {
        const Result result = run(wood + loads + "Analysis = static" +
                                    (distorted ? "| Material/Thickness = 1 + x/4" : ""),
                                  distorted ? hanging_mesh(2, 4) : Extensions());
        double       sum    = 0;
        for (const auto &[name, force] : result.reactions)
          sum += force;
        EXPECT_NEAR(sum, -(1.5 + 2 + 0.5), 4e-8);
      }
  }

  TEST(all_terms, the_matrix_inverts_the_matrix_free_terms)
  {
    for (const std::string &lines :
         {wood,
          terms + "Equation/Density = 1 + x | Equation/Bending stiffness = 2 - y",
          terms + "Equation/Bending stiffness = 2 - y | Discretization/Flux = sommerfeld",
          mesh_file("two_spans.msh") +
            "Mesh/Refinements = 2 | Boundary/Conditions = pier: hinged | Equation/Model "
            "= kirchhoff | Equation/Tension = 4"})
      {
        // Without loads and f, one solve is the whole stage.
        const auto problem =
          problem_of(lines + "| Points/Dampers = 0.1, 0.2: 3 | Equation/Damping = x | "
                             "Equation/Stiffness damping = 1e-4");
        State old = random_state(*problem, 1);
        problem->dynamics.derive_curvature(old);
        State            state = old;
        constexpr double step  = 1e-5;
        make_stepper(Method("conserving"), problem->dynamics, step, 1e-3)
          ->advance(0, state);
        State rates = state;
        state.sadd(0.5, 0.5, old);
        problem->dynamics.rates(0, state, rates);
        state.add(-1, old, -step / 2, rates);
        for (unsigned int f = 0; f < state.n_blocks(); ++f)
          EXPECT_LT(state.block(f).linfty_norm(),
                    1e-7 * step * rates.block(f).linfty_norm())
            << lines;
      }
  }

  TEST(all_terms, box_path_and_general_path_agree)
  {
    const std::string entries =
      terms + loads +
      "Equation/Density = 1 + x | Equation/Bending stiffness = 2 - y | Time/End time = "
      "0.002 | Time/Step = 1e-5 | Discretization/Operator = ";
    EXPECT_CONTAINS(problem_of(entries + "auto")->dynamics.bending->description(), "box");
    const Result box     = run(entries + "auto");
    const Result general = run(entries + "general");
    EXPECT_NEAR(box.probes[0] / general.probes[0], 1, 1e-9);
    EXPECT_NEAR(*box.final_energy / *general.final_energy, 1, 1e-9);
  }
} // namespace ledg::internal::all_terms_test
