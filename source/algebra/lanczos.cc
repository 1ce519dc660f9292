#include "algebra/lanczos.h"

#include <ledg/base/errors.h>

#include <Teuchos_LAPACK.hpp>

namespace ledg::internal
{
  SpectralLines
  spectral_lines(const Dynamics    &dynamics,
                 const LinearMap   &map,
                 Field              field,
                 const unsigned int n_lines)
  {
    const double norm = std::sqrt(dynamics.product(field, field));
    if (!(norm > 0 && std::isfinite(norm)))
      return {};
    field /= norm;

    Field               previous = dynamics.bending->make_field();
    Field               next     = previous;
    std::vector<double> diagonal;
    std::vector<double> beside;
    while (diagonal.size() < n_lines)
      {
        // β_k q_(k+1) = A q_k - α_k q_k - β_(k-1) q_(k-1).
        map(field, next);
        next.add(beside.empty() ? 0 : -beside.back(), previous);
        diagonal.push_back(dynamics.product(field, next));
        next.add(-diagonal.back(), field);
        beside.push_back(std::sqrt(dynamics.product(next, next)));
        // Only round-off is left, once the Krylov space holds the whole field.
        if (!(beside.back() > 1e-14 * std::abs(diagonal.back())))
          break;
        next /= beside.back();
        previous.swap(field);
        field.swap(next);
      }

    // The rule's points are the tridiagonal matrix's eigenvalues, and its weights the
    // squares of their vectors' first entries.
    const int           n = static_cast<int>(diagonal.size());
    std::vector<double> vectors(diagonal.size() * n);
    std::vector<double> work(2 * diagonal.size());
    int                 error = 0;
    Teuchos::LAPACK<int, double>().STEQR(
      'I', n, diagonal.data(), beside.data(), vectors.data(), n, work.data(), &error);
    if (error != 0)
      throw RunError("The frequencies of the motion cannot be estimated: the operator "
                     "gives NaN or infinity");

    SpectralLines lines;
    for (std::size_t k = 0; k < diagonal.size(); ++k)
      lines.push_back({diagonal[k], norm * std::abs(vectors[k * n])});
    return lines;
  }
} // namespace ledg::internal
