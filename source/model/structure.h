#ifndef ledg_model_structure_h
#define ledg_model_structure_h

#include "membrane/stretching.h"
#include "model/edge_conditions.h"
#include "model/extensions.h"
#include "model/prestress.h"
#include "model/sampled_material.h"
#include "terms/dynamics.h"
#include "terms/point_supports.h"

namespace ledg::internal
{
  /// A beam or plate on its mesh, with its supports and all terms of its equation. A term
  /// that the settings do not ask for is left out, and costs nothing.
  class Structure
  {
  public:
    /// Makes the mesh, and puts all terms on it. Throws an InputError for settings that
    /// do not fit the mesh. Called on all ranks.
    Structure(const Settings   &settings,
              const Extensions &extensions,
              MPI_Comm          communicator);

    Structure(const Structure &) = delete;

    /// The numbers in the weak form of the bending term.
    const Scheme &
    scheme() const;

    /// Finds points as the terms read them. An error's message starts with @p place.
    Probes
    locate(std::vector<Position> positions, const std::string &place) const;

    /// Finds the points of a list, whose names at_points() has resolved.
    Probes
    locate(const std::vector<PointItem> &items) const;

    /// The share of the left cell in a point between two of a beam. It is that of the
    /// flux, which makes the response to a force there exact.
    double
    left_share() const;

    /// Adds a spring or a damper to the linear terms.
    void
    add_mount(std::shared_ptr<LinearTerm> term);

    /// Whether the mesh is a program's own, which ledg cannot refine.
    const bool has_own_mesh;
    /// See Extensions::names().
    const std::string own_classes;

    const Space                       space;
    const std::shared_ptr<const Flux> flux;
    const Supports                    supports;
    const Stabilization               stabilization;
    /// For what is integrated only once: coefficients, loads, initial data and errors.
    const CellQuadrature fine_quadrature;

    /// Of the material and the terms in the cells, and of the data on edges.
    std::vector<std::string> cell_warnings, edge_warnings;
    SampledMaterial          material;
    const Prestress          prestress;
    Dynamics                 dynamics;
    const EdgeConditions     edges;

    // The terms that others build on. Each may be null.

    /// The discrete gradient G, on which membrane forces act.
    std::shared_ptr<const LinearForms> gradient;
    /// In a buckling analysis, it is not among the linear terms.
    std::shared_ptr<FormTerm>      tension;
    std::shared_ptr<LinearTerm>    foundation;
    std::shared_ptr<NonlinearTerm> nonlinearity;
    std::shared_ptr<Stretching>    stretching;
    std::shared_ptr<EdgeLoad>      moving_edges;
    std::shared_ptr<PointSprings>  point_springs;
    std::shared_ptr<PointSupports> point_supports;
    /// Whether add_mount() has been called.
    bool has_mounts = false;

  private:
    /// The scheme, on its operator.
    std::shared_ptr<Bending>
    make_bending(const Settings &settings) const;
  };

  /// Rayleigh's β, where the loads of moving supports must supply it. In a basis of
  /// modes, the analysis does.
  double
  stiffness_damping_of_supports(const Settings &settings);
} // namespace ledg::internal

#endif
