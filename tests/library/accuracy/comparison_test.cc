#include "accuracy/comparison.h"
#include "accuracy/target.h"
#include "helpers.h"

namespace ledg::internal::comparison_test
{
  TEST(comparison, the_worst_frequency_counts)
  {
    Result first;
    Result second;
    first.frequencies  = {10, 20};
    second.frequencies = {10.001, 20.02};
    EXPECT_NEAR(least_difference(first, second), 1e-3, 2e-6);
  }

  TEST(comparison, stresses_have_a_looser_target)
  {
    const Target target(Settings(parameters_of("Discretization/Accuracy = 1e-4")));
    Errors       errors;
    errors.relative    = 5e-5;
    errors.of_stresses = {{3e-3, "", {}}};
    EXPECT_DOUBLE_EQ(target.excess_of_u(errors), 0.5);
    EXPECT_DOUBLE_EQ(target.excess(errors), 3);
  }
} // namespace ledg::internal::comparison_test
