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
    explicit PointwiseNonlinearity(std::shared_ptr<const Nonlinearity> f);

    explicit PointwiseNonlinearity(const Expression &formula);

    bool
    varies() const;

    /// In u.
    std::optional<unsigned int> degree;

    /// Of the points, if it varies.
    Coordinates coordinates{};

    /// See MeanValue::Function.
    void
    values(const double *u, const std::size_t *points, double *f, std::size_t n);

    /// See finite_slope().
    void
    slopes(const double *u, double *slope, std::size_t n);

  private:
    std::shared_ptr<const Nonlinearity> uniform;
    std::optional<Program>              function, derivative;
    std::array<std::vector<double>, 4>  gathered;
  };
} // namespace ledg::internal

#endif
