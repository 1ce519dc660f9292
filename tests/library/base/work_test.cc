#include "base/work.h"
#include "helpers.h"

namespace ledg::internal::work_test
{
  TEST(work, the_nearest_limit_holds_while_it_lives)
  {
    const WorkLimit outer(100);
    {
      const WorkLimit inner(10);
      count_work(6);
      EXPECT_THROW(count_work(6), OverBudget);
      EXPECT_EQ(work_left(), 4);
    }
    EXPECT_EQ(work_left(), 94);
  }

  TEST(work, an_inner_limit_does_not_lift_an_outer_one)
  {
    const WorkLimit outer(100);
    {
      const WorkLimit inner(1000);
      count_work(60);
      EXPECT_THROW(count_work(50), OverBudget);
    }
    EXPECT_EQ(work_left(), 40);
  }

  TEST(work, foreseen_work_is_not_counted)
  {
    const WorkLimit limit(10);
    foresee_work(9);
    EXPECT_THROW(foresee_work(11), OverBudget);
    EXPECT_EQ(work_left(), 10);
  }
} // namespace ledg::internal::work_test
