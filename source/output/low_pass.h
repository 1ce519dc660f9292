#ifndef ledg_output_low_pass_h
#define ledg_output_low_pass_h

#include <vector>

namespace ledg::internal
{
  /// Takes what samples could not hold out of signals that are known at every step: a
  /// Butterworth filter of order 16, at 42% of the samples' rate.
  class LowPass
  {
  public:
    /// Sets the cutoff. The filter's @p state is empty at the start, and lives in the
    /// checkpoint.
    LowPass(double samples_per_step, std::vector<double> &state);

    /// Takes the signals' next values, and returns the filtered ones.
    std::vector<double>
    advance(std::vector<double> values);

  private:
    /// tan(π cutoff / rate), or 0 if every step is a sample.
    double               warped;
    std::vector<double> &state;
  };
} // namespace ledg::internal

#endif
