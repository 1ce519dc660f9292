#ifndef ledg_import_sketch_script_h
#define ledg_import_sketch_script_h

#include "import/sketch.h"

namespace ledg::internal
{
  /// A drawing in Gmsh's language. It has numbers only, and no text of the user's.
  struct SketchScript
  {
    std::string text;
    /// The sketch's point that is Gmsh's origin. Gmsh's differences lose their digits far
    /// from that.
    Position origin{};
    /// By the number of each of Gmsh's curves.
    std::map<int, std::set<int>> groups;
  };

  /// The drawing of the plate within the @p loops. A loop within another one is a hole in
  /// it, and a loop within a hole is a plate again. Throws an InputError if they cross or
  /// touch.
  SketchScript
  script_of(const std::vector<Loop> &loops);
} // namespace ledg::internal

#endif
