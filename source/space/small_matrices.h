#ifndef ledg_space_small_matrices_h
#define ledg_space_small_matrices_h

#include "space/dense.h"

#include <functional>
#include <vector>

namespace ledg::internal
{
  // Square matrices, by LAPACK. Failures are RunErrors.

  /// The eigenvalues of a matrix, and its eigenvectors.
  struct Eigensystem
  {
    /// Ascending.
    std::vector<double> values;
    /// One after the other.
    std::vector<double> vectors;
  };

  /// The solutions of a x = λ b x, for symmetric matrices and a positive b, which may be
  /// left out.
  Eigensystem
  eigensystem(std::vector<double> a, std::vector<double> b = {});

  /// The eigensystem of a matrix that is stored by columns, and is similar to a symmetric
  /// one. The values come in any order.
  Eigensystem
  real_eigensystem(std::vector<double> a);

  /// f(a), for a symmetric matrix.
  std::vector<double>
  matrix_function(const std::vector<double> &a, const std::function<double(double)> &f);

  /// Solves a x = b in the place of the right side @p x. The matrix is stored by columns.
  /// Returns false if it is singular.
  bool
  solve_dense(std::vector<double> a, std::vector<double> &x);

  /// a x, for a matrix that is stored by rows.
  std::vector<double>
  times(const std::vector<double> &a, const std::vector<double> &x);

  /// Whether a symmetric @p matrix has an entry off its diagonal that exceeds this @p
  /// share of the two on it.
  bool
  has_coupling(const std::vector<double> &matrix, double share);

} // namespace ledg::internal

#endif
