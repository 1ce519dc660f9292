#include "algebra/eigenvectors.h"
#include "helpers.h"
#include "space/factors.h"

#include <dlfcn.h>
#include <dmumps_c.h>

namespace
{
  /// The next call of Mumps for this job ends in this error.
  int failing_job = 0;
  int next_error  = 0;
} // namespace

/// It stands between the library and Mumps.
extern "C" void
dmumps_c(DMUMPS_STRUC_C *dmumps_par)
{
  static const auto mumps =
    reinterpret_cast<void (*)(DMUMPS_STRUC_C *)>(dlsym(RTLD_NEXT, "dmumps_c"));
  mumps(dmumps_par);
  if (dmumps_par->job == failing_job && next_error != 0)
    dmumps_par->infog[0] = std::exchange(next_error, 0);
}

namespace ledg::internal::solvers_test
{
  namespace
  {
    /// Solves 4 x = 2. The jobs 1 to 3 are the analysis, the factors and the solve.
    double
    solve_with_failure(const int job, const int error)
    {
      failing_job = job;
      next_error  = error;
      Factors factors(MPI_COMM_SELF, Factors::Kind::positive, 1);
      factors.factor({{1}, {1}, {4}});
      double x = 2;
      factors.solve(&x, 1);
      return x;
    }
  } // namespace

  TEST(solvers, a_lack_of_memory_is_named)
  {
    for (const std::pair<int, int> &failure :
         {std::pair(1, -5), {1, -7}, {2, -13}, {3, -13}})
      EXPECT_CONTAINS(
        message_of<RunError>([&] { solve_with_failure(failure.first, failure.second); }),
        "do not fit in memory");
  }

  TEST(solvers, a_small_work_array_gets_another_try)
  {
    for (const auto &[job, error] : {std::pair(2, -9), {2, -11}, {3, -11}})
      {
        EXPECT_EQ(solve_with_failure(job, error), 0.5);
        EXPECT_EQ(next_error, 0);
      }
  }

  // A mesh splits a disc's pairs of modes by a little. Where those are crowded, a search
  // whose last member is one of a pair must not spend its restarts on telling them apart.
  TEST(solvers, close_pairs_do_not_stall_the_eigensolver)
  {
    const auto   problem = problem_of("Mesh/Cells = 10");
    const Space &space   = problem->space;
    for (const double gap : {0., 1e-7, 1e-5})
      for (std::size_t count = 1; count <= 24; ++count)
        {
          const auto value = [&](const std::size_t i) {
            const std::size_t pair = (i + 1) / 2;
            return (i % 2 == 0 ? 1 - gap : 1) / static_cast<double>(pair + 20);
          };
          std::size_t  n_products = 0;
          Eigenvectors search(space, [&](const std::vector<double *> &fields) {
            n_products += fields.size();
            for (double *field : fields)
              for (std::size_t i = 0; i < space.n_unknowns; ++i)
                field[i] *= value(i);
          });
          search.find(count);
          EXPECT_NEAR(search.pairs[count - 1].value / value(count - 1), 1, 1e-8);
          EXPECT_LT(n_products, 1000) << count << " modes, with the gap " << gap;
        }
  }
} // namespace ledg::internal::solvers_test
