#ifndef ledg_problem_attachments_h
#define ledg_problem_attachments_h

#include "problem/formula.h"

#include <vector>

namespace ledg::internal
{
  /// An item of a list in the section Points, or a probe.
  struct PointItem
  {
    /// Of a mesh file's points. If empty, the coordinates count, which may depend on t.
    std::string               name;
    std::array<Expression, 3> coordinates;
    Formula                   value;

    bool
    moves() const
    {
      return coordinates[0].depends_on_time() || coordinates[1].depends_on_time() ||
             coordinates[2].depends_on_time();
    }
  };

  /// An item of a list in the section Boundary.
  struct EdgeItem
  {
    std::string          name;
    std::vector<Formula> values;
  };

  /// What acts at points and along edges, by the names that the user gave.
  struct Attachments
  {
    std::vector<PointItem> forces, masses, springs, dampers, supports;
    std::vector<EdgeItem>  edge_springs, rotational_springs, displacements, slopes,
      moments, shear_forces, tractions, held_in_plane;
  };
} // namespace ledg::internal

#endif
