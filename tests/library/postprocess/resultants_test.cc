#include "helpers.h"
#include "postprocess/resultants.h"

namespace ledg::internal::resultants_test
{
  // The principal moments of (Mxx, Myy, Mxy) = (1, -5, 4) are -2 ± 5.
  TEST(resultants, without_a_material_the_largest_principal_moment_counts)
  {
    const auto problem = problem_of(
      "Equation/Model = kirchhoff | Mesh/Cells = 1 | Boundary/Default = hinged");
    const Resultants resultants(problem->dynamics.bending, false, nullptr);
    const std::map<std::string, double> moments{{"Mxx", 1}, {"Myy", -5}, {"Mxy", 4}};
    Resultants::Arrays                  values;
    for (const std::string &name : resultants.names)
      values.push_back({moments.count(name) > 0 ? moments.at(name) : 0});
    EXPECT_EQ(resultants.intensity_name(), "moment");
    EXPECT_NEAR(std::abs(resultants.intensity(values, 0)), 7, 1e-14);
  }
} // namespace ledg::internal::resultants_test
