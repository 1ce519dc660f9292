#ifndef ledg_terms_mean_value_h
#define ledg_terms_mean_value_h

#include "space/line.h"

#include <functional>
#include <optional>

namespace ledg::internal
{
  /// The mean of f between a and b, to round-off. That is (F(b) - F(a)) / (b - a), but
  /// needs no primitive, and does not cancel when b is close to a.
  class MeanValue
  {
  public:
    /// f at @p n values of u. They belong to the intervals with these numbers; null
    /// stands for 0, 1, 2 and so on.
    using Function = std::function<void(
      const double *u, const std::size_t *owners, double *f, std::size_t n)>;

    /// Takes f, and its @p degree if it is a polynomial.
    MeanValue(Function f, std::optional<unsigned int> degree);

    /// Sets the @p mean of f on each of @p n intervals from @p a to @p b.
    void
    compute(const double *a, const double *b, double *mean, std::size_t n);

  private:
    /// Pieces of the intervals, and the rule's mean of f on each.
    struct Pieces
    {
      std::vector<double> a, b, mean;
      /// Which interval it belongs to, and the error on the piece that it is half of.
      std::vector<std::size_t> owner;
      std::vector<double>      parent_error;
    };

    /// Does the same by one quadrature rule, for intervals of these @p owners.
    void
    apply_rule(const double      *a,
               const double      *b,
               const std::size_t *owners,
               double            *mean,
               std::size_t        n);

    /// Adds @p share of the means that are accurate to @p mean. Returns the others'
    /// halves.
    Pieces
    bisect(const Pieces &pieces, double share, double scale, bool last, double *mean);

    Function            f;
    bool                is_exact;
    Rule                rule;
    std::vector<double> points, values;
  };
} // namespace ledg::internal

#endif
