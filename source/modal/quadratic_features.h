#ifndef ledg_modal_quadratic_features_h
#define ledg_modal_quadratic_features_h

#include <cstddef>
#include <vector>

namespace ledg::internal
{
  /// A linear form of the modes' amplitudes. The feature is its square.
  using Feature = std::vector<double>;

  /// Picks, one by one, the features that add most to the span of those before:
  /// Cholesky's factorization of their Gram matrix, with pivoting.
  class FeaturePicker
  {
  public:
    /// Takes the @p features to pick from. The first @p n_preferred are taken first.
    FeaturePicker(std::vector<Feature> features, std::size_t n_preferred);

    /// Goes on until there are @p count, or no other adds anything.
    void
    pick(std::size_t count);

    /// Turns the picked features' values into those of an orthonormal basis of their
    /// span.
    std::vector<double>
    orthonormal(std::vector<double> values) const;

    /// Applies the transpose of that map.
    std::vector<double>
    transposed(std::vector<double> values) const;

    /// Scaled to the norm 1.
    std::vector<Feature> picked;

  private:
    std::vector<Feature> pool;
    std::size_t          n_preferred;
    /// Of each in the pool: the square of what is left, and its shares in the basis.
    std::vector<double>              left;
    std::vector<std::vector<double>> shares;
    std::vector<std::size_t>         pivots;
  };
} // namespace ledg::internal

#endif
