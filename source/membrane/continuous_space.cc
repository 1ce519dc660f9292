#include "membrane/continuous_space.h"

#include "base/collective.h"
#include "mesh/faces.h"
#include "space/edge_quadrature.h"
#include "space/grid.h"

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/affine_constraints.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    template <int dim>
    class ContinuousSpaceBuilder
    {
    public:
      using Cell = typename Grid<dim>::Cell;

      ContinuousSpaceBuilder(const Space     &space,
                             const Grid<dim> &grid,
                             ContinuousSpace &result)
        : space(space)
        , grid(grid)
        , result(result)
        , element(space.degree)
        , dofs(grid.dofs.get_triangulation())
      {
        dofs.distribute_dofs(element);
        for (const Cell &cell : dofs.active_cell_iterators())
          if (cell->is_locally_owned())
            cells.push_back(cell);
        result.size     = std::size_t{dim} * dofs.n_dofs();
        result.n_shapes = element.n_dofs_per_cell();
      }

      /// Ties each cell's coefficients to the unknowns, past hanging nodes and held
      /// edges.
      void
      find_links(const std::set<unsigned int> &held)
      {
        AffineConstraints<double> hanging;
        DoFTools::make_hanging_node_constraints(dofs, hanging);
        hanging.close();

        const std::vector<int> fixed = fixed_unknowns(held);
        std::vector<int>       used(result.size);
        for (const Cell &cell : cells)
          {
            std::vector<ContinuousSpace::Link> &links = result.links.emplace_back();
            const std::vector<types::global_dof_index> indices = indices_of(cell);
            for (std::size_t k = 0; k < dim * result.n_shapes; ++k)
              {
                const types::global_dof_index index = indices[k % result.n_shapes];
                for (const auto &[source, weight] :
                     hanging.is_constrained(index) ?
                       *hanging.get_constraint_entries(index) :
                       std::vector{std::pair(index, 1.)})
                  if (const std::size_t unknown =
                        std::size_t{dim} * source + k / result.n_shapes;
                      fixed[unknown] == 0)
                    {
                      links.push_back({k, unknown, weight});
                      used[unknown] = 1;
                    }
              }
          }
        Utilities::MPI::max(used, space.communicator, used);
        for (std::size_t i = 0; i < used.size(); ++i)
          if (used[i] == 0)
            result.unused.push_back(i);
      }

      /// Tabulates the shapes' gradients and the cells' geometry at the points of a @p
      /// rule.
      void
      measure(const Rule &rule)
      {
        const Quadrature<dim> quadrature(Quadrature<1>(
          std::vector<Point<1>>(rule.points.begin(), rule.points.end()), rule.weights));
        result.n_points = quadrature.size();
        for (unsigned int i = 0; i < result.n_shapes; ++i)
          for (const Point<dim> &point : quadrature.get_points())
            for (unsigned int d = 0; d < dim; ++d)
              result.gradients.push_back(element.shape_grad(i, point)[d]);

        FEValues<dim> values(*grid.mapping,
                             element,
                             quadrature,
                             update_JxW_values | update_inverse_jacobians);
        for (const Cell &cell : cells)
          {
            values.reinit(cell);
            for (const unsigned int p : values.quadrature_point_indices())
              {
                result.weights.push_back(values.JxW(p));
                std::array<double, 4> &inverse = result.inverse_jacobians.emplace_back();
                for (unsigned int k = 0; k < dim * dim; ++k)
                  inverse[k / dim * 2 + k % dim] =
                    values.inverse_jacobian(p)[k / dim][k % dim];
              }
          }
      }

      void
      integrate_tractions(const CellQuadrature &fine, const EdgeItems &tractions)
      {
        result.load.resize(result.size);
        // The force, its moment over the diameter, and its size.
        std::vector<double>   sums(4);
        const QGauss<dim - 1> rule(space.degree + 3);
        FEFaceValues<dim>     values(*grid.mapping,
                                 element,
                                 rule,
                                 update_values | update_JxW_values |
                                   update_quadrature_points);

        const auto add_face = [&](EdgeQuadrature             &traction,
                                  const EdgeQuadrature::Face &face,
                                  const unsigned int          component) {
          const auto [c, f] = face;
          values.reinit(cells[c], f);
          std::vector<Position> units(rule.size());
          for (std::size_t p = 0; p < units.size(); ++p)
            if constexpr (dim == 2)
              units[p][1 - f / 2] = rule.point(p)[0];
          const std::vector<double> forces = traction.projection(face, units);

          for (const unsigned int p : values.quadrature_point_indices())
            {
              // A line is met from both sides.
              const double force =
                forces[p] * values.JxW(p) / (cells[c]->at_boundary(f) ? 1 : 2);
              for (const auto &[k, unknown, weight] : result.links[c])
                if (k / result.n_shapes == component)
                  result.load[unknown] +=
                    weight * force * values.shape_value(k % result.n_shapes, p);

              const Position x = position_of(values.quadrature_point(p));
              const double   arm =
                component == 0 ? space.lower[1] - x[1] : x[0] - space.lower[0];
              sums[component] += force;
              sums[2] += arm * force / space.diameter;
              sums[3] += std::abs(force);
            }
        };

        for (const auto &[edge, item] : tractions)
          for (unsigned int component = 0; component < dim; ++component)
            {
              EdgeQuadrature traction(fine, edge, item.values[component], 0);
              fail_together(space.communicator, [&] {
                for (const auto &[face, region] : traction.faces)
                  add_face(traction, face, component);
              });
            }
        Utilities::MPI::sum(sums, space.communicator, sums);
        result.imbalance =
          sums[3] == 0 ? 0 : std::hypot(sums[0], sums[1], sums[2]) / sums[3];
      }

    private:
      std::vector<types::global_dof_index>
      indices_of(const Cell &cell) const
      {
        std::vector<types::global_dof_index> indices(result.n_shapes);
        cell->get_dof_indices(indices);
        return indices;
      }

      /// 1 for each unknown on a @p held edge. With none, pins stop the rigid motions.
      std::vector<int>
      fixed_unknowns(const std::set<unsigned int> &held) const
      {
        // The pins are at two vertices of the first coarse cell.
        const auto           first = dofs.get_triangulation().begin(0);
        const Tensor<1, dim> apart = first->vertex(1) - first->vertex(0);
        const unsigned int   across =
          dim > 1 && std::abs(apart[0]) > std::abs(apart[dim - 1]) ? 1 : 0;

        std::vector<int> fixed(result.size);
        for (const Cell &cell : cells)
          {
            const std::vector<types::global_dof_index> indices = indices_of(cell);
            for (const unsigned int f : cell->face_indices())
              if (const std::optional<unsigned int> edge = edge_of(space.mesh, *cell, f);
                  edge && held.count(*edge) > 0)
                for (unsigned int i = 0; i < indices.size(); ++i)
                  if (element.unit_support_point(i)[f / 2] == f % 2)
                    std::fill_n(&fixed[std::size_t{dim} * indices[i]], dim, 1);
            for (unsigned int v = 0; v < cell->n_vertices() && held.empty(); ++v)
              if (cell->vertex_index(v) == first->vertex_index(0))
                std::fill_n(&fixed[std::size_t{dim} * indices[v]], dim, 1);
              else if (cell->vertex_index(v) == first->vertex_index(1) && dim > 1)
                fixed[std::size_t{dim} * indices[v] + across] = 1;
          }
        Utilities::MPI::max(fixed, space.communicator, fixed);
        return fixed;
      }

      const Space      &space;
      const Grid<dim>  &grid;
      ContinuousSpace  &result;
      FE_Q<dim>         element;
      DoFHandler<dim>   dofs;
      std::vector<Cell> cells;
    };
  } // namespace

  ContinuousSpace::ContinuousSpace(const CellQuadrature         &quadrature,
                                   const std::set<unsigned int> &held,
                                   const EdgeItems              &tractions)
  {
    const Space &space = quadrature.space;
    space.visit([&](const auto &grid) {
      if constexpr (std::decay_t<decltype(grid)>::dimension < 3)
        {
          ContinuousSpaceBuilder builder(space, grid, *this);
          builder.find_links(held);
          builder.measure(quadrature.rule);
          builder.integrate_tractions(quadrature, tractions);
        }
    });
  }
} // namespace ledg::internal
