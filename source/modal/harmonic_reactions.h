#ifndef ledg_modal_harmonic_reactions_h
#define ledg_modal_harmonic_reactions_h

#include "modal/harmonic_model.h"
#include "postprocess/reactions.h"

namespace ledg::internal
{
  /// The reactions of a steady vibration, from those of each field in the model's basis.
  class HarmonicReactions
  {
  public:
    /// Finds the reactions of each field. It keeps references to both, and the basis must
    /// not grow any more.
    HarmonicReactions(const Structure &structure, const HarmonicModel &model);

    /// The complex amplitudes at @p omega, by name, for the model's response there.
    std::map<std::string, std::complex<double>>
    at(double omega, const HarmonicModel::Amplitudes &response) const;

    /// Adds those to the result's, and keeps the inertia that goes with them.
    void
    record(double omega, const HarmonicModel::Amplitudes &response, Result &result);

    /// Warns of the first frequency at which the recorded reactions, the loads and the
    /// inertia do not add up.
    void
    check_balance(const Result &result, std::vector<std::string> &warnings) const;

    /// Warns of frequencies so low that the recorded reactions of moving supports drown
    /// in round-off.
    void
    check_round_off(const Result &result, std::vector<std::string> &warnings) const;

  private:
    /// The reaction of one name, for each field of the basis.
    struct Readings
    {
      /// What Rayleigh's β multiplies, what it does not, and the force of a velocity.
      std::vector<double> elastic, of_nonlinearity, viscous;
      double              of_supports = 0;
    };

    const Equation                 &equation;
    const HarmonicModel            &model;
    Reactions                       reactions;
    std::map<std::string, Readings> readings;

    /// ∫ ρ u of each field.
    std::vector<double> momenta;
    /// ∫ ρ u_tt at each recorded frequency.
    std::vector<std::complex<double>> inertias;
    /// ω² times the mass times the root mean square of u, which a rocking plate has too.
    std::vector<double> inertia_sizes;
  };
} // namespace ledg::internal

#endif
