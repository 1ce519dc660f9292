#include "base/text.h"
#include "bending/bending.h"
#include "bending/box_line.h"
#include "bending/stencil.h"
#include "space/grid.h"

namespace ledg::internal
{
  namespace
  {
    using FieldPair = std::array<unsigned int, 2>;

    /// The stencils along one direction, by the fields that they write and read. Three
    /// cells have every kind of block.
    std::map<FieldPair, Stencil>
    stencils_along(const unsigned int direction, const Space &space, const Scheme &scheme)
    {
      const Box         &box      = *space.mesh.box;
      const bool         periodic = box.periodic[direction];
      const unsigned int n_cells  = periodic ? 3 : std::min(3U, box.cells[direction]);

      const unsigned int           n = space.degree + 1;
      std::map<FieldPair, Stencil> stencils;
      assemble_line(space, scheme, direction, n_cells, [&](const Block &block) {
        const unsigned int cell   = block.first_row / n;
        const unsigned int source = block.first_column / n;
        if (periodic && cell != 1)
          return;

        const Neighbors next{cell > 0 ? cell - 1 : Neighbors::none,
                             cell + 1 < n_cells ? cell + 1 : Neighbors::none};
        Stencil   &stencil = stencils[{{block.row_field, block.column_field}}];
        LineMatrix matrix(n, n);
        std::copy_n(block.entries, n * n, matrix.entries.begin());
        if (direction == 0)
          matrix = matrix.transposed();
        if (source == cell)
          stencil.own[next.kind()] = matrix;
        else
          (source < cell ? stencil.lower : stencil.upper) = matrix;
      });
      return stencils;
    }

    class BoxBending : public Bending
    {
    public:
      BoxBending(const Space &space, const Scheme &scheme)
        : Bending(space, scheme)
      {
        space.visit([this](const auto &grid) { connect(grid); });
        for (unsigned int d = 0; d < space.dim; ++d)
          for (const auto &[fields, stencil] : stencils_along(d, space, scheme))
            terms.push_back({fields[0],
                             fields[1],
                             d,
                             stencil,
                             stencil_kernel(space.dim, space.degree, d)});
      }

      double
      relative_cost() const override
      {
        return 0.2;
      }

      std::string
      description() const override
      {
        return concat("box stencils, ", stencil_lanes(space.degree), " SIMD lanes");
      }

    private:
      /// Finds each cell's `neighbors`, and the ghosts among them.
      template <int dim>
      void
      connect(const Grid<dim> &grid)
      {
        const auto for_each_neighbor = [&](const auto &action) {
          for (std::size_t c = 0; c < grid.cells.size(); ++c)
            for (const unsigned int f : grid.cells[c]->face_indices())
              if (!grid.cells[c]->at_boundary(f) ||
                  grid.cells[c]->has_periodic_neighbor(f))
                action(c, f, grid.cells[c]->neighbor_or_periodic_neighbor(f));
        };

        dealii::IndexSet ghosts(space.n_global_unknowns);
        for_each_neighbor(
          [&](std::size_t /*cell*/, unsigned int /*face*/, const auto &neighbor) {
            if (!neighbor->is_locally_owned())
              ghosts.add_range(first_unknown(neighbor),
                               first_unknown(neighbor) + space.unknowns_per_cell);
          });
        partitioner = std::make_shared<dealii::Utilities::MPI::Partitioner>(
          grid.dofs.locally_owned_dofs(), ghosts, space.communicator);

        neighbors.assign(dim, std::vector<Neighbors>(grid.cells.size()));
        for_each_neighbor(
          [&](const std::size_t cell, const unsigned int face, const auto &neighbor) {
            Neighbors &next = neighbors[face / 2][cell];
            (face % 2 == 0 ? next.lower : next.upper) =
              partitioner->global_to_local(first_unknown(neighbor)) /
              space.unknowns_per_cell;
          });
      }

      void
      compute(const Inputs &inputs, const Chunk &chunk, const Rates &rates) override
      {
        std::array<bool, max_fields> written{};
        for (const Term &term : terms)
          if (inputs[term.source] != nullptr)
            {
              term.kernel(term.stencil,
                          neighbors[term.direction].data(),
                          chunk,
                          inputs[term.source]->begin(),
                          written[term.target],
                          rates[term.target]);
              written[term.target] = true;
            }
        for (const unsigned int f : {field::v, field::w})
          if (!written[f])
            std::fill_n(rates[f], chunk.size, 0.);
      }

      struct Term
      {
        unsigned int  target, source, direction;
        Stencil       stencil;
        StencilKernel kernel;
      };

      std::vector<Term> terms;
      /// By direction and cell.
      std::vector<std::vector<Neighbors>> neighbors;
    };
  } // namespace

  std::shared_ptr<Bending>
  make_box_bending(const Space &space, const Scheme &scheme)
  {
    return std::make_shared<BoxBending>(space, scheme);
  }
} // namespace ledg::internal
