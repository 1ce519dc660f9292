#ifndef ledg_tests_dice_h
#define ledg_tests_dice_h

#include <cmath>
#include <random>
#include <string>
#include <vector>

namespace ledg::internal
{
  /// Seeded draws, which are the same with any standard library.
  class Dice
  {
  public:
    explicit Dice(const unsigned int seed)
      : engine(seed)
    {}

    double
    between(const double least, const double most)
    {
      return least + (most - least) * std::ldexp(static_cast<double>(engine()), -32);
    }

    /// Evenly in the logarithm.
    double
    scale(const double least, const double most)
    {
      return std::exp(between(std::log(least), std::log(most)));
    }

    /// Both ends are among the outcomes.
    unsigned int
    whole(const unsigned int least, const unsigned int most)
    {
      return least + engine() % (most - least + 1);
    }

    bool
    chance(const double probability)
    {
      return between(0, 1) < probability;
    }

    std::string
    pick(const std::vector<std::string> &choices)
    {
      return choices[engine() % choices.size()];
    }

  private:
    std::mt19937 engine;
  };
} // namespace ledg::internal

#endif
