#include "solvers/box_solver.h"

#include "base/arrays.h"
#include "operators/bending.h"
#include "operators/box_line.h"
#include "solvers/newton.h"

#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/lapack_full_matrix.h>

#include <Epetra_BLAS.h>

namespace ledg::internal
{
  namespace
  {
    /// The modes of a line along one direction of the box.
    struct LineModes
    {
      LineModes(const Space &space, const Scheme &scheme, const unsigned int direction)
      {
        const unsigned int n         = space.degree + 1;
        const unsigned int size      = n * space.mesh.box->cells[direction];
        const auto         root_mass = [&](const std::size_t i) {
          return std::sqrt(space.nodes.weights[i % n]);
        };

        // By the field that they read, in the variables M^½ u, in which K is symmetric.
        std::vector blocks(3, dealii::FullMatrix<double>(size));
        assemble_line(space, scheme, direction, size / n, [&](const Block &block) {
          for (unsigned int i = 0; i < n; ++i)
            for (unsigned int j = 0; j < n; ++j)
              if ((block.row_field == field::w) == (block.column_field == field::v))
                blocks[block.column_field](block.first_row + i, block.first_column + j) =
                  block.entries[i * n + j] * root_mass(i) / root_mass(j);
        });
        blocks[field::w].mmult(blocks[field::u], blocks[field::v], true);

        dealii::LAPACKFullMatrix<double> minus_stiffness(size);
        minus_stiffness                  = blocks[field::u];
        const double               bound = 2 * blocks[field::u].linfty_norm();
        dealii::Vector<double>     values;
        dealii::FullMatrix<double> vectors;
        minus_stiffness.compute_eigenvalues_symmetric(-bound, bound, 0, values, vectors);

        to_modes = to_nodes = LineMatrix(size, size);
        for (unsigned int k = 0; k < size; ++k)
          {
            frequencies.push_back(std::sqrt(std::abs(values[k])));
            for (unsigned int i = 0; i < size; ++i)
              {
                to_modes(k, i) = vectors(i, k) * root_mass(i);
                to_nodes(i, k) = vectors(i, k) / root_mass(i);
              }
          }
      }

      std::vector<double> frequencies;
      LineMatrix          to_modes, to_nodes;
    };

    class BoxSolver : public StageMatrix
    {
    public:
      BoxSolver(const Space  &space,
                const Scheme &scheme,
                const double  theta,
                const double  diagonal)
        : space(space)
        , bending(make_box_bending(space, scheme))
        , theta(theta)
        , diagonal(diagonal)
        , right_side(bending->make_field())
        , solution(right_side)
        , curvature(right_side)
        , places(space.n_unknowns)
        , inverses{0.}
        , whole(space.n_global_unknowns)
        , scratch(whole)
      {
        const Box        &box = *space.mesh.box;
        const std::size_t n   = space.degree + 1;
        for (std::size_t d = 0, in_cell = 1; d < space.dim; ++d, in_cell *= n)
          {
            const std::size_t stride = inverses.size();
            for (std::size_t i = 0; i < places.size(); ++i)
              {
                const std::size_t cell = std::lround(
                  (space.corners[i / space.unknowns_per_cell][d] - box.lower[d]) /
                  box.cell_size(d));
                places[i] += stride * (n * cell + i / in_cell % n);
              }

            std::vector<double> sums;
            for (const double frequency :
                 lines.emplace_back(space, scheme, d).frequencies)
              for (const double sum : inverses)
                sums.push_back(sum + frequency);
            inverses = sums;
          }
        for (double &entry : inverses)
          entry = 1 / (diagonal + theta * theta * entry * entry);
      }

      bool
      includes_w() const override
      {
        return false;
      }

      void
      solve(double *v, double * /*w*/, const double good_enough) const override
      {
        std::copy_n(v, space.n_unknowns, right_side.begin());
        precondition(right_side);
        const double mean_mass =
          space.mesh.box->cell_volume(space.dim) / space.unknowns_per_cell;
        solve_by_gmres(
          [this](const Field &in, Field &out) {
            multiply(in, out);
            precondition(out);
          },
          right_side,
          1e-10,
          solution,
          good_enough / std::sqrt(mean_mass));
        std::copy(solution.begin(), solution.end(), v);
      }

    private:
      void
      multiply(const Field &in, Field &out) const
      {
        bending->sweep(
          {{nullptr, &in}}, [&](const Chunk &chunk, const Bending::Rates &rates) {
            std::copy_n(rates[field::w], chunk.size, curvature.begin() + chunk.first);
          });
        out.equ(diagonal, in);
        bending->sweep({{&in, nullptr, &curvature}},
                       [&](const Chunk &chunk, const Bending::Rates &rates) {
                         add_multiple(-theta * theta,
                                      rates[field::v],
                                      chunk.size,
                                      out.begin() + chunk.first);
                       });
      }

      /// Every rank does all of this.
      void
      precondition(Field &x) const
      {
        const bool shared = x.get_partitioner()->n_mpi_processes() > 1;
        if (shared)
          std::fill(whole.begin(), whole.end(), 0.);
        for (std::size_t i = 0; i < places.size(); ++i)
          whole[places[i]] = x.local_element(i);
        if (shared)
          MPI_Allreduce(MPI_IN_PLACE,
                        whole.data(),
                        static_cast<int>(whole.size()),
                        MPI_DOUBLE,
                        MPI_SUM,
                        space.communicator);

        transform(&LineModes::to_modes);
        std::transform(whole.begin(),
                       whole.end(),
                       inverses.begin(),
                       whole.begin(),
                       std::multiplies<>());
        transform(&LineModes::to_nodes);
        for (std::size_t i = 0; i < places.size(); ++i)
          x.local_element(i) = whole[places[i]];
      }

      /// Each product acts on the fastest index, and makes it the slowest.
      void
      transform(LineMatrix LineModes::*matrix) const
      {
        for (const LineModes &line : lines)
          {
            const int n    = static_cast<int>(line.frequencies.size());
            const int rest = static_cast<int>(whole.size()) / n;
            Epetra_BLAS().GEMM('T',
                               'N',
                               rest,
                               n,
                               n,
                               1.,
                               whole.data(),
                               n,
                               (line.*matrix).entries.data(),
                               n,
                               0.,
                               scratch.data(),
                               rest);
            whole.swap(scratch);
          }
      }

      const Space             &space;
      std::shared_ptr<Bending> bending;
      double                   theta, diagonal;
      mutable Field            right_side, solution, curvature;

      std::vector<LineModes> lines;
      /// Of this rank's unknowns, in the lexicographic order of the whole box.
      std::vector<std::size_t> places;
      /// Of the preconditioner's eigenvalues.
      std::vector<double>         inverses;
      mutable std::vector<double> whole, scratch;
    };
  } // namespace

  bool
  suits_box_solver(const Space &space, const Scheme &scheme)
  {
    if (!space.mesh.box || space.dim == 1 || scheme.n_fields > 3 ||
        !scheme.conserves_energy || !scheme.interior.has_springs())
      return false;
    const std::array<unsigned int, 3> &cells = space.mesh.box->cells;
    const auto [fewest, most] =
      std::minmax_element(cells.begin(), cells.begin() + space.dim);
    return *most <= 8 * *fewest;
  }

  std::unique_ptr<StageMatrix>
  make_box_solver(const Space  &space,
                  const Scheme &scheme,
                  const double  theta,
                  const double  diagonal)
  {
    return std::make_unique<BoxSolver>(space, scheme, theta, diagonal);
  }
} // namespace ledg::internal
