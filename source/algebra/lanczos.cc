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
        map(field, next);
        next.add(beside.empty() ? 0 : -beside.back(), previous);
        next.add(-diagonal.emplace_back(dynamics.product(field, next)), field);
        if (!(beside.emplace_back(std::sqrt(dynamics.product(next, next))) >
              1e-14 * std::abs(diagonal.back())))
          break;
        next /= beside.back();
        previous.swap(field);
        field.swap(next);
      }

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
