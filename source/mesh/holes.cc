#include "mesh/holes.h"

#include "base/text.h"

#include <deal.II/grid/tria.h>

#include <boost/pending/disjoint_sets.hpp>

namespace ledg::internal
{
  using namespace dealii;

  // With the plate on its left, the way around a hole encloses a negative area.
  std::vector<bool>
  faces_of_holes(const Triangulation<2> &triangulation)
  {
    std::vector<std::pair<Triangulation<2>::face_iterator, bool>> faces;
    boost::disjoint_sets_with_storage<> loops(triangulation.n_vertices());
    for (const auto &cell : triangulation.cell_iterators_on_level(0))
      for (const unsigned int f : cell->face_indices())
        if (const auto face = cell->face(f); face->at_boundary())
          {
            faces.emplace_back(face, runs_counterclockwise(f));
            loops.union_set<std::size_t>(face->vertex_index(0), face->vertex_index(1));
          }

    std::map<std::size_t, double> areas;
    for (const auto &[face, is_forward] : faces)
      {
        const std::size_t loop   = loops.find_set<std::size_t>(face->vertex_index(0));
        const Point<2>   &origin = triangulation.get_vertices()[loop];
        const double      area =
          cross_product_2d(face->vertex(1) - origin) * (face->vertex(0) - origin);
        areas[loop] += is_forward ? area : -area;
      }
    std::vector<bool> is_of_hole(triangulation.n_raw_faces());
    for (const auto &[face, is_forward] : faces)
      is_of_hole[face->index()] =
        areas[loops.find_set<std::size_t>(face->vertex_index(0))] < 0;
    return is_of_hole;
  }

  void
  name_outer_and_holes(const Triangulation<2> &triangulation, EdgeNames &edges)
  {
    const std::vector<bool> is_of_hole = faces_of_holes(triangulation);
    std::map<unsigned int, std::set<std::string>> kinds;
    for (const auto &cell : triangulation.cell_iterators_on_level(0))
      for (const auto &face : cell->face_iterators())
        if (face->at_boundary())
          kinds[face->boundary_id()].insert(is_of_hole[face->index()] ? "holes" :
                                                                        "outer");

    std::set<std::string> taken;
    for (const auto &[id, names] : edges)
      {
        if (kinds[id].size() != 1)
          return;
        for (const std::string &name : names)
          taken.insert(canonical(name));
      }
    for (auto &[id, names] : edges)
      if (taken.count(*kinds[id].begin()) == 0)
        names.push_back(*kinds[id].begin());
  }
} // namespace ledg::internal
