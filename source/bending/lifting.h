#ifndef ledg_bending_lifting_h
#define ledg_bending_lifting_h

#include "bending/bending.h"
#include "problem/formula.h"
#include "space/cell_quadrature.h"

namespace ledg::internal
{
  /// Data on an edge or line, as the values of a field beyond it. The weak form reads
  /// from there just what the support prescribes.
  struct EdgeDatum
  {
    /// What the formula gives.
    enum class Part
    {
      /// With its slope along the edge.
      value,
      /// Along the outward normal.
      slope,
      /// The value and the whole gradient.
      both
    };

    unsigned int edge;
    /// u, or a curvature field in the form that the weak form is given.
    unsigned int field;
    Part         part;
    Formula      formula;
    /// The formula is multiplied by this component of the normal.
    std::optional<unsigned int> normal = {};
  };

  /// What edges' data add to the discrete operators.
  struct Lifting
  {
    /// The lifting of no data.
    explicit Lifting(const Bending &bending);

    /// Adds a multiple of an @p other.
    void
    add(double factor, const Lifting &other);

    /// The curvature fields add to H u. The field v is a force, over ρ.
    State fields;
    /// Of edges that lose energy: the force over ρ if the data are a velocity, or
    /// nothing.
    std::vector<double> losses;
    /// It adds to G u.
    std::vector<double> gradient;
    /// The springs' ends, each times the root of its stiffness.
    std::map<std::array<std::size_t, 3>, double> anchors;
  };

  /// Applies the weak form to the @p data at @p time. The data are integrated by an
  /// EdgeQuadrature on @p fine. If a value is not finite, all ranks throw an InputError.
  Lifting
  lift(Bending                      &bending,
       const CellQuadrature         &fine,
       const std::vector<EdgeDatum> &data,
       double                        time,
       bool                          with_gradient);
} // namespace ledg::internal

#endif
