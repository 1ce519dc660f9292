#include "algebra/lanczos.h"
#include "helpers.h"

namespace ledg::internal::lanczos_test
{
  TEST(lanczos, two_lines_are_found_exactly)
  {
    const auto problem = problem_of(
      "Dimension = 1 | Mesh/Cells = 4 | Mesh/Lower corner = 0 | Mesh/Upper corner = 1");
    const std::size_t n   = problem->space.n_unknowns;
    Field             one = problem->dynamics.bending->make_field();
    one                   = 1.;
    // It multiplies the first cell by 2, and the other three by 5.
    const auto map = [&](const Field &in, Field &out) {
      for (std::size_t i = 0; i < n; ++i)
        out.local_element(i) = (i < n / 4 ? 2 : 5) * in.local_element(i);
    };
    const SpectralLines lines = spectral_lines(problem->dynamics, map, one, 2);
    ASSERT_EQ(lines.size(), 2);
    EXPECT_NEAR(lines[0].value, 2, 1e-13);
    EXPECT_NEAR(lines[1].value, 5, 1e-13);
    EXPECT_NEAR(lines[0].amplitude, 0.5, 1e-13);
  }
} // namespace ledg::internal::lanczos_test
