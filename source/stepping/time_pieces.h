#ifndef ledg_stepping_time_pieces_h
#define ledg_stepping_time_pieces_h

#include "formula/bounds.h"
#include "space/space.h"
#include "terms/load.h"

namespace ledg::internal
{
  /// A span of time in which a formula is smooth, or which holds its break.
  struct TimePiece
  {
    double start, end;
    /// Whether it holds a jump or a kink, and is then very short.
    bool has_break;
  };

  /// Cuts spans of time into pieces in which a formula is close to a polynomial. A wave
  /// gets pieces of about one radian.
  class TimeCutter
  {
  public:
    /// What a whole run may be cut into.
    static constexpr std::size_t most_pieces = 100000;

    /// Takes a @p formula in t. Any x in it ranges over @p space.
    explicit TimeCutter(const Expression &formula, const Bounds::Box &space = {});

    /// Whether the span is one smooth piece, with room to spare.
    bool
    is_nearly_polynomial(double start, double end) const;

    /// The pieces of a span. It stops short at about @p most.
    std::vector<TimePiece>
    cut(double start, double end, std::size_t most) const;

  private:
    /// What is known of the formula in a span.
    Enclosure
    over(double start, double end) const;

    Bounds      bounds;
    Bounds::Box space;
  };

  /// Cuts the spans of time in which a load that moves comes onto the mesh or leaves it,
  /// so that a passage between two steps is not missed.
  class PassageCutter
  {
  public:
    /// Takes one of the Load::movements().
    PassageCutter(const Expression &movement, const Space &space);

    /// Whether it is 0 all over the mesh between these times.
    bool
    vanishes(double start, double end) const;

    /// Times within the span: the ends of the passages, and about one for each cell on
    /// the way. There are none if it acts at both ends of the span, or not at all.
    std::vector<double>
    cuts(double start, double end) const;

  private:
    /// Adds those in a part of the span, which is halved this many times more.
    void
    add_passages(double                 start,
                 double                 end,
                 unsigned int           depth,
                 std::vector<Interval> &passages) const;

    Bounds       bounds;
    Bounds::Box  box;
    unsigned int cells_across;
  };

  /// The cutters of some loads.
  struct LoadCutters
  {
    /// Adds the cutters of one more @p load.
    void
    add(const Load &load, const Space &space);

    std::vector<TimeCutter>    formulas;
    std::vector<PassageCutter> passages;
  };
} // namespace ledg::internal

#endif
