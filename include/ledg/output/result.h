#ifndef ledg_output_result_h
#define ledg_output_result_h

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ledg
{
  /// One entry of summary.json. What does not apply to the analysis is empty.
  struct Result
  {
    unsigned int  degree = 0;
    std::uint64_t cells  = 0;
    /// Of one field.
    std::uint64_t unknowns = 0;

    std::optional<std::uint64_t> steps;
    std::optional<double>        time_step;

    /// L2 norms at the end, under the keys "u", "v" and "w".
    std::map<std::string, double> errors;
    std::optional<double>         initial_energy;
    std::optional<double>         final_energy;
    /// Angular, and ascending.
    std::vector<double> frequencies;
    /// u at the end.
    std::vector<double> probes;

    double setup_seconds = 0;
    double solve_seconds = 0;

    /// Why the figures may be wrong.
    std::vector<std::string> warnings;
  };
} // namespace ledg

#endif
