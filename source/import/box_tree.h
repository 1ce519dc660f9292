#ifndef ledg_import_box_tree_h
#define ledg_import_box_tree_h

#include "base/position.h"

#include <memory>
#include <vector>

namespace ledg::internal
{
  /// A search tree for the segments in the x-y plane whose bounding boxes meet a given
  /// box.
  class BoxTree
  {
  public:
    using Segment = std::array<Position, 2>;

    /// Sorts the @p segments into the tree.
    explicit BoxTree(const std::vector<Segment> &segments);

    /// The indices, in order, of those within a @p margin of the box around @p segment.
    std::vector<std::size_t>
    near(const Segment &segment, double margin = 0) const;

  private:
    struct Tree;
    std::shared_ptr<const Tree> tree;
  };
} // namespace ledg::internal

#endif
