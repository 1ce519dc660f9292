#include "stepping/forecast.h"

#include "algebra/stage_matrix.h"
#include "base/activity.h"

namespace ledg::internal
{
  namespace
  {
    using Complex = std::complex<double>;

    /// An oscillator's amplitude and its error: the largest in a run, and in its last
    /// tenth.
    struct Response
    {
      double peak = 0, last = 0;
      double error = 0, last_error = 0;
    };

    /// u'' + 2 δ u' + ω² u = a(t) has u = (z₊ - z₋) / (s₊ - s₋), with z' = s z + a.
    class Oscillator
    {
    public:
      Oscillator(const double  eigenvalue,
                 const double  decay,
                 const Method &method,
                 const double  step,
                 const double  end_time)
        : method(method)
        , step(step)
        , end_time(end_time)
      {
        // Growth is as hard to follow as a vibration at its rate. Equal roots are kept
        // apart.
        const double  omega  = std::max(std::sqrt(std::abs(eigenvalue)), 1 / end_time);
        const Complex spread = std::sqrt(Complex(decay * decay - omega * omega));
        roots[1] =
          -decay - (std::abs(spread) < 0.1 * omega ? Complex(0, 0.1 * omega) : spread);
        roots[0] = omega * omega / roots[1];
        slips    = {{slip_of(roots[0]), slip_of(roots[1])}};
      }

      /// The response to a load with these @p knots, from u = @p u and u' = @p v.
      Response
      respond(const double                          u,
              const double                          v,
              const std::vector<LoadHistory::Knot> &knots) const
      {
        // z is a part that is linear between knots, and one that rings.
        std::array<Complex, 2> exact{v - roots[1] * u, v - roots[0] * u};
        std::array<Complex, 2> computed = exact;
        std::array<Complex, 2> turn{};
        std::array<Complex, 2> slip{};
        const std::array       inverse{1. / roots[0], 1. / roots[1]};
        const double           scale = 1 / std::abs(roots[0] - roots[1]);

        Response response{std::abs(u)};
        double   slope = 0;
        double   span  = 0;
        double   jumps = 0;
        for (std::size_t k = 0; k + 1 < knots.size(); ++k)
          {
            const LoadHistory::Knot &from = knots[k];
            const LoadHistory::Knot &to   = knots[k + 1];
            const bool new_span = std::abs(to.time - from.time - span) > 1e-14 * end_time;
            span                = new_span ? to.time - from.time : span;
            const double jump   = from.after - from.before;
            const double kink   = -std::exchange(slope, (to.before - from.after) / span);
            jumps += k > 0 ? jump * jump : 0;

            std::array<Complex, 2> z;
            for (const unsigned int i : {0, 1})
              {
                if (new_span)
                  {
                    turn[i] = std::exp(roots[i] * span);
                    slip[i] = std::exp((roots[i] + slips[i]) * span);
                  }
                const Complex kick = (jump + (slope + kink) * inverse[i]) * inverse[i];
                exact[i]           = (exact[i] + kick) * turn[i];
                computed[i]        = (computed[i] + kick) * slip[i];
                z[i] = exact[i] - (to.before + slope * inverse[i]) * inverse[i];
              }
            // Slow oscillators' two parts cancel, and so do their errors. After half a
            // period of ringing, they may as well add up.
            const bool   rings = std::abs(roots[1]) * to.time > 3 && roots[1].imag() != 0;
            const double envelope = std::sqrt(std::norm(computed[0] - exact[0])) +
                                    std::sqrt(std::norm(computed[1] - exact[1]));
            const double difference =
              std::sqrt(std::norm(computed[0] - exact[0] - computed[1] + exact[1]));
            const double error = scale * (rings ? envelope : difference);

            const double size = scale * std::sqrt(std::norm(z[0] - z[1]));
            response.peak     = std::max(response.peak, size);
            if (to.time > 0.9 * end_time)
              {
                response.last       = std::max(response.last, size);
                response.last_error = error;
              }
            if (to.time >= step)
              response.error = std::max(response.error, error);
          }

        // A step sees only some moments of a jump within it.
        const unsigned int n = method.n_load_moments() + 1;
        const double       blur =
          std::min(1., std::pow(std::abs(roots[0]) * step / 2, n) / std::tgamma(n + 1));
        const double extra = 2 * scale * std::sqrt(jumps) * std::abs(inverse[0]) * blur;
        response.error += extra;
        return response;
      }

    private:
      /// log R(s Δt) / Δt - s: what the method adds to the @p root s. It makes no mode
      /// grow.
      Complex
      slip_of(const Complex root) const
      {
        // The bounds keep exp() and log() finite. Round-off must not pass for an error.
        const Complex z     = root * step;
        const Complex ratio = method.amplification(z) *
                              std::exp(-Complex(std::max(z.real(), -200.), z.imag()));
        const Complex slip =
          std::abs(ratio - 1.) < 1e-14 ? 0 : std::log(ratio + 1e-200) / step;
        return {std::min(slip.real(), -root.real()), slip.imag()};
      }

      const Method &method;
      double        step, end_time;
      /// The slower first, and what the method adds to them.
      std::array<Complex, 2> roots, slips;
    };

    /// The relative error with which the steps follow a load's own changes: the mean of
    /// (rate × Δt)^p / (2 (p + 1)!), weighted with the load.
    double
    forcing_error(const LoadHistory &history, const Method &method, const double step)
    {
      const double constant = 0.5 / std::tgamma(method.order + 2);
      double       error    = 0;
      double       impulse  = 0;
      for (std::size_t k = 1; k < history.knots.size(); ++k)
        {
          const LoadHistory::Knot &from = history.knots[k - 1];
          const LoadHistory::Knot &to   = history.knots[k];
          const double             share =
            (std::abs(from.after) + std::abs(to.before)) * (to.time - from.time);
          impulse += share;
          error +=
            share * std::min(1., constant * std::pow(to.rate * step, method.order));
        }
      return impulse > 0 ? error / impulse : 0;
    }
  } // namespace

  Forecast::Forecast(const Dynamics &dynamics, const State &start, const double end_time)
    : linear(dynamics.linearized())
    , start(start)
    , end_time(end_time)
    , histories(load_histories(dynamics, end_time))
  {
    for (const LoadHistory &history : histories)
      shortest_pulse = std::min(shortest_pulse, history.shortest_pulse);
  }

  void
  Forecast::resolve_highest(const unsigned int n_lines)
  {
    State work = linear.bending->make_state();
    resolve(
      [&](const Field &in, Field &out) {
        linear.elastic_force(in, work, out);
        linear.divide_by_inertia(out);
      },
      n_lines,
      [](const double value) { return value; });
  }

  void
  Forecast::resolve_around(const double time, const unsigned int n_lines)
  {
    double offset = 0;
    for (const auto &term : linear.terms.linear)
      offset += linear.offset_of(*term);
    const std::unique_ptr<StageMatrix> matrix = make_resolvent(linear, time, offset);
    resolve(
      [&](const Field &in, Field &out) {
        out = in;
        linear.multiply_by_inertia(out);
        matrix->solve(out.begin(), nullptr, 0);
      },
      n_lines,
      [&](const double value) {
        return (1 / std::max(std::abs(value), 1e-14) - 1) / (time * time) + offset;
      });
  }

  void
  Forecast::resolve(const LinearMap                     &map,
                    const unsigned int                   n_lines,
                    const std::function<double(double)> &to_omega_squared)
  {
    const Activity activity("choosing the steps");
    lines.clear();
    for (const unsigned int f : {field::u, field::v})
      lines.push_back(spectral_lines(linear, map, start.block(f), n_lines));
    for (const LoadHistory &history : histories)
      {
        Field                      push = linear.bending->make_field();
        const std::vector<double> &shape =
          history.shape != nullptr ? *history.shape : history.own_shape;
        std::copy(shape.begin(), shape.end(), push.begin());
        push /= linear.equation.density;
        linear.divide_by_inertia(push);
        lines.push_back(spectral_lines(linear, map, std::move(push), n_lines));
      }
    for (SpectralLines &some : lines)
      for (SpectralLine &line : some)
        line.value = to_omega_squared(line.value);
  }

  Forecast::Prediction
  Forecast::predict(const Method &method, const std::uint64_t n_steps) const
  {
    const double                   step = end_time / static_cast<double>(n_steps);
    std::vector<LoadHistory::Knot> unloaded;
    for (int i = 0; i <= fewest_knots; ++i)
      unloaded.push_back({end_time * i / fewest_knots, 0, 0, 0});

    // Sums of squares.
    Response sums;
    double   forcing    = 0;
    double   log_square = 0;
    for (std::size_t source = 0; source < lines.size(); ++source)
      {
        const LoadHistory *history = source < 2 ? nullptr : &histories[source - 2];
        const double       pace =
          history != nullptr ? forcing_error(*history, method, step) : 0;
        for (const auto &[eigenvalue, amplitude] : lines[source])
          {
            const Response found =
              Oscillator(eigenvalue,
                         linear.equation.decay_rate(eigenvalue),
                         method,
                         step,
                         end_time)
                .respond(source == field::u ? 1 : 0,
                         source == field::v ? 1 : 0,
                         history != nullptr ? history->knots : unloaded);
            for (double Response::*part : {&Response::peak,
                                           &Response::last,
                                           &Response::error,
                                           &Response::last_error})
              sums.*part += std::pow(amplitude * found.*part, 2);
            forcing += std::pow(amplitude * found.peak * pace, 2);
            log_square += std::pow(amplitude * found.peak, 2) *
                          std::log(std::abs(eigenvalue) + 1 / (end_time * end_time));
          }
      }
    if (!(sums.peak > 0))
      return {};

    Prediction result{std::sqrt(sums.peak),
                      std::exp(log_square / sums.peak),
                      std::sqrt(sums.error / sums.peak),
                      std::sqrt(forcing / sums.peak)};
    // The end of a motion that dies down is judged by itself, down to 3% of the peak.
    const double at_end =
      std::sqrt(sums.last_error / std::max(sums.last, 1e-3 * sums.peak));
    result.total = result.forcing + std::max(result.ringing, at_end);
    return result;
  }
} // namespace ledg::internal
