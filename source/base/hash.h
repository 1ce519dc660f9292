#ifndef ledg_base_hash_h
#define ledg_base_hash_h

#include <cstdint>

namespace ledg::internal
{
  /// Mixes @p value into @p hash, by SplitMix64. Checkpoints store such hashes, so this
  /// must never change.
  constexpr std::uint64_t
  mix(const std::uint64_t hash, const std::uint64_t value)
  {
    std::uint64_t z = hash + 0x9e3779b97f4a7c15 * (value + 1);
    z               = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z               = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }
} // namespace ledg::internal

#endif
