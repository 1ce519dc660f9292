#include "space/carried_field.h"

#include "base/gather.h"
#include "mesh/faces.h"
#include "space/grid.h"

namespace ledg::internal
{
  CarriedField::CarriedField(const Space &space, const Field &field)
    : nodes(space.nodes.points)
    , values(gather_all(std::vector(field.begin(), field.end()), space.communicator))
  {
    std::vector<std::uint64_t> keys;
    space.visit([&](const auto &grid) {
      for (const auto &cell : grid.cells)
        keys.push_back(cell_key(*cell));
    });
    for (const std::uint64_t key : gather_all(keys, space.communicator))
      starts.emplace(key, starts.size() * space.unknowns_per_cell);
  }

  void
  CarriedField::carry_to(const Space &other, Field &field) const
  {
    const std::vector<double> &points = other.nodes.points;
    other.visit([&](const auto &grid) {
      constexpr int dim   = std::decay_t<decltype(grid)>::dimension;
      double       *value = field.begin();
      for (const auto &cell : grid.cells)
        {
          // The cell as a box in the reference coordinates of its ancestor.
          dealii::TriaIterator<dealii::CellAccessor<dim>> ancestor(cell);
          Position                                        lower{};
          double                                          size = 1;
          for (; starts.count(cell_key(*ancestor)) == 0 && ancestor->level() > 0;
               ancestor = ancestor->parent(), size /= 2)
            for (unsigned int d = 0; d < dim; ++d)
              lower[d] = (lower[d] + (child_number(*ancestor) >> d) % 2) / 2;

          const double *known = &values[starts.at(cell_key(*ancestor))];
          for (std::size_t i = 0; i < other.unknowns_per_cell; ++i)
            {
              Position unit{};
              for (std::size_t d = 0, index = i; d < dim; ++d, index /= points.size())
                unit[d] = lower[d] + size * points[index % points.size()];
              const std::vector<double> shapes = shape_values(nodes, unit, dim);
              *value++ = std::inner_product(shapes.begin(), shapes.end(), known, 0.);
            }
        }
    });
  }
} // namespace ledg::internal
