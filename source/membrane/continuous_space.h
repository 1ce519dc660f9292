#ifndef ledg_membrane_continuous_space_h
#define ledg_membrane_continuous_space_h

#include "problem/attachments.h"
#include "space/cell_quadrature.h"

namespace ledg::internal
{
  /// Continuous vector fields of the cells' degree, for the displacement in the plane.
  /// Their unknowns are numbered over all ranks, and every rank has them all.
  struct ContinuousSpace
  {
    /// Numbers the unknowns of the displacements. They vanish on the @p held edges and
    /// lines. With none, three unknowns are pinned. Gradients are taken at the points of
    /// @p quadrature.
    ContinuousSpace(const CellQuadrature         &quadrature,
                    const std::set<unsigned int> &held,
                    const EdgeItems              &tractions);

    std::size_t size = 0;
    /// Of one component in a cell.
    std::size_t n_shapes = 0;
    std::size_t n_points = 0;

    /// A cell's coefficient is a sum of these.
    struct Link
    {
      std::size_t coefficient, unknown;
      double      weight;
    };

    /// By cell. Coefficients count by component, and then by shape.
    std::vector<std::vector<Link>> links;
    /// The unknowns to which none leads.
    std::vector<std::size_t> unused;

    /// On the reference cell: by shape, point and direction.
    std::vector<double> gradients;
    /// By point of this rank: the quadrature's weight, and ∂ξᵢ/∂xⱼ.
    std::vector<double>                weights;
    std::vector<std::array<double, 4>> inverse_jacobians;

    /// The work of the tractions, by unknown.
    std::vector<double> load;
    /// Their resultant force and moment, over their size.
    double imbalance = 0;
  };
} // namespace ledg::internal

#endif
