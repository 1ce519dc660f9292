#ifndef ledg_base_machine_h
#define ledg_base_machine_h

namespace ledg::internal
{
  // For a program to call: these act on the whole process.

  /// The ranks share out the cores, so OpenBLAS must not start threads of its own.
  void
  use_one_blas_thread();

  /// Solvers take and free large blocks all the time. From here on they come from one
  /// heap of huge pages, which is not handed back, so that the system clears each page
  /// once.
  void
  keep_heap();
} // namespace ledg::internal

#endif
