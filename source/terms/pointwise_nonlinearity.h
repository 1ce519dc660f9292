#ifndef ledg_terms_pointwise_nonlinearity_h
#define ledg_terms_pointwise_nonlinearity_h

#include "formula/program.h"
#include "problem/formula.h"

#include <optional>

namespace ledg::internal
{
  /// f(u) at the points of a chunk. It is a user's class, or a formula that may vary with
  /// x.
  class PointwiseNonlinearity
  {
  public:
    /// Takes an @p f that is the same everywhere.
    explicit PointwiseNonlinearity(std::shared_ptr<const Nonlinearity> f);

    /// Takes a @p formula in u and x.
    explicit PointwiseNonlinearity(const Expression &formula);

    /// Whether f depends on x.
    bool
    varies() const;

    /// In u, if f is a polynomial in it.
    std::optional<unsigned int> degree;

    /// Of the points, if it varies.
    Coordinates coordinates{};

    /// Sets @p f at @p n values of @p u. They lie at the `coordinates` with the numbers
    /// @p points; null stands for 0, 1, 2 and so on.
    void
    values(const double *u, const std::size_t *points, double *f, std::size_t n);

    /// Sets f' at @p n values of @p u. Where that is not finite, see finite_slope().
    void
    slopes(const double *u, double *slope, std::size_t n);

  private:
    std::shared_ptr<const Nonlinearity> uniform;
    std::optional<Program>              function, derivative;
    std::array<std::vector<double>, 4>  gathered;
  };
} // namespace ledg::internal

#endif
