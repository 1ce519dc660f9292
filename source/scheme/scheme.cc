#include "scheme/scheme.h"

#include <ledg/base/errors.h>

#include <cmath>

namespace ledg::internal
{
  Scheme::Scheme(const Equation               &equation,
                 const unsigned int            degree,
                 const Flux                   &flux,
                 const Supports               &supports,
                 const Stabilization           stabilization,
                 std::shared_ptr<const Moduli> moduli,
                 const double                  largest_tension)
    : n_fields(equation.n_fields())
    , rigidity(equation.stiffness)
    , specific_rigidity(equation.stiffness / equation.density)
    , moduli(std::move(moduli))
    , interior(face_law_of(flux, std::sqrt(specific_rigidity)))
  {
    const bool kirchhoff = equation.model == Model::kirchhoff;

    // (1 - ν) κ : κ + ν w², with κ : κ = ½ (w² + saddle² + twist²).
    weights[field::w]      = kirchhoff ? (1 + equation.poisson_ratio) / 2 : 1;
    weights[field::saddle] = weights[field::twist] = 1 - weights[field::w];
    if (this->moduli)
      weights.fill(1);

    const auto complete = [&](FaceLaw           &law,
                              const bool         holds_value,
                              const bool         holds_slope,
                              const std::string &name) {
      if (kirchhoff && !law.conserves_energy)
        throw InputError(
          "Equation/Model = kirchhoff needs fluxes that conserve energy, and " + name +
          " does not. Use the alternating or central flux, with Boundary/Dissipation = "
          "0.");
      // The springs are D (q + 1)⁴ / h³ + N (q + 1)² / h on [u], and D (q + 1)² / h on
      // [∂ₙu].
      law.value_spring = holds_value ? std::pow(degree + 1, 4) : 0;
      law.slope_spring = holds_slope ? std::pow(degree + 1, 2) : 0;
      law.membrane_spring =
        holds_value ? std::pow(degree + 1, 2) * largest_tension / equation.stiffness : 0;
      has_springs |= law.has_springs();
      conserves_energy &= law.conserves_energy;
      symmetric &= law.symmetric;
    };

    const bool inside = stabilization == Stabilization::all;
    complete(interior, inside, inside, "the flux " + flux.name());

    const bool on_edges = stabilization != Stabilization::none;
    if (!supports.empty())
      complete(clamp, on_edges, on_edges, "");
    has_springs = interior.has_springs();
    for (const auto &[id, support] : supports)
      {
        edges[id] = face_law_of(*support, std::sqrt(specific_rigidity));
        complete(edges[id],
                 on_edges && support->fixes_displacement(),
                 on_edges && support->fixes_slope(),
                 "the support " + support->name());
      }
  }
} // namespace ledg::internal
