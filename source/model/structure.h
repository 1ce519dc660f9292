#ifndef ledg_model_structure_h
#define ledg_model_structure_h

#include "membrane/stretching.h"
#include "model/edge_conditions.h"
#include "model/prestress.h"
#include "model/sampled_material.h"
#include "terms/dynamics.h"
#include "terms/point_supports.h"

namespace ledg::internal
{
  /// The terms of one problem. What it does not use is left out, and costs nothing.
  class Structure
  {
  public:
    Structure(const Settings           &settings,
              SampledMaterial          &sampled_material,
              const Prestress          &prestress,
              const CellQuadrature     &fine,
              std::shared_ptr<Bending>  bending,
              std::vector<std::string> &warnings);

    /// As the terms at points read them. An error's message starts with @p place.
    Probes
    locate(std::vector<Position> positions, const std::string &place) const;

    Dynamics dynamics;

    // The terms that the output asks for by name. Each may be null.

    /// In a buckling analysis, it is not among the terms.
    std::shared_ptr<FormTerm>      tension;
    std::shared_ptr<LinearTerm>    foundation;
    std::shared_ptr<NonlinearTerm> nonlinearity;
    std::shared_ptr<Stretching>    stretching;
    std::shared_ptr<EdgeLoad>      moving_edges;
    std::shared_ptr<PointSprings>  point_springs;
    std::shared_ptr<PointSupports> point_supports;
    bool                           has_mounts = false;

    std::vector<std::string> edge_warnings;
    EdgeConditions           edges;

  private:
    void
    add_volume_terms(const Settings       &settings,
                     SampledMaterial      &sampled_material,
                     const CellQuadrature &fine);

    void
    add_edge_terms(const Settings &settings, const CellQuadrature &fine);

    void
    add_point_terms(const Settings &settings, SampledMaterial &sampled_material);

    void
    add_point_forces(const Settings &settings, const std::vector<PointItem> &forces);

    Probes
    locate(const std::vector<PointItem> &items) const;

    const Prestress             &prestress;
    std::vector<std::string>    &warnings;
    std::shared_ptr<const Forms> gradient;
    /// Rayleigh's β, where the loads must supply it.
    double viscosity;
  };
} // namespace ledg::internal

#endif
