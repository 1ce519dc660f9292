#ifndef ledg_space_sizes_h
#define ledg_space_sizes_h

namespace ledg::internal
{
  /// The kernels are compiled for degrees up to this.
  constexpr int max_degree = 8;

  /// Sweeps take about this many unknowns of a field at a time, so that all the work on
  /// them stays in the first-level cache.
  constexpr unsigned int chunk_unknowns = 256;
} // namespace ledg::internal

#endif
