#include "algebra/modes.h"

#include "algebra/eigenvectors.h"
#include "algebra/stiffness.h"
#include "base/text.h"
#include "stepping/stability.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  std::vector<Mode>
  lowest_modes(const Dynamics &dynamics, const unsigned int count)
  {
    const Space    &space    = dynamics.space;
    const Equation &equation = dynamics.equation;
    Stiffness       stiffness(dynamics);

    // K is symmetric in the variables M^½ u.
    std::vector<double> root_mass;
    for (const Chunk &chunk : space.chunks)
      for (std::size_t i = 0; i < chunk.size; ++i)
        root_mass.push_back(std::sqrt(space.mass(chunk)[i]));

    Field      u      = dynamics.bending->make_field();
    const auto invert = [&](double *x) {
      std::transform(
        x, x + root_mass.size(), root_mass.begin(), u.begin(), std::divides<>());
      stiffness.invert_shifted(u);
      u *= stiffness.shift;
      std::transform(u.begin(), u.end(), root_mass.begin(), x, std::multiplies<>());
    };

    // The foundation and f'(0) only add to each frequency².
    const double offset =
      (equation.foundation + equation.slope_of_f(0)) / equation.density;
    std::vector<Mode> modes;
    for (const std::vector<double> &x : dominant_eigenvectors(space, invert, count))
      {
        std::transform(
          x.begin(), x.end(), root_mass.begin(), u.begin(), std::divides<>());
        const double square = stiffness.rayleigh_quotient(u) + offset;
        if (!std::isfinite(square))
          throw RunError("The eigensolver gave NaN or infinity");
        if (square < 0)
          throw InputError(
            concat("Equation: the flat plate is unstable, and has no frequencies. With "
                   "this Foundation stiffness and Nonlinearity, a mode has ω² = ",
                   square,
                   "."));

        // Where a mode is as deep as it is high, round-off must not choose its sign.
        const auto [least, most] = range_of(space, u);
        Field reference          = u;
        space.fill_random(reference.begin(), 0);
        const bool even = std::abs(most + least) < 1e-6 * (most - least);
        u /= (even ? reference * u > 0 : most > -least) ? most : least;
        modes.push_back({std::sqrt(square), u});
      }
    std::stable_sort(modes.begin(), modes.end(), [](const Mode &a, const Mode &b) {
      return a.frequency < b.frequency;
    });
    return modes;
  }
} // namespace ledg::internal
