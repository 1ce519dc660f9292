#ifndef ledg_accuracy_thickness_effects_h
#define ledg_accuracy_thickness_effects_h

#include "input/settings.h"
#include "space/cell_gradient.h"
#include "space/nodal_values.h"
#include "terms/dynamics.h"

namespace ledg::internal
{
  /// What Mindlin's plate, or Timoshenko's beam, would add to a thin one's energies, to
  /// first order. The shear modulus through the thickness is taken for G₁₂.
  class ThicknessEffects
  {
  public:
    /// Samples the section. The settings must have a Material.
    ThicknessEffects(const Settings &settings, const Bending &bending);

    /// ½ ∫ Q · Q / S, for the shear stiffness S = 5/6 G t, and what the twisting moments
    /// lose in their layer along free edges. The @p state has the true curvature.
    double
    shear_energy(const State &state) const;

    /// ½ ∫ ρ t²/12 |∇u|².
    double
    rotary_energy(const Field &u) const;

  private:
    /// The largest size of the moments in each cell, and their root mean square over the
    /// plate.
    std::pair<std::vector<double>, double>
    moment_sizes(const State &state) const;

    /// What the round-off in @p u may leave in the shear forces of each cell.
    std::vector<double>
    round_off_in_shear(const Field &u) const;

    /// The energy of the layers along this rank's free edges.
    double
    edge_energy(const State &state) const;

    const Bending &bending;
    const Space   &space;
    CellGradient   gradient;
    Coefficient    thickness, shear_stiffness, rotary_inertia;
  };
} // namespace ledg::internal

#endif
