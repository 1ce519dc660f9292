#ifndef ledg_space_factors_h
#define ledg_space_factors_h

#include <mpi.h>

#include <memory>
#include <vector>

namespace ledg::internal
{
  /// A rank's share of a sparse matrix. Indices count from 1, and entries in the same
  /// place add up.
  struct Triplets
  {
    std::vector<int>    rows, columns;
    std::vector<double> values;
  };

  /// The factors of a sparse matrix, by Mumps. Every failure is a RunError on all ranks.
  class Factors
  {
  public:
    /// What is known of the matrix, in the order of Mumps' SYM. Of symmetric matrices,
    /// one triangle is given.
    enum class Kind
    {
      /// With a positive symmetric part, so that it needs no pivoting.
      unsymmetric,
      positive,
      indefinite
    };

    /// Starts Mumps. The ranks hold consecutive runs of a vector's entries; this one has
    /// @p n_own.
    Factors(MPI_Comm communicator, Kind kind, std::size_t n_own);
    Factors(const Factors &) = delete;
    ~Factors();

    /// Factors the @p matrix. Returns false for a zero pivot. A matrix with the last
    /// one's pattern keeps its ordering.
    bool
    factor(Triplets matrix);

    /// How many eigenvalues of a symmetric matrix are negative, by Sylvester's law.
    std::size_t
    n_negative() const;

    /// Solves in the place of @p n_vectors right sides that follow one another.
    void
    solve(double *x, std::size_t n_vectors) const;

    const Kind kind;

  private:
    struct Mumps;
    std::unique_ptr<Mumps> mumps;
  };
} // namespace ledg::internal

#endif
