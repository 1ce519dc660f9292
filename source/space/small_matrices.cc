#include "space/small_matrices.h"

#include "base/arrays.h"

#include <ledg/base/errors.h>

#include <Teuchos_LAPACK.hpp>

#include <cmath>

namespace ledg::internal
{
  Eigensystem
  eigensystem(std::vector<double> a, std::vector<double> b)
  {
    const int           n = static_cast<int>(std::lround(std::sqrt(a.size())));
    std::vector<double> values(n);
    std::vector<double> work(64 * values.size());
    const Teuchos::LAPACK<int, double> lapack;
    int                                error = 0;
    if (n > 0 && b.empty())
      lapack.SYEV('V', 'U', n, a.data(), n, values.data(), work.data(), 64 * n, &error);
    else if (n > 0)
      lapack.SYGV(1,
                  'V',
                  'U',
                  n,
                  a.data(),
                  n,
                  b.data(),
                  n,
                  values.data(),
                  work.data(),
                  64 * n,
                  &error);
    if (error != 0)
      throw RunError("The eigensolver did not converge");
    return {values, std::move(a)};
  }

  // Round-off may make a complex pair of a double eigenvalue. The real and imaginary
  // parts of its vector then span the eigenspace.
  Eigensystem
  real_eigensystem(std::vector<double> a)
  {
    const int           n = static_cast<int>(std::lround(std::sqrt(a.size())));
    Eigensystem         found{std::vector<double>(n), std::vector<double>(a.size())};
    std::vector<double> imaginary(n);
    std::vector<double> work(64 * imaginary.size());
    int                 error = 0;
    Teuchos::LAPACK<int, double>().GEEV('N',
                                        'V',
                                        n,
                                        a.data(),
                                        n,
                                        found.values.data(),
                                        imaginary.data(),
                                        nullptr,
                                        1,
                                        found.vectors.data(),
                                        n,
                                        work.data(),
                                        64 * n,
                                        &error);
    if (error != 0)
      throw RunError("The eigensolver did not converge");
    return found;
  }

  std::vector<double>
  matrix_function(const std::vector<double> &a, const std::function<double(double)> &f)
  {
    const auto [values, vectors] = eigensystem(a);
    const std::size_t   n        = values.size();
    std::vector<double> result(a.size());
    for (std::size_t k = 0; k < n; ++k)
      for (std::size_t i = 0; i < n; ++i)
        add_multiple(
          f(values[k]) * vectors[k * n + i], &vectors[k * n], n, &result[i * n]);
    return result;
  }

  bool
  solve_dense(std::vector<double> a, std::vector<double> &x)
  {
    const int        n = static_cast<int>(x.size());
    std::vector<int> pivots(x.size());
    int              error = 0;
    Teuchos::LAPACK<int, double>().GESV(
      n, 1, a.data(), n, pivots.data(), x.data(), n, &error);
    return error == 0;
  }

  std::vector<double>
  times(const std::vector<double> &a, const std::vector<double> &x)
  {
    std::vector<double> result(x.empty() ? 0 : a.size() / x.size());
    for (std::size_t i = 0; i < result.size(); ++i)
      result[i] = dot(&a[i * x.size()], x.data(), x.size());
    return result;
  }

  bool
  has_coupling(const std::vector<double> &matrix, const double share)
  {
    const std::size_t n = std::lround(std::sqrt(matrix.size()));
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j < i; ++j)
        if (std::abs(matrix[i * n + j]) >
            share * std::abs(matrix[i * n + i] + matrix[j * n + j]))
          return true;
    return false;
  }

} // namespace ledg::internal
