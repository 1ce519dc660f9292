#ifndef ledg_membrane_membrane_h
#define ledg_membrane_membrane_h

#include "membrane/continuous_space.h"
#include "membrane/tension.h"
#include "problem/material.h"
#include "space/cell_quadrature.h"
#include "space/factors.h"

namespace ledg::internal
{
  /// The plate as a sheet that stretches. Its displacement p in the plane has no inertia,
  /// and so minimizes the energy ½ ∫ e · A e, with A = 12 C / thickness².
  class Membrane
  {
  public:
    Membrane(const Space                  &space,
             const Material               &material,
             const std::set<unsigned int> &held,
             const EdgeItems              &tractions);

    /// At a point. A strain is (εxx + εyy, εxx - εyy, 2 εxy), and a force is A times
    /// that, times the quadrature's weight.
    using Triple = std::array<double, 3>;
    /// At this rank's points.
    using Triples = std::vector<Triple>;

    /// Adds that of p to a given strain, and returns the forces. Called on all ranks.
    Triples
    relax(Triples &strain, bool with_tractions = false) const;

    /// The least for a given strain, over all ranks.
    double
    energy(Triples strain) const;

    /// The same from what relax() has left and returned.
    double
    energy(const Triples &strain, const Triples &forces) const;

    /// That of the `quadrature`.
    static Rule
    rule_for(const Space &space);

    /// At the nodes.
    MembraneForces
    at_nodes(const Triples &forces) const;

    /// The force for a strain at one point.
    Triple
    stress(std::size_t point, const Triple &strain) const;

    /// A vector whose square is e · A e times the weight.
    Triple
    root(std::size_t point, const Triple &strain) const;

    /// The strains of the unknowns in a cell, by unknown and point.
    struct Strains
    {
      std::vector<std::size_t> unknowns;
      Triples                  values;
    };

    Strains
    strains_in(std::size_t cell) const;

    /// Their matrix, by rows.
    std::vector<double>
    matrix_of(std::size_t cell, const Strains &strains) const;

    const CellQuadrature  quadrature;
    const ContinuousSpace fields;
    const bool            is_held;

  private:
    /// Of p = shape × the unit vector of this component, from the shape's reference
    /// gradient.
    Triple
    strain_of(std::size_t point, std::size_t component, const double *gradient) const;

    void
    factor();

    const Space                   &space;
    std::vector<Symmetric<double>> moduli;
    mutable Factors                factors;
  };
} // namespace ledg::internal

#endif
