#ifndef ledg_import_sketch_h
#define ledg_import_sketch_h

#include "base/position.h"

#include <map>
#include <set>
#include <vector>

namespace ledg::internal
{
  /// Curves in the x-y plane that bound a plate, in any order and direction.
  struct Sketch
  {
    /// The control points of a Bézier curve that turns little. A line has two.
    using Piece = std::vector<Position>;

    /// A line, an arc or a spline of the drawing.
    struct Curve
    {
      std::vector<Piece> pieces;
      /// Those of its edge.
      std::set<int> groups;
    };

    std::vector<Curve>         curves;
    std::map<int, std::string> group_names;
  };

  /// Curves of which each starts where the one before ends.
  using Loop = std::vector<Sketch::Curve>;

  /// The closed outlines of a sketch.
  struct Loops
  {
    std::vector<Loop> loops;
    /// The widest gap that was closed.
    double   gap = 0;
    Position place_of_gap{};
  };

  /// Drops curves that stand twice, and closes small gaps. If an end is left over, it
  /// throws an InputError with its place.
  Loops
  close_loops(const Sketch &sketch);

  /// The point at a parameter from 0 to 1.
  Position
  point_on(Sketch::Piece piece, double parameter);
} // namespace ledg::internal

#endif
