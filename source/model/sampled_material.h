#ifndef ledg_model_sampled_material_h
#define ledg_model_sampled_material_h

#include "input/settings.h"
#include "space/nodal_values.h"
#include "space/weighted_mass.h"

namespace ledg::internal
{
  /// The equation's coefficients ρ, D, k and μ at the nodes of a mesh.
  struct SampledMaterial
  {
    /// Samples the formulas of the @p settings. Throws an InputError where a coefficient
    /// is out of its range.
    SampledMaterial(const Settings           &settings,
                    const CellQuadrature     &fine,
                    std::vector<std::string> &warnings);

    /// That of the settings, with typical values for the coefficients that vary.
    Equation equation;
    /// Null for a material that is_plain().
    std::shared_ptr<const Moduli> moduli;
    /// Null without the section Material.
    std::shared_ptr<const Section> section;
    /// ρ over the typical one, k and μ. The terms that they become take them away.
    WeightedMass density, foundation, damping;
  };
} // namespace ledg::internal

#endif
