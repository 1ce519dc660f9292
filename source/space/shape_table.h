#ifndef ledg_space_shape_table_h
#define ledg_space_shape_table_h

#include "space/grid.h"

#include <deal.II/fe/fe_values.h>

namespace ledg::internal
{
  /// FEValues, with its shape functions laid out as a matrix. It has a column for each,
  /// and for each point a row for each derivative, and then one for the values.
  template <typename Values>
  class ShapeTable
  {
  public:
    static constexpr unsigned int dim = Values::dimension;

    ShapeTable(const Grid<dim> &grid, const dealii::UpdateFlags more)
      : values(*grid.mapping,
               grid.element,
               dealii::QGauss<Values::integral_dimension>(grid.element.degree + 1),
               dealii::update_values | dealii::update_gradients | more)
      , entries(values.n_quadrature_points * (dim + 1) * values.dofs_per_cell)
    {}

    template <typename... Place>
    void
    reinit(const Place &...place)
    {
      values.reinit(place...);
      const std::size_t n = values.dofs_per_cell;
      for (std::size_t i = 0; i < n; ++i)
        {
          const double                 *value    = &values.shape_value(i, 0);
          const dealii::Tensor<1, dim> *gradient = &values.shape_grad(i, 0);
          for (std::size_t p = 0; p < values.n_quadrature_points; ++p)
            for (unsigned int d = 0; d <= dim; ++d)
              entries[(p * (dim + 1) + d) * n + i] = d < dim ? gradient[p][d] : value[p];
        }
    }

    const double *
    row(const std::size_t point, const unsigned int part) const
    {
      return &entries[(point * (dim + 1) + part) * values.dofs_per_cell];
    }

    Values              values;
    std::vector<double> entries;
  };

  /// MeshWorker's scratch data.
  template <int dim>
  struct ShapeTables
  {
    explicit ShapeTables(const Grid<dim> &grid)
      : grid(grid)
      , cell(grid, dealii::update_JxW_values)
      , here(grid, dealii::update_JxW_values | dealii::update_normal_vectors)
      , there(grid, dealii::update_default)
    {}

    ShapeTables(const ShapeTables &other)
      : ShapeTables(other.grid)
    {}

    const Grid<dim>                      &grid;
    ShapeTable<dealii::FEValues<dim>>     cell;
    ShapeTable<dealii::FEFaceValues<dim>> here, there;
  };
} // namespace ledg::internal

#endif
