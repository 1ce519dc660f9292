#include "modal/harmonic_reactions.h"

#include "base/text.h"
#include "postprocess/reaction_round_off.h"

#include <numeric>

namespace ledg::internal
{
  namespace
  {
    using Complex = std::complex<double>;

    Complex
    combined(const std::vector<double>       &values,
             const HarmonicModel::Amplitudes &amplitudes)
    {
      return std::inner_product(
        values.begin(), values.end(), amplitudes.begin(), Complex());
    }
  } // namespace

  HarmonicReactions::HarmonicReactions(const Structure     &structure,
                                       const HarmonicModel &model)
    : equation(structure.dynamics.equation)
    , model(model)
    , reactions(structure)
  {
    State                             state = structure.dynamics.bending->make_state();
    const auto                       &f     = structure.nonlinearity;
    const std::shared_ptr<LinearTerm> slope = f ? f->linearized(nullptr, 1) : nullptr;

    for (Field u : model.basis)
      {
        const auto add = [&](std::vector<double> Readings::*kind,
                             const NamedForces             &forces) {
          for (const auto &[name, force] : forces)
            (readings[name].*kind).push_back(force);
        };
        state.block(field::u) = u;
        structure.dynamics.derive_curvature(state);
        add(&Readings::elastic, reactions.elastic(state));
        add(&Readings::viscous, reactions.viscous(u));
        if (slope)
          add(&Readings::of_nonlinearity, reactions.of_foundation(*slope, u));

        structure.dynamics.multiply_by_inertia(u);
        momenta.push_back(equation.density * reactions.total(u));
      }
    for (const auto &[name, force] : reactions.of_supports(0, 0))
      readings[name].of_supports = force;
  }

  std::map<std::string, std::complex<double>>
  HarmonicReactions::at(const double                     omega,
                        const HarmonicModel::Amplitudes &response) const
  {
    const Complex                  rate(0, omega);
    std::map<std::string, Complex> forces;
    for (const auto &[name, of] : readings)
      {
        const Complex elastic = combined(of.elastic, response) + of.of_supports;
        forces[name]          = (1. + equation.stiffness_damping * rate) * elastic +
                       combined(of.of_nonlinearity, response) +
                       rate * combined(of.viscous, response);
      }
    if (!model.ratio.is_zero())
      forces[reactions.damping] += combined(momenta, model.damping_forces(omega));
    return forces;
  }

  void
  HarmonicReactions::record(const double                     omega,
                            const HarmonicModel::Amplitudes &response,
                            Result                          &result)
  {
    result.response_reactions.push_back(at(omega, response));
    inertias.push_back(-omega * omega * combined(momenta, response));
    inertia_sizes.push_back(omega * omega * equation.density * model.mass *
                            model.rms(response));
  }

  void
  HarmonicReactions::check_balance(const Result             &result,
                                   std::vector<std::string> &warnings) const
  {
    const Reactions::TotalLoad loads = reactions.loads_at(0);
    for (std::size_t i = 0; i < inertias.size(); ++i)
      if (const auto warning =
            reactions.imbalance(loads, result.response_reactions[i], inertias[i], result))
        return warnings.push_back(
          concat("at ", result.response[i].hertz, " Hz, ", *warning));
  }

  void
  HarmonicReactions::check_round_off(const Result             &result,
                                     std::vector<std::string> &warnings) const
  {
    const double round_off = round_off_of_supports(reactions, 0);
    const double loads     = reactions.loads_at(0).size;
    double       highest   = 0;
    for (std::size_t i = 0; i < inertia_sizes.size(); ++i)
      {
        double forces = 0;
        for (const auto &[name, force] : result.response_reactions[i])
          forces += std::abs(force);
        if (round_off > tolerable_round_off * std::max({loads, forces, inertia_sizes[i]}))
          highest = std::max(highest, result.response[i].hertz);
      }
    // At 0 Hz, as at rest, a rigid motion has no forces to be spoilt.
    if (highest > 0)
      warnings.push_back(
        concat("up to ",
               highest,
               " Hz, ",
               round_off_warning(reactions.structure.space.dim, round_off),
               ", or higher frequencies."));
  }
} // namespace ledg::internal
