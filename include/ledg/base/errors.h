#ifndef ledg_base_errors_h
#define ledg_base_errors_h

#include <stdexcept>

namespace ledg
{
  /// The problem as given cannot be solved. The program exits with status 2.
  /// Under MPI, every rank throws it with the same text.
  class InputError : public std::runtime_error
  {
  public:
    using std::runtime_error::runtime_error;
  };

  /// A run failed or was stopped. The program exits with status 1.
  /// Under MPI, every rank throws it with the same text.
  class RunError : public std::runtime_error
  {
  public:
    using std::runtime_error::runtime_error;
  };
} // namespace ledg

#endif
