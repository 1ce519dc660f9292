#include "algebra/beam_factors.h"

#include <ledg/base/errors.h>

#include <Amesos_Klu.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_SerialComm.h>
#include <Epetra_Vector.h>

namespace ledg::internal
{
  struct BeamFactors::Trilinos
  {
    explicit Trilinos(const int size)
      : map(size, 0, communicator)
      , matrix(Copy, map, 0)
      , solution(map)
      , right_side(map)
      , problem(&matrix, &solution, &right_side)
      , solver(problem)
    {}

    Epetra_SerialComm    communicator;
    Epetra_Map           map;
    Epetra_CrsMatrix     matrix;
    Epetra_Vector        solution, right_side;
    Epetra_LinearProblem problem;
    Amesos_Klu           solver;
  };

  BeamFactors::BeamFactors(const Triplets   &matrix,
                           const std::size_t size,
                           const bool        symmetric)
    : trilinos(std::make_unique<Trilinos>(static_cast<int>(size)))
  {
    std::vector<std::vector<int>>    columns(size);
    std::vector<std::vector<double>> values(size);
    for (std::size_t k = 0; k < matrix.values.size(); ++k)
      {
        // Triplets count from 1.
        const auto add = [&](const int row, const int column) {
          columns[row - 1].push_back(column - 1);
          values[row - 1].push_back(matrix.values[k]);
        };
        if (symmetric && matrix.rows[k] != matrix.columns[k])
          add(matrix.columns[k], matrix.rows[k]);
        add(matrix.rows[k], matrix.columns[k]);
      }
    for (std::size_t row = 0; row < size; ++row)
      is_singular |=
        trilinos->matrix.InsertGlobalValues(static_cast<int>(row),
                                            static_cast<int>(values[row].size()),
                                            values[row].data(),
                                            columns[row].data()) < 0;

    Teuchos::ParameterList options;
    options.set("TrustMe", true);
    is_singular = is_singular || trilinos->matrix.FillComplete() < 0 ||
                  trilinos->solver.SetParameters(options) != 0 ||
                  trilinos->solver.SymbolicFactorization() != 0 ||
                  trilinos->solver.NumericFactorization() != 0;
  }

  BeamFactors::~BeamFactors() = default;

  void
  BeamFactors::solve(double *x) const
  {
    const int size = trilinos->map.NumMyElements();
    std::copy_n(x, size, trilinos->right_side.Values());
    if (trilinos->solver.Solve() != 0)
      throw RunError("The sparse solver Klu failed");
    std::copy_n(trilinos->solution.Values(), size, x);
  }
} // namespace ledg::internal
