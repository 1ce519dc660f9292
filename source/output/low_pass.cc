#include "output/low_pass.h"

#include <array>
#include <cmath>

namespace ledg::internal
{
  namespace
  {
    constexpr std::size_t n_sections = 8;
    /// Over the samples' rate. Half of that rate is then damped by 24 dB.
    constexpr double cutoff = 0.42;

    /// 1/Q of each section.
    const std::array<double, n_sections> dampings = [] {
      std::array<double, n_sections> result{};
      for (unsigned int k = 0; k < n_sections; ++k)
        result[k] = 2 * std::cos(M_PI * (2 * k + 1) / (4 * n_sections));
      return result;
    }();
  } // namespace

  LowPass::LowPass(const double samples_per_step, std::vector<double> &state)
    : warped(samples_per_step < 1 ? std::tan(M_PI * cutoff * samples_per_step) : 0)
    , state(state)
  {}

  // Each section is a damped oscillator under the trapezoidal rule. Unlike a recursion on
  // past values, it keeps its digits with millions of steps a sample.
  std::vector<double>
  LowPass::advance(std::vector<double> values)
  {
    // A signal that is new starts at rest.
    while (state.size() < 2 * n_sections * values.size())
      state.insert(state.end(), {0, values[state.size() / (2 * n_sections)]});

    double *memory = state.data();
    for (double &value : values)
      for (std::size_t k = 0; warped > 0 && k < n_sections; ++k, memory += 2)
        {
          const double rate = (memory[0] + warped * (value - memory[1])) /
                              (1 + warped * (warped + dampings[k]));
          value     = memory[1] + warped * rate;
          memory[0] = 2 * rate - memory[0];
          memory[1] = 2 * value - memory[1];
        }
    return values;
  }
} // namespace ledg::internal
