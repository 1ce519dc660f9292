#include "algebra/sparse_solver.h"

#include "base/collective.h"
#include "base/text.h"
#include "bending/assembly.h"

#include <ledg/base/errors.h>

#include <Amesos.h>
#include <EpetraExt_MatrixMatrix.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>

namespace ledg::internal
{
  namespace
  {
    /// By the field that a block writes, and the one that it reads.
    using Blocks = std::map<std::array<unsigned int, 2>, Epetra_CrsMatrix>;

    Blocks
    assemble_blocks(const Space &space, const Scheme &scheme, const Epetra_Map &map)
    {
      // Every rank needs the same blocks, whether or not its cells have entries in them.
      Blocks blocks;
      for (unsigned int row = field::v; row < scheme.n_fields; ++row)
        for (unsigned int column = 0; column < scheme.n_fields; ++column)
          blocks.try_emplace({{row, column}}, Copy, map, 0);

      const std::size_t   n = space.unknowns_per_cell;
      std::vector<int>    columns;
      std::vector<double> values;
      assemble(space, scheme, [&](const Block &block) {
        for (std::size_t i = 0; i < n; ++i)
          {
            columns.clear();
            values.clear();
            for (std::size_t j = 0; j < n; ++j)
              if (block.entries[i * n + j] != 0)
                {
                  columns.push_back(static_cast<int>(block.first_column + j));
                  values.push_back(block.entries[i * n + j]);
                }
            blocks.at({{block.row_field, block.column_field}})
              .InsertGlobalValues(static_cast<int>(block.first_row + i),
                                  static_cast<int>(values.size()),
                                  values.data(),
                                  columns.data());
          }
      });
      for (auto &[fields, block] : blocks)
        block.FillComplete();
      return blocks;
    }

    /// Klu suits banded matrices. Mumps may take MPI_COMM_WORLD, whatever it is given.
    const char *
    solver_name(const Space &space)
    {
      int comparison = MPI_UNEQUAL;
      MPI_Comm_compare(space.communicator, MPI_COMM_WORLD, &comparison);
      const bool all_ranks = comparison == MPI_IDENT || comparison == MPI_CONGRUENT;
      return space.dim > 1 && all_ranks && Amesos().Query("Amesos_Mumps") ?
               "Amesos_Mumps" :
               "Amesos_Klu";
    }
  } // namespace

  struct SparseSolver::Trilinos
  {
    Trilinos(const Space &space, const int n_fields)
      : n_fields(n_fields)
      , map(-1,
            n_fields * static_cast<int>(space.n_unknowns),
            0,
            Epetra_MpiComm(space.communicator))
      , matrix(Copy, map, 0)
      , base_diagonal(map)
      , solution(map)
      , right_side(map)
      , problem(&matrix, &solution, &right_side)
    {}

    /// Adds @p block to the equations of one field, in the columns of another. 0 is v, 1
    /// is w.
    void
    add(const double            factor,
        const Epetra_CrsMatrix &block,
        const int               row_field    = 0,
        const int               column_field = 0)
    {
      std::vector<int>    columns(block.MaxNumEntries());
      std::vector<double> values(columns.size());
      for (int i = 0; i < block.NumMyRows(); ++i)
        {
          int n = 0;
          block.ExtractGlobalRowCopy(
            block.GRID(i), block.MaxNumEntries(), n, values.data(), columns.data());
          for (int k = 0; k < n; ++k)
            {
              columns[k] = n_fields * columns[k] + column_field;
              values[k] *= factor;
            }
          matrix.InsertGlobalValues(
            n_fields * block.GRID(i) + row_field, n, values.data(), columns.data());
        }
    }

    /// The fields alternate in the system's numbering.
    int                                n_fields;
    Epetra_Map                         map;
    Epetra_CrsMatrix                   matrix;
    Epetra_Vector                      base_diagonal, solution, right_side;
    Epetra_LinearProblem               problem;
    std::unique_ptr<Amesos_BaseSolver> solver;
  };

  SparseSolver::SparseSolver(const Space  &space,
                             const Scheme &scheme,
                             const double  theta,
                             const Losses  losses)
  {
    const Epetra_Map map(
      -1, static_cast<int>(space.n_unknowns), 0, Epetra_MpiComm(space.communicator));
    const Blocks blocks = assemble_blocks(space, scheme, map);
    const auto   block  = [&](const unsigned int row,
                           const unsigned int column) -> const Epetra_CrsMatrix    &{
      return blocks.at({{row, column}});
    };

    const bool with_w =
      losses == Losses::included && block(field::w, field::w).NumGlobalNonzeros64() > 0;
    trilinos = std::make_unique<Trilinos>(space, with_w ? 2 : 1);
    trilinos->add(-theta * theta, block(field::v, field::u));
    if (losses == Losses::included)
      trilinos->add(-theta, block(field::v, field::v));
    if (with_w)
      {
        trilinos->add(-theta, block(field::v, field::w), 0, 1);
        trilinos->add(-theta, block(field::w, field::v), 1, 0);
        trilinos->add(-theta, block(field::w, field::w), 1, 1);
      }
    else
      for (unsigned int f = field::w; f < scheme.n_fields; ++f)
        {
          Epetra_CrsMatrix product(Copy, map, 0);
          EpetraExt::MatrixMatrix::Multiply(
            block(field::v, f), false, block(f, field::v), false, product);
          trilinos->add(-theta * theta, product);
        }

    for (int i = 0; i < trilinos->map.NumMyElements(); ++i)
      {
        const int    row  = trilinos->map.GID(i);
        const double zero = 0;
        trilinos->matrix.InsertGlobalValues(row, 1, &zero, &row);
      }
    trilinos->matrix.FillComplete();
    trilinos->matrix.ExtractDiagonalCopy(trilinos->base_diagonal);

    // The matrix's symmetric part is positive, so it needs no pivoting, which would
    // outgrow the memory that Mumps has set aside.
    Teuchos::ParameterList options;
    options.set("MaxProcs", -3); // all ranks
    options.sublist("mumps").set("ICNTL(6)", 0).set("ICNTL(14)", 50).set("CNTL(1)", 0.);
    trilinos->solver.reset(Amesos().Create(solver_name(space), trilinos->problem));
    trilinos->solver->SetParameters(options);
  }

  SparseSolver::~SparseSolver() = default;

  void
  SparseSolver::factor(const std::vector<double> &diagonal)
  {
    Epetra_Vector sum = trilinos->base_diagonal;
    for (int i = 0; i < sum.MyLength(); ++i)
      sum[i] += i % trilinos->n_fields == 0 ? diagonal[i / trilinos->n_fields] : 1;
    trilinos->matrix.ReplaceDiagonalValues(sum);

    const int error = trilinos->solver->NumericFactorization();
    int       worst = 0;
    int       own   = std::abs(error);
    trilinos->map.Comm().MaxAll(&own, &worst, 1);
    if (worst != 0)
      throw RunError(concat("The sparse solver failed (error ",
                            worst,
                            "): its matrix is singular, or does not fit in memory"));
  }

  bool
  SparseSolver::includes_w() const
  {
    return trilinos->n_fields == 2;
  }

  void
  SparseSolver::solve(double *v, double *w, double /*good_enough*/) const
  {
    const int        n_fields = trilinos->n_fields;
    const int        n        = trilinos->map.NumMyElements() / n_fields;
    const std::array fields{v, w};
    for (int f = 0; f < n_fields; ++f)
      for (int i = 0; i < n; ++i)
        trilinos->right_side[n_fields * i + f] = fields[f] == nullptr ? 0 : fields[f][i];
    trilinos->solver->Solve();
    for (int f = 0; f < n_fields; ++f)
      for (int i = 0; fields[f] != nullptr && i < n; ++i)
        fields[f][i] = trilinos->solution[n_fields * i + f];
  }
} // namespace ledg::internal
