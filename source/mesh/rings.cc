#include "mesh/rings.h"

#include "mesh/circles.h"

#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/manifold_lib.h>
#include <deal.II/grid/tria.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    /// Cells between circles of @p n_around vertices each, which are numbered circle by
    /// circle. A cell's first direction runs outwards.
    std::vector<CellData<2>>
    cells_of_rings(const unsigned int n_rings, const unsigned int n_around)
    {
      std::vector<CellData<2>> cells;
      for (unsigned int ring = 0; ring < n_rings; ++ring)
        for (unsigned int i = 0; i < n_around; ++i)
          {
            const unsigned int here       = ring * n_around + i;
            const unsigned int next       = ring * n_around + (i + 1) % n_around;
            cells.emplace_back().vertices = {
              here, here + n_around, next, next + n_around};
          }
      return cells;
    }
  } // namespace

  void
  fill_rings(Triangulation<2> &triangulation, const std::vector<double> &radii)
  {
    // An annulus's cells are at most about as long as it is wide.
    const bool   is_disc     = radii[0] == 0;
    const double slenderness = (radii.back() + radii[0]) / (radii.back() - radii[0]);
    const unsigned int n_around =
      is_disc ? 4 :
                static_cast<unsigned int>(std::max(std::ceil(M_PI * slenderness), 8.));

    // The square in a disc's middle has the size that deal.II gives it.
    std::vector<Point<2>> vertices;
    for (const double given : radii)
      for (unsigned int i = 0; i < n_around; ++i)
        {
          const double radius = given > 0 ? given : radii[1] / (1 + std::sqrt(2.));
          const double angle  = 2 * M_PI * (i + (is_disc ? 0.5 : 0)) / n_around;
          vertices.emplace_back(radius * std::cos(angle), radius * std::sin(angle));
        }
    std::vector<CellData<2>> cells = cells_of_rings(radii.size() - 1, n_around);
    if (is_disc)
      cells.emplace_back().vertices = {0, 1, 3, 2};
    GridTools::consistently_order_cells(cells);
    triangulation.create_triangulation(vertices, cells, {});

    constexpr types::manifold_id polar = 0;
    triangulation.set_manifold(polar, SphericalManifold<2>());
    const auto is_polar = [&](const auto &object) {
      bool is_outside = true;
      for (const unsigned int v : object->vertex_indices())
        is_outside &= !is_disc || object->vertex_index(v) >= n_around;
      return is_outside;
    };
    for (const auto &face : triangulation.active_face_iterators())
      {
        if (is_polar(face))
          face->set_manifold_id(polar);
        if (face->at_boundary() && !is_disc && face->vertex_index(0) >= n_around)
          face->set_boundary_id(1);
      }
    if (is_disc)
      blend_curved_cells(triangulation);
    // The blend cannot find its way in thin rings, and they need none.
    for (const auto &cell : triangulation.active_cell_iterators())
      if (is_polar(cell))
        cell->set_manifold_id(polar);
  }
} // namespace ledg::internal
