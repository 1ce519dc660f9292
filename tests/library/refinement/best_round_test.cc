#include "refinement/best_round.h"

#include "helpers.h"

namespace ledg::internal::best_round_test
{
  namespace
  {
    /// Rounds towards 1e-4, each of which agrees with its check.
    struct Rounds
    {
      bool
      add(const double error, const double u = 1, const double stress = 1)
      {
        Solution solution;
        solution.result.largest["u"].value = u;
        solution.result.largest["stress"]  = {stress, {0.5, 0.25}, {}, {}};
        Errors errors;
        errors.relative = error;
        return best.add(solution, solution, errors);
      }

      BestRound best{Target(Settings(parameters_of("Discretization/Accuracy = 1e-4")))};
    };
  } // namespace

  TEST(best_round, the_least_error_wins)
  {
    Rounds rounds;
    EXPECT_TRUE(rounds.add(5e-3));
    EXPECT_TRUE(rounds.add(1e-3));
    EXPECT_FALSE(rounds.add(2e-3));
    EXPECT_FALSE(rounds.add(1.5e-3, 1.002));
  }

  TEST(best_round, a_later_check_that_lies_far_off_disproves_it)
  {
    Rounds rounds;
    rounds.add(1e-3);
    EXPECT_TRUE(rounds.add(2e-3, 1.1));
  }

  TEST(best_round, idle_rounds_halve_all_cells_and_then_end)
  {
    Rounds rounds;
    rounds.add(1e-3);
    for (unsigned int i = 1; i <= 5; ++i)
      {
        rounds.add(0.95e-3);
        EXPECT_EQ(rounds.best.is_stuck(), i >= 4);
        EXPECT_EQ(rounds.best.has_stalled(), i == 5);
      }
  }

  TEST(best_round, a_large_error_never_stalls)
  {
    Rounds rounds;
    for (unsigned int i = 0; i < 8; ++i)
      {
        rounds.add(0.3);
        EXPECT_EQ(rounds.best.is_stuck(), i >= 2);
        EXPECT_FALSE(rounds.best.has_stalled());
      }
  }

  TEST(best_round, a_stress_that_keeps_rising_gets_a_warning)
  {
    Rounds rounds;
    for (const double stress : {1., 1.1, 1.2})
      rounds.add(1e-3, 1, stress);
    EXPECT_FALSE(rounds.best.warning_of_growth());
    rounds.add(1e-3, 1, 1.3);
    EXPECT_NE(rounds.best.warning_of_growth().value_or("").find("at (0.5, 0.25)"),
              std::string::npos);
    rounds.add(1e-3, 1, 1.301);
    EXPECT_FALSE(rounds.best.warning_of_growth());
  }
} // namespace ledg::internal::best_round_test
