#ifndef ledg_output_result_h
#define ledg_output_result_h

#include <complex>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ledg
{
  /// The value of the largest size that a quantity takes.
  struct Peak
  {
    double              value = 0;
    std::vector<double> position;
    /// When it is reached in a transient run, or at which frequency in a harmonic one.
    std::optional<double> time, hertz;
  };

  /// A point towards which the moments and stresses grow without bound.
  struct SingularPoint
  {
    std::vector<double> position;
    std::string         cause;
  };

  /// The harmonic response at one frequency, by probe. Phases are in degrees, and a lag
  /// is negative.
  struct Response
  {
    double              hertz = 0;
    std::vector<double> amplitudes, phases;
  };

  /// How far the values of a Result may be off, in their own units and under their own
  /// names. At the probes it holds for all frequencies; and but for the shear forces, for
  /// all times.
  struct Uncertainty
  {
    std::vector<double>                        probes;
    std::map<std::string, std::vector<double>> at_probes;
    /// The peaks, under the keys "u", and "stress" or else "moment".
    std::map<std::string, double> reactions, largest;
  };

  /// One entry of summary.json. What does not apply to the analysis is empty.
  struct Result
  {
    unsigned int  degree = 0;
    std::uint64_t cells  = 0;
    /// The number of unknowns of one field.
    std::uint64_t unknowns = 0;

    std::optional<std::uint64_t> steps;
    std::optional<double>        time_step;

    /// L2 norms at the end, under the keys "u", "v" and "w".
    std::map<std::string, double> errors;
    std::optional<double>         initial_energy;
    std::optional<double>         final_energy;
    /// The angular frequencies of the modes, ascending.
    std::vector<double> frequencies;
    /// u at the end.
    std::vector<double> probes;

    double setup_seconds = 0;
    double solve_seconds = 0;

    /// Why the figures may be wrong.
    std::vector<std::string> warnings;

    /// The masses of each mode, for its shape as it is written, and along u.
    std::vector<double>   modal_masses, effective_masses;
    std::vector<double>   buckling_factors;
    std::vector<Response> response;
    /// The other quantities at the probes, at the end.
    std::map<std::string, std::vector<double>> at_probes;
    /// Under the keys "u", and "stress" or else "moment".
    std::map<std::string, Peak> largest;
    /// The forces of edges, supports, springs, the foundation and the damping on the
    /// plate, at the end. Of a harmonic run, their amplitudes at the frequency of the
    /// largest u, with the sign that they have at t = 0.
    std::map<std::string, double> reactions;
    /// The singular points. If there are any, `largest` has "stress_elsewhere" in the
    /// place of "stress".
    std::vector<SingularPoint> singularities;

    /// The largest relative error of the frequencies, the buckling factors or u; and that
    /// of each frequency, factor or response.
    std::optional<double> estimated_error;
    std::vector<double>   estimated_errors;

    /// With a Material: the relative errors from what the model leaves out, under the
    /// keys "thickness", "stretching", "membrane_stress" and "slope".
    std::map<std::string, double> model_error;

    /// With the reactions of a static or transient run: the sum of the "loads", and the
    /// "inertia", which is the mass times the acceleration. The reactions add up to the
    /// second minus the first.
    std::map<std::string, double> balance;

    /// For each response: the reactions, as complex amplitudes.
    std::vector<std::map<std::string, std::complex<double>>> response_reactions;

    Uncertainty uncertainty;
    /// Whether the errors come from less than the full check, as when that is too dear.
    bool   errors_are_rough = false;
    double check_seconds    = 0;

    /// Of a transient run: the time method that was taken, and for `modal` its number of
    /// modes.
    std::string                 method;
    std::optional<unsigned int> modes;
  };
} // namespace ledg

#endif
