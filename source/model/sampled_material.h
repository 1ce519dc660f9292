#ifndef ledg_model_sampled_material_h
#define ledg_model_sampled_material_h

#include "input/settings.h"
#include "membrane/membrane.h"
#include "space/nodal_values.h"

namespace ledg::internal
{
  /// The equation's coefficients on a mesh.
  struct SampledMaterial
  {
    /// Throws an InputError where one is out of its range.
    SampledMaterial(const Settings &settings, const CellQuadrature &fine);

    /// With its typical values.
    Equation equation;
    /// Null for a plain material.
    std::shared_ptr<const Moduli> moduli;
    /// The thickness and the width, with a Material.
    std::shared_ptr<const std::array<Coefficient, 2>> section;
    /// The density is over the typical one.
    WeightedMass density, foundation, damping;
    /// Null unless the plate stretches.
    std::shared_ptr<const Membrane> membrane;
    /// By edge.
    EdgeItems tractions;
    /// With that of the tractions.
    MembraneForces tension;
    /// See WeightedMass.
    std::array<CellMatrices, 3> tension_corrections;
    bool                        has_tension = false;
    /// The least and the largest principal force.
    std::array<double, 2> tension_range{};

    std::vector<std::string> warnings;

  private:
    void
    sample_tension(const Settings       &settings,
                   const CellQuadrature &fine,
                   const NodalValues    &nodal);
  };
} // namespace ledg::internal

#endif
