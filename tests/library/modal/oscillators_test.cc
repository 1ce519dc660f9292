#include "helpers.h"
#include "modal/oscillators.h"

namespace ledg::internal::oscillators_test
{
  // From q = 1 at rest, q'' + c q' + ω² q = 0 has these solutions at t = 1.
  TEST(oscillators, free_motion_at_any_damping)
  {
    Oscillators         oscillators({4, 5, 1, 2, 0}, {0, 2, 2, 3, 0});
    const std::array    expected{std::cos(2.),
                              (std::cos(2.) + std::sin(2.) / 2) / M_E,
                              2 / M_E,
                              2 / M_E - std::exp(-2.),
                              1.};
    std::vector<double> q(5, 1.);
    std::vector<double> v(5);
    oscillators.over(1).advance(q, v);
    for (std::size_t k = 0; k < q.size(); ++k)
      EXPECT_NEAR(q[k], expected[k], 1e-13) << k;
  }

  // From rest, q'' + ω² q = t has q = (t - sin(ω t) / ω) / ω².
  TEST(oscillators, a_ramp_is_exact_in_one_long_step)
  {
    Oscillators         oscillators({900}, {0});
    std::vector<double> q{0};
    std::vector<double> v{0};
    for (std::size_t p = 0; p < Oscillators::n_points; ++p)
      oscillators.over(1).add(p, {oscillators.rule.points[p]}, q, v);
    EXPECT_NEAR(900 * q[0], 1 - std::sin(30.) / 30, 1e-12);
  }
} // namespace ledg::internal::oscillators_test
