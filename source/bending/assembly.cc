#include "bending/assembly.h"

#include "bending/face_geometry.h"
#include "scheme/weak_form.h"
#include "space/grid.h"

#include <deal.II/fe/fe_values.h>

#include <deal.II/meshworker/mesh_loop.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    template <int dim>
    struct Scratch
    {
      explicit Scratch(const Grid<dim> &grid)
        : grid(grid)
        , cell(grid.mapping, grid.element, QGauss<dim>(grid.element.degree + 1), flags)
        , here(grid.mapping,
               grid.element,
               QGauss<dim - 1>(grid.element.degree + 1),
               flags | update_normal_vectors)
        , there(grid.mapping, grid.element, here.get_quadrature(), flags)
      {}

      Scratch(const Scratch &other)
        : Scratch(other.grid)
      {}

      static inline const UpdateFlags flags =
        update_values | update_gradients | update_JxW_values;

      const Grid<dim>  &grid;
      FEValues<dim>     cell;
      FEFaceValues<dim> here, there;
    };

    /// The rows of one cell.
    struct Rows
    {
      std::size_t         first = 0;
      std::vector<double> mass;
      /// By row field and column field, then by first column. Stored by columns.
      std::map<std::array<unsigned int, 2>, std::map<std::size_t, std::vector<double>>>
        blocks;
    };

    template <int dim, unsigned int n_fields>
    class Integrator
    {
    public:
      using Form = WeakForm<dim, n_fields, double>;
      using Jets = typename Form::Jets;
      using Cell = typename Grid<dim>::Cell;

      explicit Integrator(const Scheme &scheme)
        : scheme(scheme)
        , form(scheme)
      {}

      void
      cell(const Cell &cell, Scratch<dim> &scratch, Rows &rows) const
      {
        scratch.cell.reinit(cell);
        rows = {first_unknown(cell), scratch.cell.get_JxW_values(), {}};
        integrate(
          scratch.cell,
          scratch.cell,
          rows.first,
          rows,
          [&](const Jets &trial, unsigned int /*point*/) { return form.cell(trial); });
      }

      void
      boundary(const Cell        &cell,
               const unsigned int face,
               Scratch<dim>      &scratch,
               Rows              &rows) const
      {
        scratch.here.reinit(cell, face);
        face_terms(scheme.edges.at(cell->face(face)->boundary_id()),
                   face_geometry(*cell, face),
                   scratch.here,
                   scratch.here,
                   rows.first,
                   rows);
      }

      /// Each face is visited from both sides, so that a cell writes only its own rows.
      void
      face(const Cell        &cell,
           const unsigned int face,
           const Cell        &neighbor,
           const unsigned int neighbor_face,
           Scratch<dim>      &scratch,
           Rows              &rows) const
      {
        scratch.here.reinit(cell, face);
        scratch.there.reinit(neighbor, neighbor_face);
        const FaceGeometry geometry = face_geometry(*cell, face);
        face_terms(
          scheme.interior, geometry, scratch.here, scratch.here, rows.first, rows);
        face_terms(scheme.interior,
                   geometry,
                   scratch.here,
                   scratch.there,
                   first_unknown(neighbor),
                   rows);
      }

    private:
      void
      face_terms(const FaceLaw           &law,
                 const FaceGeometry      &geometry,
                 const FEFaceValues<dim> &here,
                 const FEFaceValues<dim> &source,
                 const std::size_t        first_column,
                 Rows                    &rows) const
      {
        const Jets zero{};
        const bool own = &source == &here;
        integrate(here,
                  source,
                  first_column,
                  rows,
                  [&](const Jets &trial, const unsigned int point) {
                    return form.face(
                      law,
                      {here.normal_vector(point), geometry.side, geometry.inverse_size},
                      own ? trial : zero,
                      own ? zero : trial)[0];
                  });
      }

      /// Feeds each trial function of each field to @p integrand, and tests the result.
      template <typename Integrand>
      static void
      integrate(const FEValuesBase<dim> &test,
                const FEValuesBase<dim> &trial,
                const std::size_t        first_column,
                Rows                    &rows,
                const Integrand         &integrand)
      {
        const std::size_t                                    n = test.dofs_per_cell;
        std::array<std::array<double *, n_fields>, n_fields> blocks{};
        const auto add = [&](const unsigned int         row_field,
                             const unsigned int         column_field,
                             const std::size_t          j,
                             const double               factor,
                             const std::vector<double> &shapes) {
          if (factor == 0)
            return;
          double *&block = blocks[row_field][column_field];
          if (block == nullptr)
            block = rows.blocks[{{row_field, column_field}}]
                      .try_emplace(first_column, n * n)
                      .first->second.data();
          double *column = block + j * n;
#pragma omp simd
          for (std::size_t i = 0; i < n; ++i)
            column[i] += factor * shapes[i];
        };

        // The test functions' derivatives, then their values.
        std::vector shapes(dim + 1, std::vector<double>(n));
        for (const unsigned int p : test.quadrature_point_indices())
          {
            for (unsigned int i = 0; i < n; ++i)
              for (unsigned int d = 0; d <= dim; ++d)
                shapes[d][i] =
                  (d < dim ? test.shape_grad(i, p)[d] : test.shape_value(i, p)) *
                  test.JxW(p);

            for (unsigned int source = 0; source < n_fields; ++source)
              for (unsigned int j = 0; j < n; ++j)
                {
                  Jets unit{};
                  unit[source]      = {trial.shape_value(j, p), trial.shape_grad(j, p)};
                  const Jets result = integrand(unit, p);
                  for (unsigned int target = field::v; target < n_fields; ++target)
                    for (unsigned int d = 0; d <= dim; ++d)
                      add(target,
                          source,
                          j,
                          d < dim ? result[target].gradient[d] : result[target].value,
                          shapes[d]);
                }
          }
      }

      const Scheme &scheme;
      Form          form;
    };

    /// Dropping round-off keeps the sparsity that a tensor-product cell has.
    void
    hand_over(const Rows &rows, const std::function<void(const Block &)> &consume)
    {
      const std::size_t   n = rows.mass.size();
      std::vector<double> entries(n * n);
      for (const auto &[fields, blocks] : rows.blocks)
        {
          double largest = 0;
          for (const auto &block : blocks)
            for (const double entry : block.second)
              largest = std::max(largest, std::abs(entry));

          for (const auto &[first_column, columns] : blocks)
            {
              for (std::size_t i = 0; i < n; ++i)
                for (std::size_t j = 0; j < n; ++j)
                  entries[i * n + j] = std::abs(columns[j * n + i]) > 4e-15 * largest ?
                                         columns[j * n + i] / rows.mass[i] :
                                         0;
              if (std::any_of(entries.begin(), entries.end(), [](const double entry) {
                    return entry != 0;
                  }))
                consume({fields[0], fields[1], rows.first, first_column, entries.data()});
            }
        }
    }

    template <unsigned int n_fields, int dim>
    void
    loop(const Grid<dim>                          &grid,
         const Scheme                             &scheme,
         const std::function<void(const Block &)> &consume)
    {
      using Cell = typename Grid<dim>::Cell;
      const Integrator<dim, n_fields> integrator(scheme);
      MeshWorker::mesh_loop(
        grid.dofs.begin_active(),
        grid.dofs.end(),
        [&](const Cell &cell, Scratch<dim> &scratch, Rows &rows) {
          integrator.cell(cell, scratch, rows);
        },
        [&](const Rows &rows) { hand_over(rows, consume); },
        Scratch<dim>(grid),
        Rows(),
        MeshWorker::assemble_own_cells | MeshWorker::assemble_boundary_faces |
          MeshWorker::assemble_own_interior_faces_both |
          MeshWorker::assemble_ghost_faces_both,
        [&](
          const Cell &cell, const unsigned int face, Scratch<dim> &scratch, Rows &rows) {
          integrator.boundary(cell, face, scratch, rows);
        },
        [&](const Cell        &cell,
            const unsigned int face,
            unsigned int /*subface*/,
            const Cell        &neighbor,
            const unsigned int neighbor_face,
            unsigned int /*neighbor_subface*/,
            Scratch<dim> &scratch,
            Rows         &rows) {
          integrator.face(cell, face, neighbor, neighbor_face, scratch, rows);
        });
    }
  } // namespace

  void
  assemble(const Space                              &space,
           const Scheme                             &scheme,
           const std::function<void(const Block &)> &consume)
  {
    space.visit([&](const auto &grid) {
      with_field_count<std::decay_t<decltype(grid)>::dimension>(
        scheme, [&](auto n_fields) { loop<n_fields>(grid, scheme, consume); });
    });
  }
} // namespace ledg::internal
