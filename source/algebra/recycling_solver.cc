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
    constexpr unsigned int most_steps = 1000;
    const double           target     = std::max(good_enough, reduction * norm(residual));
    x                                 = 0;
    for (std::size_t i = 0; i < n_known; ++i)
      eliminate(i, residual, 1, x);
    std::vector<double> shares;
    for (unsigned int iteration = 0; norm(residual) > target; ++iteration)
      {
        if (iteration == most_steps)
          throw RunError(
            "The implicit solver did not converge. Use a smaller Time/Step.");
        learn(residual);
        shares.push_back(eliminate(n_known - 1, residual, 1, x));
        if (n_known == capacity)
          merge(shares);
      }
    merge(shares);
  }

  void
  RecyclingSolver::merge(std::vector<double> &shares)
  {
    const std::size_t first = n_known - shares.size();
    const double length     = std::sqrt(dot(shares.data(), shares.data(), shares.size()));
    if (shares.size() > 1)
      for (auto *fields : {&directions, &images})
        {
          Field &sum = (*fields)[first];
          scale(shares[0] / length, sum.locally_owned_size(), sum.begin());
          for (std::size_t i = 1; i < shares.size(); ++i)
            add_multiple(shares[i] / length,
                         (*fields)[first + i].begin(),
                         sum.locally_owned_size(),
                         sum.begin());
        }
    n_known = first + (length > 0 ? 1 : 0);
    shares.clear();

    // The oldest directions hold the main motion.

    if (n_known > most_kept)
      n_known = most_kept / 2;
  }

  void
  RecyclingSolver::forget()
  {
    n_known = 0;
  }

  void
  RecyclingSolver::learn(const Field &residual)
  {
    Field &direction = directions[n_known];
    Field &image     = images[n_known];
    direction        = residual;
    if (image.size() == 0)
      image.reinit(residual);
    map(direction, image);
    for (std::size_t i = 0; i < n_known; ++i)
      eliminate(i, image, -1, direction);

    const double length = norm(image);
    scale(1 / length, image.locally_owned_size(), image.begin());
    scale(1 / length, image.locally_owned_size(), direction.begin());
    ++n_known;
  }

  double
  RecyclingSolver::eliminate(const std::size_t i,
                             Field            &image,
                             const double      sign,
                             Field            &x) const
  {
    const double share = product(images[i], image);
    add_multiple(-share, images[i].begin(), x.locally_owned_size(), image.begin());
    add_multiple(sign * share, directions[i].begin(), x.locally_owned_size(), x.begin());
    return share;
  }
} // namespace ledg::internal
