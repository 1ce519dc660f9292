#include "algebra/box_solver.h"

#include "algebra/recycling_solver.h"
#include "base/arrays.h"
#include "base/collective.h"
#include "base/work.h"
#include "bending/bending.h"
#include "bending/box_line.h"
#include "space/costs.h"
#include "space/dense.h"

#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/lapack_full_matrix.h>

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

        dealii::FullMatrix<double> curvatures(size);
        blocks[field::v].mmult(curvatures, vectors);

        to_modes = to_nodes = LineMatrix(size, size);
        for (unsigned int k = 0; k < size; ++k)
          {
            stiffnesses.push_back(std::abs(values[k]));
            laplacians.push_back(0);
            for (unsigned int i = 0; i < size; ++i)
              {
                laplacians[k] += vectors(i, k) * curvatures(i, k);
                to_modes(i, k) = vectors(i, k) * root_mass(i);
                to_nodes(k, i) = vectors(i, k) / root_mass(i);
              }
          }
      }

      /// Each mode's Rayleigh quotients of K and of the discrete Laplacian B.
      std::vector<double> stiffnesses, laplacians;
      /// They multiply from the right.
      LineMatrix to_modes, to_nodes;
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
        , solver([this](const Field &in, Field &out) {
          multiply(in, out);
          precondition(out);
        })
        , places(space.n_unknowns)
        , inverses(space.n_global_unknowns)
        , whole(space.n_global_unknowns)
        , scratch(whole)
      {
        const Box        &box    = *space.mesh.box;
        const std::size_t n      = space.degree + 1;
        std::size_t       stride = 1;
        for (std::size_t d = 0, in_cell = 1; d < space.dim; ++d, in_cell *= n)
          {
            for (std::size_t i = 0; i < places.size(); ++i)
              {
                const std::size_t cell = std::lround(
                  (space.corners[i / space.unknowns_per_cell][d] - box.lower[d]) /
                  box.cell_size(d));
                places[i] += stride * (n * cell + i / in_cell % n);
              }

            stride *= lines.emplace_back(space, scheme, d).stiffnesses.size();
          }

        // The stiffness is Σ K_d, plus D/ρ B_dᵀ B_e for each two directions.
        for (std::size_t i = 0; i < inverses.size(); ++i)
          {
            double      stiffness = 0;
            double      laplacian = 0;
            std::size_t rest      = i;
            for (const LineModes &line : lines)
              {
                const std::size_t k = rest % line.stiffnesses.size();
                rest /= line.stiffnesses.size();
                stiffness += line.stiffnesses[k] + 2 * scheme.specific_rigidity *
                                                     laplacian * line.laplacians[k];
                laplacian += line.laplacians[k];
              }
            inverses[i] = 1 / (diagonal + theta * theta * std::abs(stiffness));
          }
      }

      void
      forget() override
      {
        solver.forget();
      }

      bool
      includes_w() const override
      {
        return false;
      }

      void
      solve(double *v, double * /*w*/, const double good_enough) const override
      {
        count_work(Costs(space).solution());
        std::copy_n(v, space.n_unknowns, right_side.begin());
        precondition(right_side);
        const double mean_mass =
          space.mesh.box->cell_volume(space.dim) / space.unknowns_per_cell;
        // The stage's own iteration mends what this leaves.
        constexpr double reduction = 1e-10;
        solver.solve(right_side, reduction, good_enough / std::sqrt(mean_mass), solution);
        std::copy(solution.begin(), solution.end(), v);
      }

    private:
      /// out = (diagonal + θ² K) in.
      void
      multiply(const Field &in, Field &out) const
      {
        bending->sweep(
          {{nullptr, &in}}, [&](const Chunk &chunk, const Bending::Rates &rates) {
            std::copy_n(rates[field::w], chunk.size, curvature.begin() + chunk.first);
          });
        out = in;
        scale(diagonal, space.n_unknowns, out.begin());
        bending->sweep({{&in, nullptr, &curvature}},
                       [&](const Chunk &chunk, const Bending::Rates &rates) {
                         add_multiple(-theta * theta,
                                      rates[field::v],
                                      chunk.size,
                                      out.begin() + chunk.first);
                       });
      }

      /// Divides by the matrix's diagonal in the basis of the lines' modes. Every rank
      /// does all of this.
      void
      precondition(Field &x) const
      {
        const bool shared = x.get_partitioner()->n_mpi_processes() > 1;
        if (shared)
          std::fill(whole.begin(), whole.end(), 0.);
        for (std::size_t i = 0; i < places.size(); ++i)
          whole[places[i]] = x.local_element(i);
        if (shared)
          sum_in_place(whole, space.communicator);

        transform(&LineModes::to_modes);
        double       *modal   = whole.data();
        const double *factors = inverses.data();
#pragma omp simd
        for (std::size_t i = 0; i < space.n_global_unknowns; ++i)
          modal[i] *= factors[i];
        transform(&LineModes::to_nodes);
        for (std::size_t i = 0; i < places.size(); ++i)
          x.local_element(i) = whole[places[i]];
      }

      /// Changes the basis along every direction. Each product acts on the slowest index,
      /// and makes it the fastest.
      void
      transform(LineMatrix LineModes::*matrix) const
      {
        for (auto line = lines.rbegin(); line != lines.rend(); ++line)
          {
            const std::size_t n = line->stiffnesses.size();
            internal::multiply(DenseView{whole.data(), n, whole.size() / n}.transposed(),
                               {((*line).*matrix).entries.data(), n, n},
                               scratch.data());
            whole.swap(scratch);
          }
      }

      const Space             &space;
      std::shared_ptr<Bending> bending;
      double                   theta, diagonal;
      mutable Field            right_side, solution, curvature;
      mutable RecyclingSolver  solver;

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
    if (!space.mesh.box || space.dim == 1 || scheme.n_fields > 3 || scheme.moduli ||
        !scheme.conserves_energy || !scheme.interior.has_springs())
      return false;
    const std::array<unsigned int, 3> &cells = space.mesh.box->cells;
    const auto [fewest, most] =
      std::minmax_element(cells.begin(), cells.begin() + space.dim);
    // A line's dense modes cost the square of its length, and a strip's factors next to
    // nothing.
    constexpr unsigned int thin_strip = 8;
    return *most <= thin_strip * *fewest;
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
