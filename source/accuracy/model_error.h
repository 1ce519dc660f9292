#ifndef ledg_accuracy_model_error_h
#define ledg_accuracy_model_error_h

#include "accuracy/thickness_effects.h"
#include "membrane/tension.h"
#include "postprocess/resultants.h"

#include <ledg/output/result.h>

#include <set>

namespace ledg::internal
{
  /// The check of the theory's own range: by how much the effects that thin, flat plates
  /// and slender beams leave out would change the results. Each error is relative to the
  /// better theory's value. Without a Material, it does nothing. All members are called
  /// on all ranks. See "The model's error" in doc/method.md.
  class ModelError
  {
  public:
    /// Starts without an error. It keeps references to all four.
    ModelError(const Settings       &settings,
               const Dynamics       &dynamics,
               const Resultants     &resultants,
               const MembraneForces &tension);

    /// A state with its true curvature, and its energy.
    struct Shape
    {
      const State &state;
      Energy       energy;
    };

    /// Adds the error in the frequency of a @p mode. The @p subject names it in a
    /// warning.
    void
    add_mode(const Shape &mode, const std::string &subject);

    /// Adds the error in a buckling factor. The shape's energy is without that of the
    /// tension.
    void
    add_buckling_shape(const Shape &shape, const std::string &subject);

    /// Adds the errors in a static deflection.
    void
    add_equilibrium(const Shape &shape, const std::string &subject);

    /// The fields a + b · x. They are orthonormal in the kinetic energy.
    const std::vector<Field> &
    planes();

    /// The planes whose slope does not count: the constant, or all rigid motions if it is
    /// one of them. So a loose plate may tumble as far as it likes, but a held one may
    /// not swing.
    const std::vector<Field> &
    ignored_planes();

    /// The norm of @p u without the nearest plane. It picks the state in which a motion
    /// bends most, however the plate drifts or its supports move.
    double
    bending_norm(const Field &u);

    /// Adds the errors of a motion, from the state at its largest deflection. Each is the
    /// larger of those in its size and in its frequency.
    void
    add_motion(const Shape &shape, const std::string &subject);

    /// The norm of @p u without the ignored_planes(). Where it is largest, a motion is
    /// likely to be steepest.
    double
    tilt_norm(Field u);

    /// θ²/2 for the largest slope θ: both theories put θ for sin θ, and 1 for cos θ.
    double
    error_of_slope(Field u);

    /// Adds the errors of a vibration at @p omega, from its two @p phases and the state
    /// of its @p largest deflection. A resonance amplifies what the stiffness and the
    /// mass are off by.
    void
    add_vibration(const std::vector<Shape> &phases,
                  const State              &largest,
                  double                    omega,
                  double                    amplification,
                  const std::string        &subject);

    /// Sets the @p result's model error, and warns of the parts that are too large.
    void
    report(Result &result, std::vector<std::string> &warnings) const;

    /// Whether it does anything.
    bool is_wanted;

    /// The largest so far; see Result::model_error.
    std::map<std::string, double> errors;
    /// For the warnings, by the same keys.
    std::map<std::string, std::string> subjects;
    /// Whether the membrane stress calls for a warning. That of a loose strip does not:
    /// it comes only from the curl across it, by Poisson's ratio.
    bool stress_is_off = false;

  private:
    /// Sums over some shapes.
    struct Shares
    {
      /// Half the second derivative of the potential energy, along them.
      double stiffness = 0;
      /// Their kinetic energy, at the frequency 1.
      double mass = 0;
      /// What shear takes from the first, and rotary inertia adds to the second, as
      /// shares.
      double shear  = 0;
      double rotary = 0;

      /// The share by which a frequency is too high.
      double
      of_frequency() const;
    };

    /// The rigid motions that the supports allow.
    const std::vector<Field> &
    rigid_motions();

    /// What is left without the nearest plane.
    Field
    bent_part(Field u);

    /// The energy of @p u at rest. It is kept from 0 where the plate is about to buckle.
    double
    energy_of(const Field &u);

    /// The sums over these @p shapes.
    Shares
    shares_of(const std::vector<Shape> &shapes);

    /// Adds the errors from the stretching and the slope, for a deflection with this @p
    /// stiffness.
    void
    add_deflection(const State       &state,
                   double             stiffness,
                   double             amplification,
                   const std::string &subject);

    /// Warns if shear and rotary inertia would change the result by this much.
    void
    warn_of_thickness(double error, std::vector<std::string> &warnings) const;

    /// Warns if stretching would change u or the largest stress by this much.
    void
    warn_of_stretching(double                    in_u,
                       double                    in_stress,
                       std::vector<std::string> &warnings) const;

    /// Keeps an @p error, if it is the largest of its @p effect.
    void
    add(const std::string &effect, double error, const std::string &subject);

    const Settings                   &settings;
    const Dynamics                   &dynamics;
    const Resultants                 &resultants;
    const MembraneForces             &tension;
    std::optional<ThicknessEffects>   thickness;
    std::optional<std::vector<Field>> known_rigid_motions;
    std::vector<Field>                known_planes, known_ignored_planes;
    /// The edges that are Held in plane, or the complaint about their names.
    std::set<unsigned int> held;
    std::string            unknown_edge;
    /// The first subject that is too thick.
    std::string first_too_thick;
  };
} // namespace ledg::internal

#endif
