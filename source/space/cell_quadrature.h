#ifndef ledg_space_cell_quadrature_h
#define ledg_space_cell_quadrature_h

#include "formula/expression.h"
#include "space/space.h"
#include "space/tensor_product.h"

namespace ledg::internal
{
  /// A tensor-product rule in every cell, with the ways from a field's unknowns to its
  /// points and back. Arrays hold one chunk.
  class CellQuadrature
  {
  public:
    /// Maps the tensor product of the @p rule into each cell.
    CellQuadrature(const Space &space, const Rule &rule, double strictness = 1);

    /// The number of points in a chunk.
    std::size_t
    size(const Chunk &chunk) const;

    /// Room for the values of any chunk.
    std::vector<double>
    make_array() const;

    /// The coordinates of a chunk's points. They are valid until the next call.
    Coordinates
    coordinates(const Chunk &chunk) const;

    /// Computes a field's @p values at the points from its @p unknowns.
    void
    interpolate(const Chunk &chunk, const double *unknowns, double *values) const;

    /// unknowns += factor M⁻¹ (values, φ). It may overwrite @p values.
    void
    add_projection(const Chunk &chunk,
                   double       factor,
                   double      *values,
                   double      *unknowns) const;

    /// The integral of the @p values over a chunk.
    double
    integral(const Chunk &chunk, const double *values) const;

    /// One coordinate of the points of one cell. A box has none.
    const double *
    coordinates(std::size_t cell, unsigned int direction) const;

    /// The mapping's determinant at those points.
    const double *
    jacobians(std::size_t cell) const;

    const Space &space;
    const Rule   rule;
    /// An AdaptiveQuadrature that starts from this one aims at errors so many times
    /// smaller.
    const double strictness;

  private:
    /// Of the reference cell.
    std::vector<double> weights, node_weights;
    /// A box has only the coordinates, of the last chunk asked for.
    mutable MappedPoints mapped;

    bool                        collocated;
    TensorProduct               to_points, to_nodes;
    mutable std::vector<double> projection;
  };
} // namespace ledg::internal

#endif
