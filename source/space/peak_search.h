#ifndef ledg_space_peak_search_h
#define ledg_space_peak_search_h

#include "space/lattice.h"

#include <functional>

namespace ledg::internal
{
  /// A search for where a quantity is largest in size, also between the nodes. It scans a
  /// lattice in every cell, and climbs from the highest points.
  class PeakSearch
  {
  public:
    using Arrays = std::vector<std::vector<double>>;

    /// A number at each point, from some fields.
    struct Measure
    {
      /// At a chunk's nodes.
      std::function<Arrays(const Chunk &)> fields;
      /// Those of them that count.
      std::vector<std::size_t> parts;
      /// At a point, from their values. If it is empty, the only part serves.
      std::function<double(const Arrays &, std::size_t point)> value = {};
    };

    /// A peak, with its sign.
    struct Found
    {
      double   value = 0;
      Position position{};
    };

    /// A search of all cells, but for the @p excluded discs.
    explicit PeakSearch(const Space &space, ExcludedDiscs excluded = {});

    /// The number of the lattice's points along a cell, which is odd.
    static unsigned int
    lattice_size(const Space &space);

    /// The peak of a @p measure. Called on all ranks. A peak that is well below the @p
    /// known size is only that of the lattice, and none below it has a position.
    Found
    find(const Measure &measure, double known = -1) const;

    /// The peak of a field, which is given at this rank's nodes.
    Found
    of_field(const double *field, double known = -1) const;

    const ExcludedDiscs excluded;

  private:
    /// Climbs from a point of a cell to the peak near it. Returns its value.
    double
    climb(const Measure &measure, std::size_t cell, Position &unit) const;

    const Space   &space;
    Lattice        lattice;
    LagrangeBasis  basis;
    mutable Arrays values;
  };
} // namespace ledg::internal

#endif
