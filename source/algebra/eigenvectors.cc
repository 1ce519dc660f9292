#include "algebra/eigenvectors.h"

#include "base/collective.h"

#include <ledg/base/errors.h>

#include <AnasaziBasicEigenproblem.hpp>
#include <AnasaziBlockKrylovSchurSolMgr.hpp>
#include <AnasaziEpetraAdapter.hpp>
#include <Epetra_MpiComm.h>
#include <Teuchos_LAPACK.hpp>

#include <numeric>

namespace ledg::internal
{
  namespace
  {
    using Map = std::function<void(double *)>;
    /// By descending eigenvalue.
    using Pairs = std::multimap<double, std::vector<double>, std::greater<>>;

    /// The map, with the eigenvectors that are known projected out.
    class Deflated : public Anasazi::Operator<double>
    {
    public:
      Deflated(const Space &space, const Map &map, const Pairs &known)
        : space(space)
        , map(map)
        , known(known)
      {}

      void
      Apply(const Anasazi::MultiVec<double> &in,
            Anasazi::MultiVec<double>       &out) const override
      {
        const Epetra_MultiVector &x =
          *dynamic_cast<const Anasazi::EpetraMultiVecAccessor &>(in).GetEpetraMultiVec();
        Epetra_MultiVector &y =
          *dynamic_cast<Anasazi::EpetraMultiVecAccessor &>(out).GetEpetraMultiVec();
        for (int column = 0; column < x.NumVectors(); ++column)
          {
            std::copy_n(x[column], space.n_unknowns, y[column]);
            deflate(y[column]);
            map(y[column]);
            deflate(y[column]);
          }
      }

    private:
      void
      deflate(double *x) const
      {
        for (const auto &[value, vector] : known)
          {
            const double share =
              sum_over_ranks(std::inner_product(vector.begin(), vector.end(), x, 0.),
                             space.communicator);
            for (std::size_t i = 0; i < vector.size(); ++i)
              x[i] -= share * vector[i];
          }
      }

      const Space &space;
      const Map   &map;
      const Pairs &known;
    };

    constexpr int block_size = 2;

    int
    krylov_blocks(const unsigned int count)
    {
      return static_cast<int>(count) + 12;
    }

    Pairs
    by_krylov_schur(const Space       &space,
                    const Map         &map,
                    const Pairs       &known,
                    const unsigned int count)
    {
      using Vector   = Anasazi::MultiVec<double>;
      using Operator = Anasazi::Operator<double>;

      const Epetra_Map layout(
        -1, static_cast<int>(space.n_unknowns), 0, Epetra_MpiComm(space.communicator));
      const auto start = Teuchos::rcp(new Anasazi::EpetraMultiVec(layout, block_size));
      for (int column = 0; column < block_size; ++column)
        space.fill_random((*start)[column], block_size * known.size() + column);

      const auto problem =
        Teuchos::rcp(new Anasazi::BasicEigenproblem<double, Vector, Operator>(
          Teuchos::rcp(new Deflated(space, map, known)), start));
      problem->setHermitian(true);
      problem->setNEV(static_cast<int>(count));
      problem->setProblem();

      Teuchos::ParameterList options;
      options.set("Which", "LM")
        .set("Block Size", block_size)
        .set("Num Blocks", krylov_blocks(count));
      options.set("Maximum Restarts", 200)
        .set("Convergence Tolerance", 1e-10)
        .set("Step Size", 2);
      Anasazi::BlockKrylovSchurSolMgr<double, Vector, Operator> solver(problem, options);
      solver.solve();

      const auto &solution = problem->getSolution();
      if (solution.numVecs == 0)
        throw RunError("The eigensolver did not converge");
      const auto &vectors =
        dynamic_cast<const Anasazi::EpetraMultiVec &>(*solution.Evecs);
      Pairs pairs;
      for (int k = 0; k < solution.numVecs; ++k)
        pairs.emplace(solution.Evals[k].realpart,
                      std::vector(vectors[k], vectors[k] + space.n_unknowns));
      return pairs;
    }

    /// For spaces that a Krylov basis would all but fill.
    Pairs
    by_dense_matrix(const Space &space, const Map &map)
    {
      const std::size_t   n = space.n_global_unknowns;
      std::vector<double> matrix(n * n);
      for (std::size_t j = 0; j < n; ++j)
        {
          std::vector<double> column(n);
          column[j] = 1;
          map(column.data() + space.offset);
          std::copy_n(column.data() + space.offset,
                      space.n_unknowns,
                      matrix.data() + j * n + space.offset);
        }
      const int size = static_cast<int>(n);
      MPI_Allreduce(MPI_IN_PLACE,
                    matrix.data(),
                    size * size,
                    MPI_DOUBLE,
                    MPI_SUM,
                    space.communicator);

      // One rank decides, for the vectors of a repeated eigenvalue are not unique.
      std::vector<double> values(n);
      on_root(space.communicator, [&] {
        std::vector<double> work(64 * n);
        int                 error = 0;
        Teuchos::LAPACK<int, double>().SYEV('V',
                                            'U',
                                            size,
                                            matrix.data(),
                                            size,
                                            values.data(),
                                            work.data(),
                                            64 * size,
                                            &error);
        if (error != 0)
          throw RunError("The eigensolver did not converge");
      });
      MPI_Bcast(matrix.data(), size * size, MPI_DOUBLE, 0, space.communicator);
      MPI_Bcast(values.data(), size, MPI_DOUBLE, 0, space.communicator);

      Pairs pairs;
      for (std::size_t k = 0; k < n; ++k)
        {
          const double *own = matrix.data() + k * n + space.offset;
          pairs.emplace(values[k], std::vector(own, own + space.n_unknowns));
        }
      return pairs;
    }

    /// A Krylov space holds only as many copies of an eigenvalue as it has starting
    /// vectors. So search what is left, until that has nothing as large as the last one
    /// wanted.
    Pairs
    by_repeated_search(const Space &space, const Map &map, const unsigned int count)
    {
      Pairs pairs;
      for (;;)
        {
          const bool enough = pairs.size() >= count;
          Pairs      more =
            by_krylov_schur(space, map, pairs, enough ? 1 : count - pairs.size());
          if (enough && more.begin()->first <=
                          (1 + 1e-8) * std::next(pairs.begin(), count - 1)->first)
            return pairs;
          pairs.merge(more);
        }
    }
  } // namespace

  Vectors
  dominant_eigenvectors(const Space &space, const Map &map, const unsigned int count)
  {
    const bool small =
      space.n_global_unknowns <= std::size_t{4} * block_size * krylov_blocks(count);
    Vectors vectors;
    for (auto &[value, vector] :
         small ? by_dense_matrix(space, map) : by_repeated_search(space, map, count))
      if (vectors.size() < count)
        vectors.push_back(std::move(vector));
    return vectors;
  }
} // namespace ledg::internal
