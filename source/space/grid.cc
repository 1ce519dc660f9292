#include "space/grid.h"

#include <deal.II/fe/mapping_q_cache.h>

namespace ledg::internal
{
  // A manifold's points cost far more than all else that is done in a cell, so they are
  // computed once.
  template <int dim>
  std::shared_ptr<const dealii::Mapping<dim>>
  make_mapping(const dealii::Triangulation<dim> &triangulation, const unsigned int degree)
  {
    auto mapping = std::make_shared<dealii::MappingQ<dim>>(degree);
    if (degree == 1)
      return mapping;
    auto cache = std::make_shared<dealii::MappingQCache<dim>>(degree);
    cache->initialize(*mapping, triangulation);
    return cache;
  }

  template std::shared_ptr<const dealii::Mapping<1>>
  make_mapping(const dealii::Triangulation<1> &, unsigned int);
  template std::shared_ptr<const dealii::Mapping<2>>
  make_mapping(const dealii::Triangulation<2> &, unsigned int);
  template std::shared_ptr<const dealii::Mapping<3>>
  make_mapping(const dealii::Triangulation<3> &, unsigned int);
} // namespace ledg::internal
