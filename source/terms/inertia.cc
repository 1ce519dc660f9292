#include "terms/inertia.h"

#include "base/arrays.h"
#include "space/small_matrices.h"

namespace ledg::internal
{
  // R / density is 1 + Z Zᵀ, with a column of Z for each mass. Its powers are 1 + Z f(Zᵀ
  // Z) Zᵀ, with f(λ) = ((1 + λ)^power - 1) / λ.
  Inertia::Inertia(const Space        &space,
                   std::vector<double> density,
                   Probes              points,
                   std::vector<double> masses)
    : density(std::move(density))
    , space(space)
    , points(std::move(points))
    , masses(std::move(masses))
  {
    for (const double value : this->density)
      lightness.push_back(1 / value);
    const auto weighted = [&m = this->masses](std::vector<double> matrix) {
      for (std::size_t k = 0; k < matrix.size(); ++k)
        matrix[k] *= std::sqrt(m[k / m.size()] * m[k % m.size()]);
      return matrix;
    };
    const std::vector<double> gram = weighted(this->points.influences(this->density));
    for (const double power : {-1., -0.5, 0.5, 1.})
      couplings[power] = weighted(matrix_function(gram, [&](const double value) {
        return value > 1e-100 ? std::expm1(power * std::log1p(value)) / value : power;
      }));
  }

  bool
  Inertia::has_points() const
  {
    return !masses.empty();
  }

  void
  Inertia::multiply(double *x) const
  {
    weigh_points(1, x);
    multiply_by(density.data(), density.size(), x);
  }

  void
  Inertia::divide(double *x) const
  {
    divide_by_density(space.whole(), x);
    weigh_points(-1, x);
  }

  void
  Inertia::divide_by_density(const Chunk &chunk, double *x) const
  {
    if (!lightness.empty())
      multiply_by(&lightness[chunk.first], chunk.size, x);
  }

  void
  Inertia::weigh_points(const double power, double *x) const
  {
    if (!has_points())
      return;
    const std::vector<double> forces = times(couplings.at(power), points.read(x));
    multiply_by(density.data(), density.size(), x);
    points.spread(forces, 1, space.whole(), x);
    divide_by_density(space.whole(), x);
  }

  void
  Inertia::add_to(Matrix &matrix, const double factor) const
  {
    matrix.add_diagonal(factor, density.empty() ? nullptr : density.data());
    std::vector<double> factors = masses;
    scale(factor, factors.size(), factors.data());
    matrix.add_points(points, factors);
  }
} // namespace ledg::internal
