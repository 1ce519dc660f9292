#include "base/arrays.h"
#include "bending/bending.h"
#include "bending/piece_terms.h"

namespace ledg::internal
{
  namespace
  {
    template <int dim, unsigned int n_fields>
    class TabulatedBending : public Bending
    {
    public:
      TabulatedBending(const Space &space, const Grid<dim> &grid, const Scheme &scheme)
        : Bending(space, scheme)
        , form(scheme)
      {
        ShapeTables<dim> tables(grid);
        dealii::IndexSet ghosts(space.n_global_unknowns);
        for (const auto &cell : grid.cells)
          {
            Tables &own = cells.emplace_back(Tables{tables.on_cell(cell), {}});
            for (const unsigned int f : cell->face_indices())
              tables.for_each_piece(cell, f, [&](const FacePiece<dim> &piece) {
                own.faces.emplace_back(piece, face_geometry(space.mesh, scheme, piece));
                if (piece.neighbor && (*piece.neighbor)->is_ghost())
                  ghosts.add_range(first_unknown(*piece.neighbor),
                                   first_unknown(*piece.neighbor) +
                                     space.unknowns_per_cell);
              });
          }
        partitioner = std::make_shared<dealii::Utilities::MPI::Partitioner>(
          grid.dofs.locally_owned_dofs(), ghosts, space.communicator);
      }

      double
      relative_cost() const override
      {
        return dim == 1 ? 1 : space.unknowns_per_cell / 2.;
      }

      std::string
      description() const override
      {
        return "tables of shape functions";
      }

    private:
      using Form = WeakForm<dim, n_fields, double>;
      using Jets = typename Form::Jets;

      struct Tables
      {
        ShapeTable<dim>                                      inside;
        std::vector<std::pair<FacePiece<dim>, FaceGeometry>> faces;
      };

      Jets
      read(const Inputs          &inputs,
           const std::size_t      first,
           const ShapeTable<dim> &table,
           const std::size_t      point) const
      {
        Jets jets{};
        for (unsigned int f = 0; f < n_fields; ++f)
          for (unsigned int d = 0; d <= dim && inputs[f] != nullptr; ++d)
            (d < dim ? jets[f].gradient[d] : jets[f].value) =
              std::inner_product(table.row(point, d),
                                 table.row(point, d) + table.n_shapes,
                                 inputs[f]->begin() + first,
                                 0.);
        return jets;
      }

      void
      compute(const Inputs &inputs, const Chunk &chunk, const Rates &rates) override
      {
        const std::size_t n = space.unknowns_per_cell;
        for (unsigned int f = field::v; f < n_fields; ++f)
          std::fill_n(rates[f], chunk.size, 0.);
        for (std::size_t c = 0; c < chunk.n_cells; ++c)
          {
            const auto write =
              [&](const Jets &test, const ShapeTable<dim> &table, const std::size_t p) {
                for (unsigned int f = field::v; f < n_fields; ++f)
                  for (unsigned int d = 0; d <= dim; ++d)
                    add_multiple(table.weights[p] *
                                   (d < dim ? test[f].gradient[d] : test[f].value),
                                 table.row(p, d),
                                 n,
                                 rates[f] + c * n);
              };
            const std::size_t first = chunk.first + c * n;
            const Tables     &own   = cells[chunk.first_cell + c];
            for (std::size_t p = 0; p < n; ++p)
              write(form.cell(read(inputs, first, own.inside, p)), own.inside, p);
            for (const auto &[piece, geometry] : own.faces)
              for (std::size_t p = 0; p < piece.normals.size(); ++p)
                {
                  const Jets here = read(inputs, first, piece.here, p);
                  Jets       there{};
                  if (piece.neighbor)
                    there =
                      read(inputs,
                           partitioner->global_to_local(first_unknown(*piece.neighbor)),
                           piece.there,
                           p);
                  write(face_terms(form, scheme, piece, geometry, p, here, there),
                        piece.here,
                        p);
                }
          }
        for (unsigned int f = field::v; f < n_fields; ++f)
          std::transform(rates[f],
                         rates[f] + chunk.size,
                         space.mass(chunk),
                         rates[f],
                         std::divides<>());
      }

      Form                form;
      std::vector<Tables> cells;
    };
  } // namespace

  std::shared_ptr<Bending>
  make_tabulated_bending(const Space &space, const Scheme &scheme)
  {
    std::shared_ptr<Bending> bending;
    space.visit([&](const auto &grid) {
      constexpr int dim = std::decay_t<decltype(grid)>::dimension;
      with_field_count<dim>(scheme, [&](auto n_fields) {
        bending = std::make_shared<TabulatedBending<dim, n_fields>>(space, grid, scheme);
      });
    });
    return bending;
  }
} // namespace ledg::internal
