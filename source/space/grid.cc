#include "space/grid.h"

#include "mesh/refinement.h"

#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/mapping_q_cache.h>

namespace ledg::internal
{
  // A manifold's points cost far more than all else that is done in a cell, so they are
  // computed once.
  template <int dim>
  std::shared_ptr<const dealii::Mapping<dim>>
  make_mapping(const dealii::Triangulation<dim> &triangulation,
               const unsigned int                degree,
               const Patches                    *patches)
  {
    auto mapping = std::make_shared<dealii::MappingQ<dim>>(degree);
    if (degree == 1)
      return mapping;
    auto cache = std::make_shared<dealii::MappingQCache<dim>>(degree);
    if (patches == nullptr)
      cache->initialize(*mapping, triangulation);
    else
      cache->initialize(
        triangulation,
        [&, nodes = dealii::FE_Q<dim>(degree).get_unit_support_points()](
          const typename dealii::Triangulation<dim>::cell_iterator &cell) {
          std::vector<dealii::Point<dim>> points;
          points.reserve(nodes.size());
          for (const dealii::Point<dim> &node : nodes)
            points.push_back(point_of<dim>(point_on(*patches, cell, position_of(node))));
          return points;
        });
    return cache;
  }

  template std::shared_ptr<const dealii::Mapping<1>>
  make_mapping(const dealii::Triangulation<1> &, unsigned int, const Patches *);
  template std::shared_ptr<const dealii::Mapping<2>>
  make_mapping(const dealii::Triangulation<2> &, unsigned int, const Patches *);
  template std::shared_ptr<const dealii::Mapping<3>>
  make_mapping(const dealii::Triangulation<3> &, unsigned int, const Patches *);
} // namespace ledg::internal
