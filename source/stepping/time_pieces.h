#ifndef ledg_stepping_time_pieces_h
#define ledg_stepping_time_pieces_h

#include "formula/bounds.h"

namespace ledg::internal
{
  struct TimePiece
  {
    double start, end;
    /// It holds a jump or a kink, and is then very short.
    bool rough;
  };

  /// Cuts spans of time into pieces in which a formula is close to a polynomial. A wave
  /// gets pieces of about one radian.
  class TimeCutter
  {
  public:
    /// Any x of the formula ranges over @p space.
    explicit TimeCutter(const Expression &formula, const Bounds::Box &space = {});

    /// Whether the span is one smooth piece, with room to spare.
    bool
    is_tame(double start, double end) const;

    /// It stops short at about @p most pieces.
    std::vector<TimePiece>
    cut(double start, double end, std::size_t most) const;

  private:
    Enclosure
    over(double start, double end) const;

    Bounds      bounds;
    Bounds::Box space;
  };
} // namespace ledg::internal

#endif
