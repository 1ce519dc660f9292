#ifndef ledg_import_gmsh_options_h
#define ledg_import_gmsh_options_h

#include "import/flaws.h"

namespace ledg::internal
{
  /// What ledg asks of Gmsh. Lengths are those of the mesh that Gmsh writes.
  struct GmshOptions
  {
    /// Gmsh reads it after the drawing, so that it overrules the drawing's own options.
    std::string
    script() const;

    /// What is added to Gmsh's points, to give those of the flaws.
    Position origin{};
    /// Of the cells' sides. Without one, the drawing's holds.
    std::optional<unsigned int> order;
    std::optional<double>       largest_size;
    std::vector<Flaw>           flaws;
    /// Whether only the flaws make cells small. Otherwise the sizes along the edges
    /// spread all through the plate.
    bool is_graded = false;
    /// Whether the drawing's own mesh and its choice of algorithms are dropped.
    bool is_plain = false;
    /// If not empty, the others need no mesh.
    std::set<long> surfaces;
  };
} // namespace ledg::internal

#endif
