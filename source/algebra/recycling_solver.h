#ifndef ledg_algebra_recycling_solver_h
#define ledg_algebra_recycling_solver_h

#include "algebra/newton.h"

namespace ledg::internal
{
  /// The generalized conjugate residual method, for a map close to the identity. Unlike
  /// deal.II's solvers, it keeps what each solve has added to the earlier ones, so that a
  /// similar right side needs few new directions.
  class RecyclingSolver
  {
  public:
    /// Starts without any direction.
    explicit RecyclingSolver(LinearMap map);

    /// Solves map(x) = residual, until what is left of @p residual has shrunk by @p
    /// reduction, or has the norm @p good_enough.
    void
    solve(Field &residual, double reduction, double good_enough, Field &x);

    /// Drops the directions, so that later results do not depend on earlier solves.
    void
    forget();

  private:
    /// Adds the direction that @p residual suggests.
    void
    learn(const Field &residual);

    /// Takes the share of images[i] out of @p image, and adds @p sign times that share
    /// of directions[i] to @p x. Returns the share.
    double
    eliminate(std::size_t i, Field &image, double sign, Field &x) const;

    /// Replaces the last directions by their sum with these @p shares, and clears those.
    void
    merge(std::vector<double> &shares);

    /// The most directions between solves, and within one.
    static constexpr std::size_t most_kept = 12;
    static constexpr std::size_t capacity  = 30;

    LinearMap map;
    /// The first n_known images are orthonormal, and map(directions[i]) = images[i].
    std::array<Field, capacity> directions, images;
    std::size_t                 n_known = 0;
  };
} // namespace ledg::internal

#endif
