#ifndef ledg_modal_oscillators_h
#define ledg_modal_oscillators_h

#include "space/line.h"

#include <array>
#include <map>

namespace ledg::internal
{
  /// The exact solution of q'' + c q' + ω² q = force, for many q at once.
  class Oscillators
  {
  public:
    using Vector = std::vector<double>;

    /// Takes each one's ω² and c.
    Oscillators(Vector eigenvalues, Vector dampings);

    /// A force counts as the polynomial through its values at these shares of a span.
    static constexpr std::size_t n_points = 6;
    const Rule                   rule     = gauss_rule(n_points);

    /// What q and q' gain over a span.
    struct Flow
    {
      /// From q, and from q'.
      std::array<Vector, 2> of_q, of_v;
      /// From the force at each point.
      std::array<std::array<Vector, 2>, n_points> of_force;

      /// Takes @p q and @p v over the span, without forces.
      void
      advance(Vector &q, Vector &v) const;

      /// Adds what the @p forces at one @p point of the span leave at its end.
      void
      add(std::size_t point, const Vector &forces, Vector &q, Vector &v) const;
    };

    /// The flow over a @p span. It is valid until the next call.
    const Flow &
    over(double span);

    const Vector eigenvalues, dampings;

  private:
    std::map<double, Flow> known;
  };
} // namespace ledg::internal

#endif
