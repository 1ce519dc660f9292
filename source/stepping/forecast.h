#ifndef ledg_stepping_forecast_h
#define ledg_stepping_forecast_h

#include "algebra/lanczos.h"
#include "stepping/load_history.h"
#include "stepping/method.h"

namespace ledg::internal
{
  /// Foretells the error of the time steps, for the equation linearized about u = 0.
  ///
  /// Lanczos's method splits the initial state and each load into a few oscillators. Each
  /// rings from the start, and from every jump and kink of its load. The method makes log
  /// R(s Δt) / Δt of its eigenvalue s, and the difference that this makes is the error.
  class Forecast
  {
  public:
    /// Takes the loads' histories up to @p end_time. It keeps a reference to the @p
    /// start.
    Forecast(const Dynamics &dynamics, const State &start, double end_time);

    /// Finds the oscillators by products with K. That resolves frequencies down to about
    /// the highest over @p n_lines, and takes lower ones for higher than they are.
    void
    resolve_highest(unsigned int n_lines);

    /// Finds them by solves instead. That resolves the frequencies within a factor of
    /// about @p n_lines of 1 / @p time.
    void
    resolve_around(double time, unsigned int n_lines);

    /// The motion's size, and the errors that some steps leave in it.
    struct Prediction
    {
      /// The largest L2 norm of u, and a frequency² that stands for the motion.
      double size            = 0;
      double main_eigenvalue = 0;
      /// Relative to that size: from the free vibrations, and from the loads' own pace.
      double ringing = 0;
      double forcing = 0;
      /// Their sum, or more if the motion dies down.
      double total = 0;
    };

    /// The prediction for so many steps of a @p method, from the last oscillators.
    Prediction
    predict(const Method &method, std::uint64_t n_steps) const;

    /// The shortest time between two jumps or kinks of a load.
    double shortest_pulse = std::numeric_limits<double>::infinity();

  private:
    /// Finds the oscillators from a @p map, of whose eigenvalues @p to_omega_squared
    /// makes frequencies².
    void
    resolve(const LinearMap                     &map,
            unsigned int                         n_lines,
            const std::function<double(double)> &to_omega_squared);

    Dynamics                 linear;
    const State             &start;
    double                   end_time;
    std::vector<LoadHistory> histories;

    /// Of u, of v, and of each load's shape.
    std::vector<SpectralLines> lines;
  };
} // namespace ledg::internal

#endif
