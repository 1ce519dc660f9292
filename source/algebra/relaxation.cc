#include "algebra/relaxation.h"

#include "algebra/lanczos.h"
#include "base/activity.h"

namespace ledg::internal
{
  double
  cell_frequency(const Dynamics &dynamics)
  {
    const Space &space = dynamics.space;
    const double h     = space.mean_cell_size();
    return (space.degree > 2 ? 20 : 5) *
           std::sqrt(dynamics.bending->scheme.specific_rigidity) / (h * h);
  }

  // Chebyshev's iteration on the energy of the misfit, ½ |H u - κ|² + springs. Being
  // linear, it gives the same on any number of ranks, and it lets no mode's misfit grow.
  void
  relax_displacement(const Dynamics &dynamics, const Field *support_force, State &state)
  {
    const Activity activity("fitting the initial displacement");
    const Dynamics bending(dynamics.equation, dynamics.bending, {});
    State          misfit = dynamics.bending->make_state();
    Field          change = dynamics.bending->make_field();

    dynamics.space.fill_random(change.begin(), 0);
    // Twenty steps of Lanczos's method come within a tenth of the highest eigenvalue.
    const LinearMap stiffness = [&](const Field &in, Field &out) {
      bending.elastic_force(in, misfit, out);
    };
    const double highest =
      1.1 * spectral_lines(bending, stiffness, change, 20).back().value;

    // The misfit falls by exp(-2 exponent) in the frequencies that are within the spread
    // of the highest. Springs on all faces cost v and w two orders anyway, so less will
    // do there.
    const bool   roughly  = dynamics.bending->scheme.interior.has_springs();
    const double exponent = roughly ? 3 : 6;
    const double spread =
      std::clamp(std::sqrt(highest) / cell_frequency(dynamics), 2., roughly ? 50. : 700.);
    const double lowest = highest / (spread * spread);
    const double centre = (highest + lowest) / 2;
    const double radius = (highest - lowest) / 2;

    Field          &u = state.block(field::u);
    Bending::Inputs inputs{{&u}};
    for (unsigned int f = field::w; f < state.n_blocks(); ++f)
      inputs[f] = &misfit.block(f);
    double rho = radius / centre;
    for (unsigned int round = 0; round < exponent * spread; ++round)
      {
        dynamics.bending->sweep(
          {{nullptr, &u}}, [&](const Chunk &chunk, const Bending::Rates &rates) {
            for (unsigned int f = field::w; f < state.n_blocks(); ++f)
              std::transform(rates[f],
                             rates[f] + chunk.size,
                             state.block(f).begin() + chunk.first,
                             misfit.block(f).begin() + chunk.first,
                             std::minus<>());
          });

        const double next = round == 0 ? rho : 1 / (2 * centre / radius - rho);
        const double keep = round == 0 ? 0 : next * rho;
        const double push = round == 0 ? 1 / centre : 2 * next / radius;
        rho               = next;
        dynamics.bending->sweep(
          inputs, [&](const Chunk &chunk, const Bending::Rates &rates) {
            double *values = change.begin() + chunk.first;
            for (std::size_t i = 0; i < chunk.size; ++i)
              values[i] = keep * values[i] + push * rates[field::v][i];
          });
        if (support_force != nullptr)
          change.add(push, *support_force);
        u += change;
      }
  }
} // namespace ledg::internal
