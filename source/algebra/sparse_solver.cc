#include "algebra/sparse_solver.h"

#include "base/activity.h"
#include "base/arrays.h"
#include "base/collective.h"
#include "base/work.h"
#include "bending/assembly.h"
#include "space/costs.h"
#include "space/small_matrices.h"

#include <deal.II/lac/full_matrix.h>

namespace ledg::internal
{
  namespace
  {
    /// Turns the integrals of a cell's curvature into its moments: multiplies by C over
    /// the mass.
    void
    weigh(const Scheme     &scheme,
          const CellRows   &rows,
          const double     *in,
          const std::size_t width,
          double           *out)
    {
      const std::size_t  n       = rows.mass.size();
      const unsigned int n_parts = scheme.n_fields - field::w;
      if (scheme.moduli && scheme.moduli->corrections.count(rows.cell) > 0)
        {
          std::vector<double> matrix = scheme.moduli->matrix(rows.cell, n_parts);
          for (std::size_t k = 0; k < matrix.size(); ++k)
            matrix[k] /= rows.mass[k % n];
          return multiply(
            {matrix.data(), n_parts * n, n_parts * n}, {in, n_parts * n, width}, out);
        }

      const auto modulus_at =
        [&](const unsigned int i, const unsigned int j, const std::size_t p) {
          if (scheme.moduli)
            return scheme.moduli->entry(i, j, rows.cell * n + p);
          return i == j ? scheme.weights[field::w + i] : 0;
        };
      std::fill_n(out, n_parts * n * width, 0.);
      for (unsigned int i = 0; i < n_parts; ++i)
        for (unsigned int j = 0; j < n_parts; ++j)
          for (std::size_t p = 0; p < n; ++p)
            if (const double modulus = modulus_at(i, j, p); modulus != 0)
              add_multiple(modulus / rows.mass[p],
                           in + (j * n + p) * width,
                           width,
                           out + (i * n + p) * width);
    }

    /// K is the springs plus, cell by cell, Hᵀ C H for the discrete Hessian H.
    void
    add_stiffness(const Bending &bending, const double factor, HermiteMatrix &matrix)
    {
      const Scheme     &scheme = bending.scheme;
      const std::size_t n      = bending.space.unknowns_per_cell;
      const std::size_t n_rows = (scheme.n_fields - field::w) * n;

      std::vector<std::size_t> cells;
      std::vector<double>      curvatures;

      assemble_cells(bending.space, scheme, field::w, [&](const CellRows &rows) {
        cells.clear();
        curvatures.clear();
        for (const Block &block : rows.blocks)
          if (block.column_field == field::u)
            matrix.add_block(
              -factor, {0, block.first_row}, {0, block.first_column}, block.entries);
          else if (block.row_field != field::v)
            {
              const std::size_t c =
                std::find(cells.begin(), cells.end(), block.first_column) - cells.begin();
              if (c == cells.size())
                cells.push_back(block.first_column);
              curvatures.resize(cells.size() * n_rows * n);
              std::copy_n(
                block.entries,
                n * n,
                &curvatures[(c * n_rows + (block.row_field - field::w) * n) * n]);
            }

        matrix.add_product(factor * scheme.specific_rigidity,
                           cells,
                           n_rows,
                           curvatures.data(),
                           [&](const double *in, const std::size_t width, double *out) {
                             weigh(scheme, rows, in, width, out);
                           });
      });
    }

    /// The inverse of a cell's map from w to its moment, for the biharmonic model.
    std::vector<double>
    compliance(const Space &space, const Moduli &moduli, const std::size_t cell)
    {
      const std::size_t   n      = space.unknowns_per_cell;
      std::vector<double> matrix = moduli.matrix(cell, 1);
      if (moduli.corrections.count(cell) == 0)
        {
          for (std::size_t i = 0; i < n; ++i)
            matrix[i * n + i] = 1 / matrix[i * n + i];
          return matrix;
        }
      dealii::FullMatrix<double> inverse(n, n, matrix.data());
      inverse.gauss_jordan();
      return {&inverse(0, 0), &inverse(0, 0) + n * n};
    }

    /// The equations for v and w side by side, as fluxes with losses need them. The
    /// second unknown is what the weak form is given for w.
    void
    add_coupled_fields(const Bending       &bending,
                       const MatrixFactors &factors,
                       HermiteMatrix       &matrix)
    {
      const std::size_t   n = bending.space.unknowns_per_cell;
      std::vector<double> mass(n * n);
      assemble_cells(
        bending.space,
        bending.scheme,
        bending.scheme.n_fields,
        [&](const CellRows &rows) {
          for (const Block &block : rows.blocks)
            matrix.add_block(
              block.column_field == field::u ? -factors.stiffness : -factors.damping,
              {block.row_field == field::w ? 1U : 0U, block.first_row},
              {block.column_field == field::w ? 1U : 0U, block.first_column},
              block.entries);
          if (bending.scheme.moduli)
            mass = compliance(bending.space, *bending.scheme.moduli, rows.cell);
          for (std::size_t k = 0; k < n * n; ++k)
            mass[k] =
              rows.mass[k / n] *
              (bending.scheme.moduli ? mass[k] : static_cast<double>(k / n == k % n));
          const HermiteMatrix::Place place{1, bending.space.offset + rows.cell * n};
          matrix.add_block(1, place, place, mass.data());
        });
    }
  } // namespace

  SparseSolver::SparseSolver(const Space  &space,
                             const Scheme &scheme,
                             const Losses  losses)
    : space(space)
    , with_w(losses == Losses::included && !scheme.conserves_energy)
    , moduli(scheme.moduli)
    , matrix(space, with_w ? 2 : 1)
  {}

  bool
  SparseSolver::factor(const Dynamics      &linear,
                       const MatrixFactors &factors,
                       const double         foundation,
                       const bool           indefinite)
  {
    // Two fields without symmetry take about six times the work.
    count_work(Costs(space).factorization() * (with_w ? 6 : 1));
    {
      const Activity activity("assembling the matrix");
      const double   density = linear.equation.density;
      matrix.n_extras        = 0;
      matrix.bending         = with_w ? 0 : factors.stiffness;
      for (const auto &term : linear.terms.linear)
        term->add_to(matrix, {factors.stiffness / density, factors.damping / density});
      if (with_w)
        add_coupled_fields(*linear.bending, factors, matrix);
      if (matrix.bending != 0)
        add_stiffness(*linear.bending, matrix.bending, matrix);
      if (linear.terms.inertia)
        linear.terms.inertia->add_to(matrix, factors.mass);
      matrix.add_diagonal((linear.terms.inertia ? 0 : factors.mass) + foundation,
                          nullptr);
    }

    const std::size_t size = (with_w ? 2 : 1) * space.n_unknowns;
    // Only the matrix of implicit steps has damping.
    if (space.dim == 1 && factors.damping > 0)
      return !beam_factors.emplace(matrix.take(), size, !with_w).is_singular;

    using Kind           = Factors::Kind;
    const Kind symmetric = indefinite ? Kind::indefinite : Kind::positive;
    const Kind kind      = with_w ? Kind::unsymmetric : symmetric;
    // The last rank holds the extra unknowns.
    const bool is_last =
      dealii::Utilities::MPI::this_mpi_process(space.communicator) + 1 ==
      dealii::Utilities::MPI::n_mpi_processes(space.communicator);
    const std::size_t before = std::exchange(n_extras, is_last ? matrix.n_extras : 0);
    if (on_any_rank(!mumps || mumps->kind != kind || n_extras != before,
                    space.communicator))
      mumps.emplace(space.communicator, kind, size + n_extras);
    return mumps->factor(matrix.take());
  }

  std::size_t
  SparseSolver::n_negative() const
  {
    return mumps->n_negative();
  }

  double
  SparseSolver::largest_eigenvalue() const
  {
    return max_over_ranks(matrix.largest_ratio, space.communicator);
  }

  bool
  SparseSolver::includes_w() const
  {
    return with_w;
  }

  void
  SparseSolver::solve(double *v, double *w, double /*good_enough*/) const
  {
    solve(with_w ? std::vector{v, w} : std::vector{v});
    if (!with_w || !moduli || w == nullptr)
      return;
    const std::size_t n = space.unknowns_per_cell;
    for (std::size_t cell = 0; cell < space.n_cells(); ++cell)
      if (moduli->corrections.count(cell) > 0)
        std::copy_n(
          times(compliance(space, *moduli, cell), {w + cell * n, w + (cell + 1) * n})
            .begin(),
          n,
          w + cell * n);
      else
        for (std::size_t i = cell * n; i < (cell + 1) * n; ++i)
          w[i] /= moduli->entry(0, 0, i);
  }

  void
  SparseSolver::solve(const std::vector<double *> &fields) const
  {
    count_work(Costs(space).solution(fields.size()));
    const std::size_t size = space.n_unknowns + n_extras;
    vectors.assign(fields.size() * size, 0.);
    for (std::size_t k = 0; k < fields.size(); ++k)
      if (fields[k] != nullptr)
        matrix.to_right_side(fields[k], vectors.data() + k * size);
    if (beam_factors)
      beam_factors->solve(vectors.data());
    else
      mumps->solve(vectors.data(), with_w ? fields.size() / 2 : fields.size());
    for (std::size_t k = 0; k < fields.size(); ++k)
      if (fields[k] != nullptr)
        matrix.to_field(vectors.data() + k * size, fields[k]);
  }
} // namespace ledg::internal
