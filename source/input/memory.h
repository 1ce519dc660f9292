#ifndef ledg_input_memory_h
#define ledg_input_memory_h

#include "input/settings.h"

namespace ledg::internal
{
  /// The check of a mesh's size, for make_mesh(). It throws an InputError if a low
  /// estimate of the run's memory is more than the machines have. Modes and statics
  /// always count a sparse solver's factors.
  std::function<void(double n_cells)>
  size_check(const Settings &settings, MPI_Comm communicator, bool with_factors = false);

  /// Hands the holes in the heap back to the system. Making a mesh and planning the steps
  /// leave some that new vectors do not quite fit.
  void
  release_freed_memory();
} // namespace ledg::internal

#endif
