#ifndef ledg_analyses_harmonic_reactions_h
#define ledg_analyses_harmonic_reactions_h

#include "algebra/harmonic_model.h"
#include "analyses/setup.h"

namespace ledg::internal
{
  /// The reactions of a steady vibration, from those of each field in the model's basis.
  class HarmonicReactions
  {
  public:
    /// It keeps references to both. The basis must not grow any more.
    HarmonicReactions(const Setup &setup, const HarmonicModel &model);

    /// The complex amplitudes at @p omega, by name, for the model's response there.
    std::map<std::string, std::complex<double>>
    at(double omega, const HarmonicModel::Amplitudes &response) const;

  private:
    /// Of one name, for each field of the basis.
    struct Readings
    {
      /// What Rayleigh's β multiplies, what it does not, and the force of a velocity.
      std::vector<double> elastic, of_nonlinearity, viscous;
      double              of_supports = 0;
    };

    const Setup                    &setup;
    const HarmonicModel            &model;
    std::map<std::string, Readings> readings;

    /// ∫ ρ u of each field, where there is a damping ratio; and the name of its force.
    std::vector<double> momenta;
    std::string         damping;
  };
} // namespace ledg::internal

#endif
