#include "algebra/recycling_solver.h"

#include "base/arrays.h"
#include "base/collective.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    double
    product(const Field &a, const Field &b)
    {
      return sum_over_ranks(dot(a.begin(), b.begin(), a.locally_owned_size()),
                            a.get_mpi_communicator());
    }

    double
    norm(const Field &a)
    {
      return std::sqrt(product(a, a));
    }
  } // namespace

  RecyclingSolver::RecyclingSolver(LinearMap map)
    : map(std::move(map))
  {}

  void
  RecyclingSolver::solve(Field       &residual,
                         const double reduction,
                         const double good_enough,
                         Field       &x)
  {
    const double target = std::max(good_enough, reduction * norm(residual));
    x                   = 0;
    for (std::size_t i = 0; i < n_known; ++i)
      eliminate(i, residual, 1, x);
    for (unsigned int iteration = 0; norm(residual) > target; ++iteration)
      {
        if (iteration == 1000)
          throw RunError(
            "The implicit solver did not converge. Use a smaller Time/Step.");
        learn(residual);
        eliminate(n_known - 1, residual, 1, x);
      }
  }

  void
  RecyclingSolver::forget()
  {
    n_known = 0;
  }

  void
  RecyclingSolver::learn(const Field &residual)
  {
    if (n_known == capacity)
      forget();
    Field &direction = directions[n_known];
    Field &image     = images[n_known];
    direction        = residual;
    if (image.size() == 0)
      image.reinit(residual);
    map(direction, image);
    for (std::size_t i = 0; i < n_known; ++i)
      eliminate(i, image, -1, direction);

    const double length = norm(image);
    image /= length;
    direction /= length;
    ++n_known;
  }

  void
  RecyclingSolver::eliminate(const std::size_t i,
                             Field            &image,
                             const double      sign,
                             Field            &x) const
  {
    const double share = product(images[i], image);
    add_multiple(-share, images[i].begin(), x.locally_owned_size(), image.begin());
    add_multiple(sign * share, directions[i].begin(), x.locally_owned_size(), x.begin());
  }
} // namespace ledg::internal
