#include "space/factors.h"

#include "base/activity.h"
#include "base/collective.h"
#include "base/hash.h"
#include "base/text.h"

#include <ledg/base/errors.h>

#include <dmumps_c.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>

namespace ledg::internal
{
  namespace
  {
    enum Job
    {
      finish          = -2,
      start           = -1,
      analyse         = 1,
      factorize       = 2,
      back_substitute = 3
    };

    // Mumps' errors, by the numbers of its manual.
    constexpr int singular = -10;

    /// Beyond so many unknowns, PORD's smaller fill pays for its slower ordering than
    /// AMD's.
    constexpr int many_unknowns = 200000;

    /// An allocation failed, in the analysis or later.
    bool
    lacks_memory(const int error)
    {
      return error == -5 || error == -7 || error == -13 || error == -19;
    }

    /// A work array or a buffer was too small, which another try can mend.
    bool
    lacks_workspace(const int error)
    {
      constexpr std::array numbers{-8, -9, -11, -12, -14, -15, -17, -20};
      return std::find(numbers.begin(), numbers.end(), error) != numbers.end();
    }

    std::uint64_t
    pattern_of(const Triplets &matrix)
    {
      std::uint64_t hash = 0;
      for (std::size_t k = 0; k < matrix.rows.size(); ++k)
        hash +=
          mix(k, (static_cast<std::uint64_t>(matrix.rows[k]) << 32) + matrix.columns[k]);
      return hash;
    }
  } // namespace

  struct Factors::Mumps : DMUMPS_STRUC_C
  {
    Mumps()
      : DMUMPS_STRUC_C()
    {}

    /// By the numbers of Mumps' manual.
    int &
    option(const int number)
    {
      return icntl[number - 1];
    }

    int
    run(const Job what)
    {
      job = what;
      dmumps_c(this);
      return std::min(infog[0], 0);
    }

    void
    require(const int error) const
    {
      if (lacks_memory(error) || lacks_workspace(error))
        throw RunError(
          "The sparse solver's factors do not fit in memory. Use fewer cells.");
      if (error != 0)
        throw RunError(
          concat("The sparse solver Mumps failed with error ", error, ", ", infog[1]));
    }

    MPI_Comm communicator = MPI_COMM_NULL;
    /// Each rank's run of a vector.
    std::vector<int>             sizes, offsets;
    int                          n_own = 0;
    std::optional<std::uint64_t> pattern;
    std::vector<double>          whole;
    /// The right sides, for a second try.
    std::vector<double> kept;
  };

  Factors::Factors(MPI_Comm communicator, const Kind kind, const std::size_t n_own)
    : kind(kind)
    , mumps(std::make_unique<Mumps>())
  {
    Mumps &m       = *mumps;
    m.communicator = communicator;
    m.comm_fortran = MPI_Comm_c2f(communicator);
    m.par          = 1;
    m.sym          = static_cast<int>(kind);
    m.require(m.run(start));

    m.n_own = static_cast<int>(n_own);
    m.sizes.resize(static_cast<std::size_t>(sum_over_ranks(1, communicator)));
    MPI_Allgather(&m.n_own, 1, MPI_INT, m.sizes.data(), 1, MPI_INT, communicator);
    std::exclusive_scan(m.sizes.begin(), m.sizes.end(), std::back_inserter(m.offsets), 0);
    m.n = m.offsets.back() + m.sizes.back();

    for (const int stream : {1, 2, 3, 4})
      m.option(stream) = 0;
    m.option(6)  = 0;                           // no matching
    m.option(12) = 1;                           // order the matrix's own graph
    m.option(7)  = m.n > many_unknowns ? 4 : 0; // PORD or AMD
    m.option(13) = 1; // without ScaLAPACK, which would not count negative pivots
    m.option(18) = m.sizes.size() > 1 ? 3 : 0; // where the entries are
    if (kind != Kind::indefinite)
      {
        m.cntl[0]   = 0; // no pivoting, and so no scaling
        m.option(8) = 0;
      }
  }

  Factors::~Factors()
  {
    mumps->run(finish);
  }

  bool
  Factors::factor(Triplets matrix)
  {
    Mumps &m = *mumps;
    m.nnz = m.nnz_loc = static_cast<MUMPS_INT8>(matrix.values.size());
    m.irn = m.irn_loc = matrix.rows.data();
    m.jcn = m.jcn_loc = matrix.columns.data();
    m.a = m.a_loc = matrix.values.data();

    const std::uint64_t pattern = pattern_of(matrix);
    if (on_any_rank(pattern != m.pattern, m.communicator))
      {
        const Activity activity("ordering the matrix");
        m.require(m.run(analyse));
        m.pattern = pattern;
      }

    const Activity activity(concat("factoring ", m.n, " unknowns"));
    int            error = m.run(factorize);
    for (int &extra_percent = m.option(14);
         lacks_workspace(error) && extra_percent < 1000;
         error = m.run(factorize))
      extra_percent *= 2;
    if (error == singular)
      return false;
    m.require(error);
    return true;
  }

  std::size_t
  Factors::n_negative() const
  {
    return mumps->infog[11];
  }

  void
  Factors::solve(double *x, const std::size_t n_vectors) const
  {
    Mumps     &m      = *mumps;
    const bool shared = m.sizes.size() > 1;
    m.whole.resize(shared && is_root(m.communicator) ? n_vectors * m.n : n_vectors);
    const std::size_t stride = m.whole.size() / n_vectors;
    for (std::size_t k = 0; shared && k < n_vectors; ++k)
      MPI_Gatherv(x + k * m.n_own,
                  m.n_own,
                  MPI_DOUBLE,
                  &m.whole[k * stride],
                  m.sizes.data(),
                  m.offsets.data(),
                  MPI_DOUBLE,
                  0,
                  m.communicator);

    m.rhs  = shared ? m.whole.data() : x;
    m.nrhs = static_cast<int>(n_vectors);
    m.lrhs = m.n;
    m.kept.assign(m.rhs, m.rhs + (is_root(m.communicator) ? n_vectors * m.n : 0));
    int error = m.run(back_substitute);
    if (lacks_workspace(error))
      {
        // From here on it takes one right side at a time, which needs the least room.
        m.option(27) = 1;
        m.option(14) *= 2;
        std::copy(m.kept.begin(), m.kept.end(), m.rhs);
        error = m.run(back_substitute);
      }
    m.require(error);

    for (std::size_t k = 0; shared && k < n_vectors; ++k)
      MPI_Scatterv(&m.whole[k * stride],
                   m.sizes.data(),
                   m.offsets.data(),
                   MPI_DOUBLE,
                   x + k * m.n_own,
                   m.n_own,
                   MPI_DOUBLE,
                   0,
                   m.communicator);
  }
} // namespace ledg::internal
