#ifndef ledg_space_excluded_discs_h
#define ledg_space_excluded_discs_h

#include "space/space.h"

#include <complex>

namespace ledg::internal
{
  /// Discs of one radius that a search over a plate leaves out. What remains is the same
  /// region on any mesh, so a largest value in it converges.
  class ExcludedDiscs
  {
  public:
    /// No discs.
    ExcludedDiscs() = default;

    /// Finds the cells that the discs around the @p centres reach into.
    ExcludedDiscs(const Space                 &space,
                  const std::vector<Position> &centres,
                  double                       radius);

    /// Whether a disc reaches into one of this rank's cells.
    bool
    touch(std::size_t cell) const;

    /// Whether one disc holds all of it.
    bool
    cover(std::size_t cell) const;

    /// A point of the reference cell, moved onto the rim if it lies in a disc. Gives
    /// nothing if the cell has no such point near it.
    std::optional<Position>
    moved_out(std::size_t cell, Position unit) const;

  private:
    using Point = std::complex<double>;

    /// A cell that a disc reaches into.
    struct TouchedCell
    {
      /// The images of 3 × 3 reference points. Their interpolation is far cheaper than
      /// the mapping.
      std::array<Point, 9> nodes;
      /// Of the discs that reach into it.
      std::vector<Point> centres;
      bool               is_covered = false;

      /// The image of a reference point.
      Point
      at(const Position &unit) const;
    };

    std::map<std::size_t, TouchedCell> cells;
    double                             radius = 0;
  };
} // namespace ledg::internal

#endif
