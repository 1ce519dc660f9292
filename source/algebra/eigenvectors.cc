#include "algebra/eigenvectors.h"

#include "algebra/multi_vector.h"
#include "base/arrays.h"
#include "base/collective.h"
#include "space/small_matrices.h"

#include <ledg/base/errors.h>

#include <AnasaziBasicEigenproblem.hpp>
#include <AnasaziBlockKrylovSchurSolMgr.hpp>
#include <AnasaziOperator.hpp>

namespace ledg::internal
{
  namespace
  {
    using Map   = BlockMap;
    using Pairs = std::vector<Eigenpair>;

    /// The map, with the eigenvectors that are known projected out.
    class Deflated : public Anasazi::Operator<double>
    {
    public:
      Deflated(const Space &space, const Map &map, Map metric, const Pairs &known)
        : space(space)
        , map(map)
        , metric(std::move(metric))
        , known(known)
      {}

      void
      Apply(const Anasazi::MultiVec<double> &in,
            Anasazi::MultiVec<double>       &out) const override
      {
        out.MvAddMv(1, in, 0, in);
        const std::vector<double *> &columns = dynamic_cast<MultiVector &>(out).columns;
        for (double *column : columns)
          deflate(column);
        map(columns);
        for (double *column : columns)
          deflate(column);
      }

    private:
      void
      deflate(double *x) const
      {
        if (known.empty())
          return;
        std::vector<double> image(x, x + space.n_unknowns);
        if (metric)
          metric({image.data()});
        for (const auto &[value, vector] : known)
          {
            const double share = sum_over_ranks(
              dot(vector.data(), image.data(), vector.size()), space.communicator);
            add_multiple(-share, vector.data(), vector.size(), x);
          }
      }

      const Space &space;
      const Map   &map;
      Map          metric;
      const Pairs &known;
    };

    /// The vectors that a Krylov search starts from. They cover a free plate's three
    /// rigid motions.
    constexpr int block_size = 4;

    /// A search that takes more has stalled, and does better to start afresh.
    constexpr int few_restarts  = 8;
    constexpr int most_restarts = 300;

    /// Of the residuals, relative to the eigenvalues.
    constexpr double eigen_tolerance = 1e-8;

    /// The size of the Krylov basis, in blocks. It is enough that a restart is rare.
    int
    krylov_blocks(const std::size_t count)
    {
      return 2 * static_cast<int>(count) / block_size + 11;
    }

    /// The largest pairs that are not @p known, by Anasazi. Returns those that converge,
    /// which may be fewer than @p count.
    Pairs
    by_krylov_schur(const Space      &space,
                    const Map        &map,
                    const Map        &metric,
                    const Pairs      &known,
                    const std::size_t count,
                    const int         n_restarts)
    {
      using Vector   = Anasazi::MultiVec<double>;
      using Operator = Anasazi::Operator<double>;

      // Each search starts from other random vectors, and the same in every run.
      const auto seed = std::make_shared<unsigned int>(
        1000 * known.size() + (n_restarts > few_restarts ? 500 : 0));
      const auto start = Teuchos::rcp(new MultiVector(space, block_size, seed));
      start->MvRandom();

      const auto problem =
        Teuchos::rcp(new Anasazi::BasicEigenproblem<double, Vector, Operator>(
          Teuchos::rcp(new Deflated(space, map, metric, known)), start));
      const Pairs none;
      if (metric)
        problem->setM(Teuchos::rcp(new Deflated(space, metric, {}, none)));
      problem->setHermitian(true);
      problem->setNEV(static_cast<int>(count));
      if (!problem->setProblem())
        throw RunError("The eigensolver refused its problem");

      Teuchos::ParameterList options;
      options.set("Which", std::string(metric ? "LR" : "LM"))
        .set("Block Size", block_size)
        .set("Num Blocks", krylov_blocks(count));
      // A test of convergence takes a Schur form, which is dear beside a small problem.
      const bool tests_are_cheap = space.n_global_unknowns > 500 * count;
      options.set("Maximum Restarts", n_restarts)
        .set("Convergence Tolerance", eigen_tolerance)
        .set("Step Size", tests_are_cheap ? 1 : 1000000);
      options.set("Dynamic Extra NEV", true);

      Anasazi::BlockKrylovSchurSolMgr<double, Vector, Operator> solver(problem, options);
      solver.solve();

      const auto &solution = problem->getSolution();
      if (solution.numVecs == 0)
        return {};
      const auto &vectors = dynamic_cast<const MultiVector &>(*solution.Evecs).columns;
      Pairs       pairs;
      for (int k = 0; k < solution.numVecs; ++k)
        pairs.push_back(
          {solution.Evals[k].realpart, {vectors[k], vectors[k] + space.n_unknowns}});
      return pairs;
    }

    /// The dense matrix of a @p map, by columns, on all ranks.
    std::vector<double>
    matrix_of(const Space &space, const Map &map)
    {
      const std::size_t     n = space.n_global_unknowns;
      std::vector<double>   matrix(n * n);
      std::vector<double *> columns;
      for (std::size_t j = 0; j < n; ++j)
        {
          columns.push_back(matrix.data() + j * n + space.offset);
          matrix[j * n + j] =
            j >= space.offset && j < space.offset + space.n_unknowns ? 1 : 0;
        }
      map(columns);
      sum_in_place(matrix, space.communicator);
      return matrix;
    }

    /// All pairs, for spaces that a Krylov basis would all but fill. It takes no metric,
    /// in whose matrix round-off would drown a soft spring.
    Pairs
    by_dense_matrix(const Space &space, const Map &map, const bool is_symmetric)
    {
      const std::size_t n = space.n_global_unknowns;
      Eigensystem       found{std::vector<double>(n), matrix_of(space, map)};

      // One rank decides, for the vectors of a repeated eigenvalue are not unique.
      on_root(space.communicator, [&] {
        found =
          is_symmetric ? eigensystem(found.vectors) : real_eigensystem(found.vectors);
      });
      for (std::vector<double> *part : {&found.values, &found.vectors})
        MPI_Bcast(part->data(),
                  static_cast<int>(part->size()),
                  MPI_DOUBLE,
                  0,
                  space.communicator);

      Pairs pairs;
      for (std::size_t k = 0; k < n; ++k)
        {
          const double *own = found.vectors.data() + k * n + space.offset;
          pairs.push_back({found.values[k], {own, own + space.n_unknowns}});
        }
      return pairs;
    }

    /// A Krylov space holds only as many copies of an eigenvalue as it has starting
    /// vectors. So a cluster of that size may have more members.
    bool
    has_full_cluster(const Pairs &sorted)
    {
      constexpr double cluster_width = 1e-3;
      for (std::size_t i = 0; i + block_size <= sorted.size(); ++i)
        if (std::abs(sorted[i + block_size - 1].value) >
            (1 - cluster_width) * std::abs(sorted[i].value))
          return true;
      return false;
    }

  } // namespace

  Eigenvectors::Eigenvectors(const Space &space, BlockMap map, BlockMap metric)
    : space(space)
    , map(std::move(map))
    , metric(std::move(metric))
  {}

  bool
  Eigenvectors::finds_all(const std::size_t count) const
  {
    return space.n_global_unknowns <= std::size_t{2} * block_size * krylov_blocks(count);
  }

  void
  Eigenvectors::find(const std::size_t count)
  {
    const auto size = [this](const Eigenpair &pair) {
      return metric ? pair.value : std::abs(pair.value);
    };
    const auto sort = [&](Pairs &some) {
      std::stable_sort(
        some.begin(), some.end(), [&](const Eigenpair &a, const Eigenpair &b) {
          return size(a) > size(b);
        });
    };
    for (bool may_lack_copies = false;
         pairs.size() < std::min(count, space.n_global_unknowns) || may_lack_copies;)
      {
        if (finds_all(std::max(count, pairs.size())))
          {
            pairs = by_dense_matrix(space, map, !metric);
            return sort(pairs);
          }

        const bool enough = pairs.size() >= count;
        // A check seeks only the largest: the last of a block stalls if the next is
        // close.
        const std::size_t n_sought = enough ? 1 : count - pairs.size();
        Pairs more = by_krylov_schur(space, map, metric, pairs, n_sought, few_restarts);
        if (more.empty())
          more = by_krylov_schur(space, map, metric, pairs, n_sought, most_restarts);
        if (more.empty())
          throw RunError("The eigensolver did not converge");
        sort(more);
        if (enough &&
            size(more[0]) <=
              size(pairs[count - 1]) + eigen_tolerance * std::abs(pairs[count - 1].value))
          break;
        may_lack_copies |= has_full_cluster(more) || more.size() < n_sought;
        std::move(more.begin(), more.end(), std::back_inserter(pairs));
        sort(pairs);
      }
    // Beyond the count, copies may be missing.
    if (!finds_all(count))
      pairs.resize(count);
  }
} // namespace ledg::internal
