#ifndef ledg_membrane_membrane_h
#define ledg_membrane_membrane_h

#include "membrane/continuous_space.h"
#include "membrane/tension.h"
#include "problem/material.h"
#include "space/cell_quadrature.h"
#include "space/factors.h"

namespace ledg::internal
{
  /// The plate as it stretches in its plane. Its displacement p there has no inertia, and
  /// so minimizes the energy ½ ∫ e · A e, with A = 12 C / thickness². See "Large
  /// deflections" in doc/method.md.
  class Membrane
  {
  public:
    /// Assembles and factors the matrix for p, which is 0 on the @p held edges.
    Membrane(const Space                  &space,
             const Material               &material,
             const std::set<unsigned int> &held,
             const EdgeItems              &tractions);

    /// A strain or a force at a point. A strain is (εxx + εyy, εxx - εyy, 2 εxy), and a
    /// force is A times that, times the quadrature's weight.
    using Triple = std::array<double, 3>;
    /// Those at all of this rank's points.
    using Triples = std::vector<Triple>;

    /// Adds to a given @p strain that of the p which minimizes the energy, and returns
    /// the forces. Called on all ranks.
    Triples
    relax(Triples &strain, bool with_tractions = false) const;

    /// The least energy for a given @p strain, over all ranks.
    double
    energy(Triples strain) const;

    /// The energy of a @p strain that relax() has left, and the @p forces that it has
    /// returned.
    double
    energy(const Triples &strain, const Triples &forces) const;

    /// The rule of the `quadrature`.
    static Rule
    rule_for(const Space &space);

    /// Nxx, Nyy and Nxy, projected from the @p forces at the points.
    MembraneForces
    at_nodes(const Triples &forces) const;

    /// The strain of a displacement along @p direction whose gradient is (@p x, @p y).
    static Triple
    strain_along(std::size_t direction, double x, double y);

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

    /// The strains of the unknowns that act in a @p cell.
    Strains
    strains_in(std::size_t cell) const;

    /// The stiffness matrix of those unknowns in that cell, by rows.
    std::vector<double>
    matrix_of(std::size_t cell, const Strains &strains) const;

    const CellQuadrature  quadrature;
    const ContinuousSpace fields;
    const bool            is_held;

  private:
    /// The strain of p = shape × the unit vector of this @p component, from the shape's
    /// reference @p gradient.
    Triple
    strain_of(std::size_t point, std::size_t component, const double *gradient) const;

    /// Assembles the matrix, and factors it.
    void
    factor();

    const Space                   &space;
    std::vector<Symmetric<double>> moduli;
    mutable Factors                factors;
  };
} // namespace ledg::internal

#endif
