#include "bending/gradient.h"
#include "helpers.h"

namespace ledg::internal::gradient_test
{
  // u = x (1 - x) y (1 - y) lies in the space, and meets the supports.
  TEST(gradient, is_exact_for_a_continuous_field)
  {
    const auto problem = problem_of(
      "Mesh/Cells = 2 | Discretization/Degree = 2 | Boundary/Default = hinged | "
      "Mesh/Lower corner = 0 | Mesh/Upper corner = 1");
    const Space &space           = problem->space;
    const auto [x, y, z, region] = space.map(space.nodes.points).coordinates;
    std::vector<double> u(space.n_unknowns);
    for (std::size_t i = 0; i < u.size(); ++i)
      u[i] = x[i] * (1 - x[i]) * y[i] * (1 - y[i]);
    const std::vector<double> gradient =
      make_gradient(space, problem->structure.scheme())->evaluate(u.data());
    for (std::size_t i = 0; i < u.size(); ++i)
      {
        EXPECT_NEAR(gradient[2 * i], (1 - 2 * x[i]) * y[i] * (1 - y[i]), 1e-14);
        EXPECT_NEAR(gradient[2 * i + 1], x[i] * (1 - x[i]) * (1 - 2 * y[i]), 1e-14);
      }
  }
} // namespace ledg::internal::gradient_test
