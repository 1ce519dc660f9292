#include "bending/assembly.h"

#include "base/arrays.h"
#include "bending/piece_terms.h"
#include "bending/vertex_terms.h"
#include "space/dense.h"
#include "space/grid.h"
#include "space/shape_table.h"

#include <deal.II/meshworker/mesh_loop.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    /// An entry below this share of the largest between the same two fields is round-off.
    constexpr double entry_round_off = 4e-15;

    /// The CellRows that are being assembled. The storage is kept from cell to cell.
    class Rows
    {
    public:
      void
      start(const std::size_t          cell,
            const std::size_t          first,
            const std::vector<double> &mass)
      {
        rows.cell = cell;
        rows.mass = mass;
        rows.blocks.clear();
        first_row = first;
      }

      /// The entries of a block, which start as zero.
      double *
      block(const unsigned int row_field,
            const unsigned int column_field,
            const std::size_t  first_column)
      {
        for (std::size_t b = 0; b < rows.blocks.size(); ++b)
          if (const Block &known = rows.blocks[b]; known.row_field == row_field &&
                                                   known.column_field == column_field &&
                                                   known.first_column == first_column)
            return storage[b].data();

        storage.resize(std::max(storage.size(), rows.blocks.size() + 1));
        std::vector<double> &entries = storage[rows.blocks.size()];
        entries.assign(rows.mass.size() * rows.mass.size(), 0.);
        rows.blocks.push_back(
          {row_field, column_field, first_row, first_column, entries.data()});
        return entries.data();
      }

      CellRows    rows;
      std::size_t first_row = 0;

    private:
      std::vector<std::vector<double>> storage;
    };

    /// MeshWorker's cell and face workers for the WeakForm.
    template <int dim, unsigned int n_fields>
    class Integrator
    {
    public:
      using Form    = WeakForm<dim, n_fields, double>;
      using Jets    = typename Form::Jets;
      using Cell    = typename Grid<dim>::Cell;
      using Scratch = ShapeTables<dim>;

      Integrator(const Space &space, const Scheme &scheme, const unsigned int n_sources)
        : space(space)
        , scheme(scheme)
        , form(scheme)
        , vertex_terms(space, scheme)
        , n_sources(n_sources)
      {}

      void
      cell(const Cell &cell, Scratch &scratch, Rows &rows) const
      {
        const ShapeTable<dim> &table = scratch.on_cell(cell);
        const std::size_t      first = first_unknown(cell);
        rows.start(
          (first - space.offset) / space.unknowns_per_cell, first, table.weights);
        integrate(
          table, table, first, rows, [&](const Jets &trial, unsigned int /*point*/) {
            return form.cell(trial);
          });
        add_vertex_terms(rows);

        // MeshWorker would visit these only from the finer cell.
        for (const unsigned int f : cell->face_indices())
          if (is_uneven(cell, f))
            face(cell, f, scratch, rows);
      }

      /// Whether the cells on the two sides of a face are on different levels.
      static bool
      is_uneven(const Cell &cell, const unsigned int f)
      {
        return !is_edge(*cell, f) &&
               (cell->neighbor_or_periodic_neighbor(f)->level() != cell->level() ||
                cell->neighbor_or_periodic_neighbor(f)->has_children());
      }

      /// Each face is visited from both sides, so that a cell writes only its own rows.
      void
      face(const Cell &cell, const unsigned int f, Scratch &scratch, Rows &rows) const
      {
        scratch.for_each_piece(cell, f, [&](const FacePiece<dim> &piece) {
          const FaceGeometry geometry = face_geometry(space.mesh, scheme, piece);
          const auto         terms =
            [&](const Jets &here, const Jets &there, const unsigned int point) {
              return face_terms(form, scheme, piece, geometry, point, here, there);
            };
          integrate(piece.here,
                    piece.here,
                    rows.first_row,
                    rows,
                    [&](const Jets &trial, const unsigned int point) {
                      return terms(trial, {}, point);
                    });
          if (piece.neighbor)
            integrate(piece.here,
                      piece.there,
                      first_unknown(*piece.neighbor),
                      rows,
                      [&](const Jets &trial, const unsigned int point) {
                        return terms({}, trial, point);
                      });
        });
      }

    private:
      /// The form is linear. So at each point, unit values and gradients give away its
      /// coefficients, and a block is the product testᵀ · coefficients · trial.
      template <typename Integrand>
      void
      integrate(const ShapeTable<dim> &test,
                const ShapeTable<dim> &trial,
                const std::size_t      first_column,
                Rows                  &rows,
                const Integrand       &integrand) const
      {
        const std::size_t n      = space.unknowns_per_cell;
        const std::size_t height = test.entries.size() / n;
        for (unsigned int source = 0; source < n_sources; ++source)
          {
            std::array<bool, n_fields> driven{};
            for (unsigned int p = 0; p < test.weights.size(); ++p)
              for (unsigned int in = 0; in <= dim; ++in)
                {
                  Jets unit{};
                  part(unit[source], in) = test.weights[p];
                  Jets result            = integrand(unit, p);
                  for (unsigned int target = field::v; target < n_fields; ++target)
                    for (unsigned int out = 0; out <= dim; ++out)
                      if (const double factor = part(result[target], out); factor != 0)
                        {
                          if (!std::exchange(driven[target], true))
                            products[target].assign(height * n, 0.);
                          add_multiple(factor,
                                       trial.row(p, in),
                                       n,
                                       &products[target][(p * (dim + 1) + out) * n]);
                        }
                }
            for (unsigned int target = field::v; target < n_fields; ++target)
              if (driven[target])
                multiply(DenseView{test.entries.data(), height, n}.transposed(),
                         {products[target].data(), height, n},
                         rows.block(target, source, first_column),
                         true);
          }
      }

      /// In the order of a ShapeTable's rows.
      static double &
      part(Jet<dim, double> &jet, const unsigned int index)
      {
        return index < dim ? jet.gradient[index] : jet.value;
      }

      void
      add_vertex_terms(Rows &rows) const
      {
        const std::size_t n = space.unknowns_per_cell;
        for (auto [link, last] = vertex_terms.links_of(rows.rows.cell, 1); link != last;
             ++link)
          for (const unsigned int f : {field::saddle, field::twist})
            for (const auto &[target, source, factor] :
                 {std::tuple(f, field::v, link->bending[f]),
                  {field::v, f, link->force[f]}})
              if (source < n_sources && factor != 0)
                {
                  double *block = rows.block(target, source, link->other_first);
                  for (std::size_t i = 0; i < n; ++i)
                    add_multiple(factor * vertex_terms.shapes[link->corner][i],
                                 vertex_terms.shapes[link->other_corner].data(),
                                 n,
                                 block + i * n);
                }
      }

      const Space  &space;
      const Scheme &scheme;
      Form          form;
      VertexTerms   vertex_terms;
      unsigned int  n_sources;

      mutable std::array<std::vector<double>, n_fields> products;
    };

    template <int dim, typename Integrator>
    void
    loop(const Grid<dim>                             &grid,
         const Integrator                            &integrator,
         const std::function<void(const CellRows &)> &consume)
    {
      using Cell    = typename Grid<dim>::Cell;
      using Scratch = ShapeTables<dim>;
      struct NoCopyData
      {
      };

      // MeshWorker would make new copy data for each cell. With a queue of one, it takes
      // the cells in turn on any number of threads, so one set of rows serves all.
      Rows       rows;
      const auto finish = [&] {
        if (!rows.rows.mass.empty())
          consume(rows.rows);
      };
      MeshWorker::mesh_loop(
        grid.dofs.begin_active(),
        grid.dofs.end(),
        [&](const Cell &cell, Scratch &scratch, NoCopyData &) {
          finish();
          integrator.cell(cell, scratch, rows);
        },
        [](const NoCopyData &) {},
        Scratch(grid),
        NoCopyData(),
        MeshWorker::assemble_own_cells | MeshWorker::assemble_boundary_faces |
          MeshWorker::assemble_own_interior_faces_both |
          MeshWorker::assemble_ghost_faces_both,
        [&](const Cell &cell, const unsigned int face, Scratch &scratch, NoCopyData &) {
          integrator.face(cell, face, scratch, rows);
        },
        [&](const Cell        &cell,
            const unsigned int face,
            unsigned int /*subface*/,
            const Cell & /*neighbor*/,
            unsigned int /*neighbor_face*/,
            unsigned int /*neighbor_subface*/,
            Scratch &scratch,
            NoCopyData &) {
          if (!Integrator::is_uneven(cell, face))
            integrator.face(cell, face, scratch, rows);
        },
        1,
        1);
      finish();
    }
  } // namespace

  void
  assemble_cells(const Space                                 &space,
                 const Scheme                                &scheme,
                 const unsigned int                           n_sources,
                 const std::function<void(const CellRows &)> &consume)
  {
    space.visit([&](const auto &grid) {
      constexpr int dim = std::decay_t<decltype(grid)>::dimension;
      with_field_count<dim>(scheme, [&](auto n_fields) {
        loop(grid, Integrator<dim, n_fields>(space, scheme, n_sources), consume);
      });
    });
  }

  void
  assemble(const Space                              &space,
           const Scheme                             &scheme,
           const std::function<void(const Block &)> &consume)
  {
    const std::size_t   n = space.unknowns_per_cell;
    std::vector<double> entries(n * n);
    assemble_cells(space, scheme, scheme.n_fields, [&](const CellRows &rows) {
      std::array<std::array<double, max_fields>, max_fields> largest{};
      for (const Block &block : rows.blocks)
        for (std::size_t k = 0; k < n * n; ++k)
          {
            double &most = largest[block.row_field][block.column_field];
            most         = std::max(most, std::abs(block.entries[k]));
          }
      for (Block block : rows.blocks)
        {
          const double noise =
            entry_round_off * largest[block.row_field][block.column_field];
          for (std::size_t k = 0; k < n * n; ++k)
            entries[k] = std::abs(block.entries[k]) > noise ?
                           block.entries[k] / rows.mass[k / n] :
                           0;
          block.entries = entries.data();
          if (std::any_of(entries.begin(), entries.end(), [](const double entry) {
                return entry != 0;
              }))
            consume(block);
        }
    });
  }
} // namespace ledg::internal
