#include "import/box_tree.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    namespace geometry = boost::geometry;
    using TreePoint    = geometry::model::point<double, 2, geometry::cs::cartesian>;
    using Rectangle    = geometry::model::box<TreePoint>;
    using Leaf         = std::pair<Rectangle, std::size_t>;

    Rectangle
    box_around(const BoxTree::Segment &segment, const double margin)
    {
      const auto &[a, b] = segment;
      return {{std::min(a[0], b[0]) - margin, std::min(a[1], b[1]) - margin},
              {std::max(a[0], b[0]) + margin, std::max(a[1], b[1]) + margin}};
    }
  } // namespace

  struct BoxTree::Tree
  {
    geometry::index::rtree<Leaf, geometry::index::linear<16>> leaves;
  };

  BoxTree::BoxTree(const std::vector<Segment> &segments)
  {
    std::vector<Leaf> leaves;
    leaves.reserve(segments.size());
    for (const Segment &segment : segments)
      leaves.emplace_back(box_around(segment, 0), leaves.size());
    tree = std::make_shared<Tree>(Tree{{leaves.begin(), leaves.end()}});
  }

  std::vector<std::size_t>
  BoxTree::near(const Segment &segment, const double margin) const
  {
    std::vector<Leaf> found;
    tree->leaves.query(geometry::index::intersects(box_around(segment, margin)),
                       std::back_inserter(found));
    std::vector<std::size_t> indices;
    indices.reserve(found.size());
    for (const Leaf &leaf : found)
      indices.push_back(leaf.second);
    std::sort(indices.begin(), indices.end());
    return indices;
  }
} // namespace ledg::internal
