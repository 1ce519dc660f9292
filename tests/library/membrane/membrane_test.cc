#include "helpers.h"
#include "membrane/membrane.h"

namespace ledg::internal::membrane_test
{
  // A uniform strain e along x and y stores E h e² / (1 - ν) on each unit of area, unless
  // the edges give way.
  TEST(membrane, a_uniform_strain_relaxes_only_on_loose_edges)
  {
    const auto problem =
      problem_of("Equation/Model = kirchhoff | Mesh/Cells = 2 | Mesh/Lower corner = 0 | "
                 "Mesh/Upper corner = 1 | Boundary/Default = hinged"
                 "| Material/Young modulus = 7 | Material/Mass density = 1 | "
                 "Material/Thickness = 0.1");
    const auto energy = [&](const std::set<unsigned int> &held) {
      const Membrane membrane(
        problem->space, problem->settings.equation.material, held, {});
      return membrane.energy(
        Membrane::Triples(membrane.fields.weights.size(), {{2, 0, 0}}));
    };
    EXPECT_NEAR(energy({0, 1, 2, 3}), 7 * 0.1 / (1 - 0.3), 1e-13);
    EXPECT_NEAR(energy({}), 0, 1e-13);
  }
} // namespace ledg::internal::membrane_test
