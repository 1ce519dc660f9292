#include "terms/inertia.h"

#include "base/arrays.h"
#include "space/small_matrices.h"

namespace ledg::internal
{
  // R / density is 1 + Z Zᵀ, with a column of Z for each mass. Its powers are 1 + Z f(Zᵀ
  // Z) Zᵀ, with f(λ) = ((1 + λ)^power - 1) / λ.
  Inertia::Inertia(const Space        &space,
                   WeightedMass        density,
                   Probes              points,
                   std::vector<double> masses)
    : space(space)
    , points(std::move(points))
    , masses(std::move(masses))
  {
    for (const double power : {-1., -0.5, 0.5})
      densities[power] = density.power(space, power);
    densities[1]        = std::move(density);
    const auto weighted = [&m = this->masses](std::vector<double> matrix) {
      for (std::size_t k = 0; k < matrix.size(); ++k)
        matrix[k] *= std::sqrt(m[k / m.size()] * m[k % m.size()]);
      return matrix;
    };
    const std::vector<double> gram = weighted(this->points.influences(densities.at(-1)));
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
    weigh_density(1, x);
  }

  void
  Inertia::divide(double *x) const
  {
    weigh_density(-1, x);
    weigh_points(-1, x);
  }

  void
  Inertia::divide_by_density(const Chunk &chunk, double *x) const
  {
    densities.at(-1).multiply(space, chunk, x);
  }

  void
  Inertia::multiply_by_root(double *x) const
  {
    weigh_points(0.5, x);
    weigh_density(0.5, x);
  }

  void
  Inertia::divide_by_root(double *x) const
  {
    weigh_density(-0.5, x);
    weigh_points(-0.5, x);
  }

  void
  Inertia::weigh_points(const double power, double *x) const
  {
    if (!has_points())
      return;
    std::vector<double> change(space.n_unknowns);
    points.spread(
      times(couplings.at(power), points.read(x)), 1, space.whole(), change.data());
    densities.at(-1).add(space, space.whole(), 1, change.data(), x);
  }

  void
  Inertia::weigh_density(const double power, double *x) const
  {
    densities.at(power).multiply(space, space.whole(), x);
  }

  void
  Inertia::add_to(MatrixAssembler &matrix, const double factor) const
  {
    matrix.add_weighted_mass(space, factor, densities.at(1));
    std::vector<double> factors = masses;
    scale(factor, factors.size(), factors.data());
    matrix.add_points(points, factors);
  }
} // namespace ledg::internal
