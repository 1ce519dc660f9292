#include "helpers.h"
#include "stepping/method.h"
#include "stepping/schedule.h"
#include "stepping/time_pieces.h"

namespace ledg::internal::methods_test
{
  TEST(methods, the_amplification_is_exp_to_the_order)
  {
    for (const std::string &name : Method::names())
      {
        const Method method(name);
        const auto   error = [&](const double h) {
          const std::complex z(0., h);
          return std::abs(method.amplification(z) - std::exp(z));
        };
        EXPECT_GT(std::log2(error(0.4) / error(0.2)), method.order + 0.8) << name;
      }
  }

  TEST(methods, steps_divide_the_time)
  {
    EXPECT_EQ(Schedule::count(1, 0.3), 4);
    EXPECT_EQ(Schedule::count(0.9, 0.3), 3);
    const Schedule schedule{0, 3, 0, 0.9, 0.3};
    EXPECT_EQ(schedule.time(3), 0.9);
  }

  TEST(methods, a_jump_in_time_gets_a_short_piece)
  {
    const TimeCutter cutter({Operation::less, {Expression::variable(variables::t), 0.3}});
    std::size_t      n_breaks = 0;
    for (const TimePiece &piece : cutter.cut(0, 1, 1000))
      if (piece.has_break)
        {
          ++n_breaks;
          EXPECT_NEAR(piece.start, 0.3, 1e-6);
          EXPECT_NEAR(piece.end, 0.3, 1e-6);
        }
    EXPECT_EQ(n_breaks, 1);
  }
} // namespace ledg::internal::methods_test
