#include "space/rigid_motions.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "mesh/faces.h"
#include "space/grid.h"
#include "space/small_matrices.h"

#include <deal.II/fe/fe_nothing.h>
#include <deal.II/fe/fe_values.h>

namespace ledg::internal
{
  namespace
  {
    /// Supports that lie within about 1e-5 of the plate's size from one line or point
    /// count as on it: mesh files may hold no more digits. This is the square.
    constexpr double negligible_restraint = 1e-9;

    /// The factors of 1, and of the distances from the mesh's lower corner.
    using Affine = std::array<double, 4>;

    struct Pieces
    {
      std::size_t count = 1;
      /// By cell of this rank.
      std::vector<std::size_t> of_cell;
    };

    /// Cells that share a face are of one piece.
    template <int dim>
    Pieces
    find_pieces(const Mesh &mesh, const Grid<dim> &grid)
    {
      if (mesh.has_box_edges)
        return {1, std::vector<std::size_t>(grid.cells.size())};

      using Cell = typename dealii::Triangulation<dim>::cell_iterator;
      const dealii::Triangulation<dim> &triangulation = grid.dofs.get_triangulation();
      std::vector<std::optional<std::size_t>> of_coarse_cell(triangulation.n_cells(0));
      Pieces                                  pieces{0, {}};
      for (const Cell &first : triangulation.cell_iterators_on_level(0))
        if (!of_coarse_cell[first->index()])
          {
            for (std::vector<Cell> open{first}; !open.empty();)
              {
                const Cell cell = open.back();
                open.pop_back();
                if (!std::exchange(of_coarse_cell[cell->index()], pieces.count))
                  for (const unsigned int f : cell->face_indices())
                    if (!is_edge(*cell, f))
                      open.push_back(cell->neighbor_or_periodic_neighbor(f));
              }
            ++pieces.count;
          }

      for (Cell cell : grid.cells)
        {
          while (cell->level() > 0)
            cell = cell->parent();
          pieces.of_cell.push_back(of_coarse_cell[cell->index()].value_or(0));
        }
      return pieces;
    }

    template <int dim>
    Affine
    affine_of(const double constant, const dealii::Tensor<1, dim> &vector)
    {
      Affine result{{constant}};
      for (unsigned int d = 0; d < dim; ++d)
        result[1 + d] = vector[d];
      return result;
    }

    /// Shows @p visit each restraint of the edges, with its cell, as the numbers by which
    /// it multiplies an Affine.
    template <int dim>
    void
    for_each_restraint(const Space                                            &space,
                       const Grid<dim>                                        &grid,
                       const RigidMotions::Fixes                              &fixes,
                       const std::function<void(std::size_t, const Affine &)> &visit)
    {
      const dealii::FE_Nothing<dim> nothing;
      dealii::FEFaceValues<dim>     face(*grid.mapping,
                                     nothing,
                                     dealii::QGauss<dim - 1>(3),
                                     dealii::update_quadrature_points |
                                       dealii::update_normal_vectors);
      for (std::size_t c = 0; c < grid.cells.size(); ++c)
        for (const unsigned int f : grid.cells[c]->face_indices())
          {
            const typename dealii::Triangulation<dim>::cell_iterator cell = grid.cells[c];
            if (cell->at_boundary(f) && cell->has_periodic_neighbor(f) &&
                cell->periodic_neighbor(f)->level() == cell->level())
              visit(c,
                    affine_of<dim>(0,
                                   cell->face(f)->center() -
                                     cell->periodic_neighbor(f)
                                       ->face(cell->periodic_neighbor_face_no(f))
                                       ->center()));

            const std::optional<unsigned int> edge = edge_of(space.mesh, *cell, f);
            if (!edge)
              continue;
            const auto [value, slope] = fixes(*edge);
            face.reinit(cell, f);
            for (const unsigned int p : face.quadrature_point_indices())
              {
                if (value)
                  visit(c,
                        affine_of<dim>(
                          1, face.quadrature_point(p) - point_of<dim>(space.lower)));
                if (slope)
                  visit(c, affine_of<dim>(0, space.diameter * face.normal_vector(p)));
              }
          }
    }
  } // namespace

  RigidMotions::RigidMotions(const Space &space, const Fixes &fixes)
    : space(space)
  {
    const Pieces pieces =
      space.visit([&](const auto &grid) { return find_pieces(space.mesh, grid); });
    const auto is_clamped = [&](const auto &edge) {
      return fixes(edge.first) == std::array{true, true};
    };
    if (pieces.count == 1 &&
        std::any_of(space.mesh.edges.begin(), space.mesh.edges.end(), is_clamped))
      return;

    // Gram and Schmidt's method on each piece, so that a slender one's roll counts as
    // much as its pitch.
    const std::size_t   m     = space.dim + 1;
    const MappedPoints  nodes = space.map(space.nodes.points);
    std::vector<Affine> factors(pieces.count * m);
    for (std::size_t k = 0; k < factors.size(); ++k)
      {
        std::vector<double> field(space.n_unknowns);
        factors[k][k % m] = 1;
        for (std::size_t i = 0; i < field.size(); ++i)
          if (pieces.of_cell[i / space.unknowns_per_cell] == k / m)
            field[i] =
              k % m == 0 ? 1 : nodes.coordinates[k % m - 1][i] - space.lower[k % m - 1];

        const double *one    = k % m == 0 ? field.data() : fields[k - k % m].data();
        const double  volume = space.product(one, one);
        for (std::size_t j = k - k % m; j < k; ++j)
          {
            const double share = space.product(field.data(), fields[j].data()) / volume;
            add_multiple(-share, fields[j].data(), field.size(), field.data());
            add_multiple(-share, factors[j].data(), m, factors[k].data());
          }
        const double norm = std::sqrt(space.product(field.data(), field.data()) / volume);
        scale(1 / norm, field.size(), field.data());
        scale(1 / norm, m, factors[k].data());
        fields.push_back(std::move(field));
      }

    // The mean over a piece's restraints does not grow with their number.
    std::vector<double> matrix(fields.size() * fields.size());
    std::vector<double> counts(pieces.count);
    space.visit([&](const auto &grid) {
      for_each_restraint(
        space, grid, fixes, [&](const std::size_t cell, const Affine &restraint) {
          const std::size_t first = pieces.of_cell[cell] * m;
          ++counts[pieces.of_cell[cell]];
          for (std::size_t i = first; i < first + m; ++i)
            for (std::size_t j = first; j < first + m; ++j)
              matrix[i * fields.size() + j] +=
                dot(restraint.data(), factors[i].data(), m) *
                dot(restraint.data(), factors[j].data(), m);
        });
    });
    dealii::Utilities::MPI::sum(counts, space.communicator, counts);
    for (std::size_t k = 0; k < matrix.size(); ++k)
      matrix[k] /= std::max(counts[k % fields.size() / m], 1.);
    restrain(std::move(matrix));
  }

  void
  RigidMotions::restrain(std::vector<double> matrix)
  {
    const std::size_t n = fields.size();
    dealii::Utilities::MPI::sum(matrix, space.communicator, matrix);
    std::vector<double> projector = matrix_function(
      matrix, [](const double value) { return value < negligible_restraint ? 1 : 0; });

    // What is left of each motion, in their order. Among rows of a projector that is not
    // zero, one has a square of 1/n or more.
    std::vector<std::vector<double>> left;
    for (std::size_t i = 0; i < n; ++i)
      if (const double square = projector[i * n + i];
          square > 0.1 / static_cast<double>(n))
        {
          std::vector<double> row(&projector[i * n], &projector[i * n] + n);
          scale(1 / std::sqrt(square), n, row.data());
          std::vector<double> &field = left.emplace_back(space.n_unknowns);
          for (std::size_t j = 0; j < n; ++j)
            {
              add_multiple(row[j], fields[j].data(), field.size(), field.data());
              add_multiple(-row[j], row.data(), n, &projector[j * n]);
            }
        }
    fields = std::move(left);
  }

  void
  RigidMotions::hold(const std::vector<std::size_t> &nodes)
  {
    std::vector<double> matrix;
    for (const std::vector<double> &a : fields)
      for (const std::vector<double> &b : fields)
        {
          double &sum = matrix.emplace_back();
          for (const std::size_t i : nodes)
            sum += a[i] * b[i];
        }
    restrain(std::move(matrix));
  }
} // namespace ledg::internal
