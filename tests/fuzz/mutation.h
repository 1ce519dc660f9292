#ifndef ledg_tests_fuzz_mutation_h
#define ledg_tests_fuzz_mutation_h

#include "../dice.h"

namespace ledg::internal
{
  /// The @p text, cut, shuffled or changed in a few places.
  std::string
  mutated(std::string text, Dice &dice);
} // namespace ledg::internal

#endif
