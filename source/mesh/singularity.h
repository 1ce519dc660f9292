#ifndef ledg_mesh_singularity_h
#define ledg_mesh_singularity_h

#include "mesh/mesh.h"

namespace ledg::internal
{
  /// A point of a plate towards which the moments grow without bound.
  struct Singularity
  {
    /// A finite energy needs λ > 1.
    static constexpr double least_exponent = 1.05;

    Position position{};
    /// About the λ for which u goes as r^λ there. It is 2 where the moments grow only as
    /// log r.
    double      exponent = 2;
    std::string cause;
  };

  /// The points of a plate at which the stress is not continuous.
  struct StressBreaks
  {
    std::vector<Singularity> unbounded;
    /// Here u goes as r² θ. The stress is bounded, but its limit depends on the
    /// direction.
    std::vector<Singularity> jumps;
  };

  /// The positions of the @p singularities.
  inline std::vector<Position>
  places_of(const std::vector<Singularity> &singularities)
  {
    std::vector<Position> positions;
    positions.reserve(singularities.size());
    for (const Singularity &singularity : singularities)
      positions.push_back(singularity.position);
    return positions;
  }
} // namespace ledg::internal

#endif
