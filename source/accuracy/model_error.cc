#include "accuracy/model_error.h"

#include "accuracy/stretching_effects.h"
#include "base/text.h"
#include "model/supports.h"
#include "space/rigid_motions.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// Above this error, a run warns.
    constexpr double tolerable = 0.02;

    /// The same for the membrane stress. It grows in proportion to u, and may pass 2% at
    /// a tenth of the thickness, where linear theory is still in common use.
    constexpr double tolerable_in_stress = 2 * tolerable;

    /// Below this share of the stiffness, a bound serves for the stretching.
    constexpr double negligible_stretching = 1e-4;

    /// The root of u + r u³ = 1: what a cubic spring leaves of a linear deflection.
    double
    hardened(const double r)
    {
      const double root = std::sqrt(3 * r);
      return r > 1e-12 ? 2 * std::sinh(std::asinh(1.5 * root) / 3) / root : 1;
    }

    bool
    moves_supports(const Dynamics &dynamics)
    {
      const Loads &loads = dynamics.terms.loads;
      return std::any_of(loads.begin(), loads.end(), std::mem_fn(&Load::moves_supports));
    }

    /// Like "by about 12%", or "by a factor of about 4.8".
    std::string
    amount(const double error)
    {
      return error < 1 ? "by about " + percent(error) :
                         concat("by a factor of about ", std::setprecision(2), 1 + error);
    }
  } // namespace

  ModelError::ModelError(const Settings       &settings,
                         const Dynamics       &dynamics,
                         const Resultants     &resultants,
                         const MembraneForces &tension)
    : is_wanted(settings.equation.material.thickness.has_value())
    , settings(settings)
    , dynamics(dynamics)
    , resultants(resultants)
    , tension(tension)
  {
    // A linear run goes on with any names there.
    try
      {
        if (is_wanted && settings.has_loads())
          held = held_in_plane(dynamics.space.mesh, settings);
      }
    catch (const InputError &error)
      {
        unknown_edge = error.what();
      }
  }

  void
  ModelError::add_mode(const Shape &mode, const std::string &subject)
  {
    // A rigid motion has the frequency 0 in any theory.
    if (is_wanted)
      add("thickness",
          mode.energy.total() > 0 ? shares_of({mode}).of_frequency() : 0,
          subject);
  }

  void
  ModelError::add_buckling_shape(const Shape &shape, const std::string &subject)
  {
    if (is_wanted)
      add("thickness", 1 / (1 - shares_of({shape}).shear) - 1, subject);
  }

  void
  ModelError::add_equilibrium(const Shape &shape, const std::string &subject)
  {
    if (!is_wanted)
      return;
    const Shares shares = shares_of({shape});
    add("thickness", shares.shear, subject);
    add_deflection(shape.state, shares.stiffness, 1, subject);
  }

  const std::vector<Field> &
  ModelError::planes()
  {
    if (known_planes.empty())
      known_planes =
        dynamics.orthonormal(RigidMotions(dynamics.space, [](unsigned int /*edge*/) {
                               return std::array{false, false};
                             }).fields);
    return known_planes;
  }

  const std::vector<Field> &
  ModelError::ignored_planes()
  {
    if (known_ignored_planes.empty())
      {
        known_ignored_planes =
          dynamics.orthonormal({std::vector(dynamics.space.n_unknowns, 1.)});
        Field resisted = known_ignored_planes[0];
        dynamics.remove(rigid_motions(), resisted);
        if (dynamics.product(resisted, resisted) < 1e-12)
          known_ignored_planes = rigid_motions();
      }
    return known_ignored_planes;
  }

  Field
  ModelError::bent_part(Field u)
  {
    dynamics.remove(planes(), u);
    return u;
  }

  const std::vector<Field> &
  ModelError::rigid_motions()
  {
    if (!known_rigid_motions)
      known_rigid_motions = dynamics.linearized().rigid_motions();
    return *known_rigid_motions;
  }

  double
  ModelError::tilt_norm(Field u)
  {
    dynamics.remove(ignored_planes(), u);
    return dynamics.norm(u);
  }

  double
  ModelError::error_of_slope(Field u)
  {
    dynamics.remove(ignored_planes(), u);
    return std::pow(largest_slope(dynamics.space, u), 2) / 2;
  }

  double
  ModelError::bending_norm(const Field &u)
  {
    return dynamics.norm(bent_part(u));
  }

  double
  ModelError::energy_of(const Field &u)
  {
    const Energy energy = dynamics.energy(dynamics.state_at_rest(u));
    return std::max(energy.total(), 1e-2 * (energy.bending + energy.springs));
  }

  void
  ModelError::add_motion(const Shape &shape, const std::string &subject)
  {
    if (!is_wanted)
      return;
    const Shares shares = shares_of({shape});
    add("thickness", std::max(shares.shear, shares.of_frequency()), subject);
    add_deflection(shape.state, shares.stiffness, 1, subject);
  }

  void
  ModelError::add_vibration(const std::vector<Shape> &phases,
                            const State              &largest,
                            const double              omega,
                            const double              amplification,
                            const std::string        &subject)
  {
    if (!is_wanted)
      return;
    const Shares shares   = shares_of(phases);
    const double kinetic  = omega * omega * shares.mass;
    const double inertial = kinetic < shares.stiffness ? kinetic / shares.stiffness : 1;
    const double gain     = std::max(amplification, 1.);
    add("thickness",
        std::min(gain * (shares.shear + inertial * shares.rotary), 1.),
        subject);

    // The first harmonic of cos³ is 3/4.
    add_deflection(largest, shares.stiffness, omega > 0 ? 0.75 * gain : gain, subject);
  }

  double
  ModelError::Shares::of_frequency() const
  {
    return std::sqrt((1 + rotary) / (1 - shear)) - 1;
  }

  // Bending and shear act as springs in a row, so the sections turn only by the share
  // E_b / (E_b + E_s) of the slope.
  ModelError::Shares
  ModelError::shares_of(const std::vector<Shape> &shapes)
  {
    if (!thickness)
      thickness.emplace(settings, *dynamics.bending);

    Shares shares;
    double bending = 0;
    double shear   = 0;
    double rotary  = 0;
    for (const auto &[state, given] : shapes)
      {
        // On moving supports, these are differences of large numbers, which may be
        // round-off.
        Energy energy = given;
        energy.bending =
          std::max(energy.bending, dynamics.bending->product(state, state) / 2);
        energy.springs = std::max(energy.springs, 0.);
        energy.mounts  = std::max(energy.mounts, 0.);

        const Field &u = state.block(field::u);
        bending += energy.bending + energy.springs;
        shear += thickness->shear_energy(state);
        rotary += thickness->rotary_energy(u);
        shares.mass += dynamics.equation.density * dynamics.product(u, u) / 2;
        // The stretching's energy is of degree 4.
        shares.stiffness += energy.total() - energy.kinetic + 5 * energy.stretching;
      }

    // A plate that passes through buckling has none, and a rigid motion only round-off.
    const double of_round_off = 1e-14 * shares.mass *
                                dynamics.bending->scheme.specific_rigidity /
                                std::pow(dynamics.space.diameter, 4);
    shares.stiffness = std::max({shares.stiffness, 1e-2 * bending, of_round_off});
    if (!(shares.stiffness > 0))
      return shares;

    const double turning =
      bending + shear > of_round_off ? bending / (bending + shear) : 1;
    shares.shear  = std::min(turning * shear / shares.stiffness, 0.99);
    shares.rotary = turning * turning * rotary / shares.mass;
    return shares;
  }

  void
  ModelError::add_deflection(const State       &state,
                             double             stiffness,
                             const double       amplification,
                             const std::string &subject)
  {
    Field u = state.block(field::u);
    add("slope", error_of_slope(u), subject);

    dynamics.remove(rigid_motions(), u);

    if (!settings.equation.is_von_karman && stiffness > 0)
      {
        // With loose edges, only the bending stretches. Soft springs may hold most of the
        // energy, but the stresses feel the stretching all the same.
        Field bent = u;
        if (held.empty())
          {
            bent = bent_part(u);
            if (const double own = energy_of(bent); own > 1e-12 * stiffness)
              stiffness = std::min(stiffness, own);
          }
        const auto [energy, forces, is_cylinder] =
          stretch_of(settings,
                     dynamics.space,
                     held,
                     bent,
                     negligible_stretching * stiffness / (2 * amplification));
        const double share = hardened(2 * amplification * energy / stiffness);
        add("stretching", 1 / share - 1, subject);
        if (!forces)
          return;
        const auto error_for = [&, &forces = forces](const double left) {
          return error_of_stress(
            dynamics.space, resultants, state, tension, *forces, left);
        };
        // A shape that the supports impose does not shrink.
        const double in_stress =
          std::max(error_for(share), moves_supports(dynamics) ? error_for(1) : 0);
        stress_is_off |= in_stress > tolerable_in_stress && !is_cylinder;
        add("membrane_stress", in_stress, subject);
      }
  }

  void
  ModelError::add(const std::string &effect,
                  const double       error,
                  const std::string &subject)
  {
    if (effect == "thickness" && error > tolerable && first_too_thick.empty())
      first_too_thick = subject;
    if (error > errors[effect])
      {
        errors[effect]   = error;
        subjects[effect] = subject;
      }
  }

  void
  ModelError::report(Result &result, std::vector<std::string> &warnings) const
  {
    if (!unknown_edge.empty())
      warnings.push_back(unknown_edge +
                         ". The estimate of the stretching takes all edges for loose.");
    // A checkpoint of a finished run may have none.
    if (errors.empty())
      return;
    std::map<std::string, double> &all = result.model_error;
    all                                = errors;
    warn_of_thickness(all["thickness"], warnings);
    warn_of_stretching(all["stretching"], all["membrane_stress"], warnings);
    if (const double error = all["slope"]; error > tolerable)
      warnings.push_back(
        concat("the slope under ",
               subjects.at("slope"),
               " reaches ",
               std::setprecision(2),
               std::sqrt(2 * error),
               ", but every model here takes it for small. That may change the results ",
               amount(error),
               ". Lower the load, or check with a model for large rotations."));
  }

  void
  ModelError::warn_of_thickness(const double              error,
                                std::vector<std::string> &warnings) const
  {
    if (!(error > tolerable))
      return;
    const bool         is_beam = dynamics.space.dim == 1;
    const std::string  body    = is_beam ? "beam" : "plate";
    const std::string &worst   = subjects.at("thickness");
    const std::string &first   = first_too_thick.empty() ? worst : first_too_thick;
    warnings.push_back(
      concat(settings.places.at("Material/Thickness"),
             ": the ",
             body,
             " is not thin enough for ",
             first,
             ". Shear deformation and rotary inertia, which the model leaves out",
             settings.material_entries.shear_modulus ? " whatever the Shear modulus" : "",
             ", would change ",
             first == worst ? "the result " : worst + ' ',
             amount(error),
             ". The real ",
             body,
             " is softer. Allow for that, or check with ",
             is_beam ? "a Timoshenko beam" : "a Mindlin plate",
             " or a solid model."));
  }

  void
  ModelError::warn_of_stretching(const double              in_u,
                                 const double              in_stress,
                                 std::vector<std::string> &warnings) const
  {
    std::string changes;
    if (in_u > tolerable)
      changes =
        (moves_supports(dynamics) ? "u or the supports' forces " : "u ") + amount(in_u);
    if ((in_u > tolerable || stress_is_off) && in_stress > in_u)
      changes +=
        concat(changes.empty() ? "" : ", and ", "the largest stress ", amount(in_stress));
    if (!changes.empty())
      warnings.push_back(concat(
        settings.places.at("Equation/Model"),
        ": the deflection under ",
        subjects.at(in_u > tolerable ? "stretching" : "membrane_stress"),
        " is too large for linear theory. Stretching, which that leaves out, would "
        "change ",
        changes,
        ". Set Model = von karman",
        settings.analysis == Settings::Analysis::harmonic ? " in a transient run" : "",
        ", with the edges that are Boundary/Held in plane, or lower the load."));
  }
} // namespace ledg::internal
