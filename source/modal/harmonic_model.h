#ifndef ledg_modal_harmonic_model_h
#define ledg_modal_harmonic_model_h

#include "algebra/stiffness.h"
#include "modal/damping_ratio.h"

#include <complex>

namespace ledg::internal
{
  /// The steady response to a load cos(ω t), in a small basis: the modes up to well
  /// beyond the highest ω, and what the residuals then call for. See "Modes and statics"
  /// in doc/method.md.
  class HarmonicModel
  {
  public:
    /// A motion, by the complex amplitude of each field of the basis.
    using Amplitudes = std::vector<std::complex<double>>;

    /// Takes the loads at t = 0 for amplitudes. See lowest_modes() for @p if_unstable.
    HarmonicModel(const Dynamics    &dynamics,
                  DampingRatio       ratio,
                  double             highest,
                  const std::string &if_unstable);

    /// How many modes it takes at most.
    static constexpr std::size_t most_modes = 2000;

    /// Extends the basis until the response at these ω is accurate to about 1e-8.
    void
    refine(const std::vector<double> &omegas);

    /// The response at @p omega. Throws an InputError at a resonance without damping.
    Amplitudes
    solve(double omega) const;

    /// What the damping ratio exerts on the plate, as accelerations in the basis.
    Amplitudes
    damping_forces(double omega) const;

    /// By how much the response magnifies a relative error of the stiffness.
    double
    amplification(double omega) const;

    /// The root mean square of that motion's amplitude, over the mass.
    double
    rms(const Amplitudes &amplitudes) const;

    /// The real part of @p factor times that motion.
    Field
    field_of(const Amplitudes &amplitudes, std::complex<double> factor = 1) const;

    /// A natural frequency of the basis, and its whole damping ratio.
    struct Resonance
    {
      double omega, ratio;
    };

    /// All of those that are not 0, in ascending order.
    std::vector<Resonance>
    resonances() const;

    /// It is orthonormal in the kinetic energy.
    std::vector<Field> basis;
    /// The plate's mass, over ρ.
    double             mass = 0;
    const DampingRatio ratio;

  private:
    /// Adds what is new in @p field, if its norm is above @p least.
    bool
    extend(Field field, double least);

    /// Turns to the basis's own modes, in which all but discrete dampers is diagonal.
    void
    diagonalize();

    /// The response, as amplitudes of those modes.
    Amplitudes
    solve_for_modes(double omega) const;

    /// ωₖ² - ω² + i ω cₖ, for the mode @p k by itself.
    std::complex<double>
    impedance(double omega, std::size_t k) const;

    /// Turns the modes' @p forces into their amplitudes, where dampers couple them.
    /// Returns false at a resonance.
    bool
    solve_coupled(double omega, Amplitudes &forces) const;

    /// The part of the residual of the motion @p x with this @p phase, through the
    /// factors. The inertia and the damping ratio give the accelerations @p y.
    Field
    correction_for(double               omega,
                   const Amplitudes    &x,
                   const Amplitudes    &y,
                   std::complex<double> phase);

    /// The force of the damping ratio on the mode @p k.
    std::complex<double>
    damping_force(double omega, std::size_t k, std::complex<double> amplitude) const;

    /// Turns amplitudes of the modes into those of the basis.
    Amplitudes
    to_basis(const Amplitudes &of_modes) const;

    Dynamics  linear;
    Stiffness stiffness;
    double    shift = 0;
    State     curvature;
    /// Over ρ: the loads, and apart from them, those of moving supports.
    std::array<Field, 2> loads;

    /// In the basis. The matrices are lower triangles.
    std::vector<std::vector<double>>   elastic, viscous;
    std::array<std::vector<double>, 2> projected_loads;

    /// ω² of the soft modes, with which the basis starts.
    std::vector<double> soft_eigenvalues;

    /// Of the modes: their vectors, ω², 2 ζ ω, damping matrix and loads.
    std::vector<double>                vectors, eigenvalues, modal_damping, damping;
    std::array<std::vector<double>, 2> modal_loads;
    bool                               is_coupled = false;
  };
} // namespace ledg::internal

#endif
