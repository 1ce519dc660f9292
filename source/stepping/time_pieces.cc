#include "stepping/time_pieces.h"

#include "formula/separation.h"
#include "space/bounding_box.h"

#include <algorithm>
#include <cmath>
#include <queue>

namespace ledg::internal
{
  namespace
  {
    /// A polynomial through so many points must come within this share of a formula's
    /// peak.
    constexpr unsigned int polynomial_points    = 6;
    constexpr double       polynomial_tolerance = 1e-6;
  } // namespace

  TimeCutter::TimeCutter(const Expression &formula, const Bounds::Box &space)
    : bounds(formula, polynomial_points)
    , space(space)
  {}

  Enclosure
  TimeCutter::over(const double start, const double end) const
  {
    Bounds::Box box   = space;
    box[variables::t] = {start, end};
    return bounds.over(box);
  }

  bool
  TimeCutter::is_nearly_polynomial(const double start, const double end) const
  {
    const Enclosure found = over(start, end);
    return !found.has_break && std::isfinite(found.interpolation_error) &&
           found.interpolation_error <= polynomial_tolerance * found.range.magnitude();
  }

  std::vector<TimePiece>
  TimeCutter::cut(const double start, const double end, const std::size_t most) const
  {
    // The piece with the largest integral of its error is halved first.
    struct Open : TimePiece
    {
      double interpolation_error;

      bool
      operator<(const Open &other) const
      {
        return std::min(interpolation_error, 1e200) * (end - start) <
               std::min(other.interpolation_error, 1e200) * (other.end - other.start);
      }
    };

    // The largest value seen. It grows as narrow peaks come to light.
    double     peak  = 0;
    const auto judge = [&](const double from, const double to) {
      const double inside = from + 0.41 * (to - from);
      if (const double value = over(inside, inside).range.magnitude();
          std::isfinite(value))
        peak = std::max(peak, value);
      const Enclosure found = over(from, to);
      return Open{
        {from, to, found.has_break || !std::isfinite(found.interpolation_error)},
        found.interpolation_error};
    };

    const double              shortest = std::max(1e-12 * (end - start), 1e-15 * end);
    std::vector<Open>         done;
    std::priority_queue<Open> open;
    for (open.push(judge(start, end)); !open.empty();)
      {
        const Open piece = open.top();
        open.pop();
        if (piece.interpolation_error <= polynomial_tolerance * peak ||
            piece.end - piece.start <= shortest || done.size() + open.size() >= most)
          done.push_back(piece);
        else
          {
            const double middle = (piece.start + piece.end) / 2;
            open.push(judge(piece.start, middle));
            open.push(judge(middle, piece.end));
          }
      }

    // Bisection leaves a trail of ever shorter pieces on both sides of a jump.
    std::sort(done.begin(), done.end(), [](const Open &a, const Open &b) {
      return a.start < b.start;
    });
    std::vector<TimePiece> pieces;
    const auto             can_join = [&](const TimePiece &last, const TimePiece &piece) {
      if (last.has_break != piece.has_break)
        return false;
      if (piece.has_break)
        return piece.end - last.start <= 8 * shortest;
      return over(last.start, piece.end).interpolation_error <=
             polynomial_tolerance * peak;
    };
    for (const Open &piece : done)
      if (!pieces.empty() && can_join(pieces.back(), piece))
        pieces.back().end = piece.end;
      else
        pieces.push_back(static_cast<const TimePiece &>(piece));
    return pieces;
  }

  PassageCutter::PassageCutter(const Expression &movement, const Space &space)
    : bounds(movement, 1)
    , box(bounding_box(space))
    , cells_across(
        static_cast<unsigned int>(std::ceil(space.diameter / space.mean_cell_size())))
  {}

  bool
  PassageCutter::vanishes(const double start, const double end) const
  {
    Bounds::Box during   = box;
    during[variables::t] = {start, end};
    return bounds.over(during).range.magnitude() == 0;
  }

  std::vector<double>
  PassageCutter::cuts(const double start, const double end) const
  {
    if (vanishes(start, end) || !(vanishes(start, start) || vanishes(end, end)))
      return {};

    std::vector<Interval>  passages;
    constexpr unsigned int most_halvings = 30;
    add_passages(start, end, most_halvings, passages);
    std::vector<double> times;
    for (const Interval &passage : passages)
      for (unsigned int k = 0; k <= cells_across; ++k)
        times.push_back(std::min(passage.low + passage.width() * k / cells_across, end));
    return times;
  }

  void
  PassageCutter::add_passages(const double           start,
                              const double           end,
                              const unsigned int     depth,
                              std::vector<Interval> &passages) const
  {
    if (vanishes(start, end))
      return;

    // Interval arithmetic may never prove a zero, so the search stops once that shows.
    constexpr double longest_unproven = 64;
    const bool       acts_at_ends     = !vanishes(start, start) && !vanishes(end, end);
    const bool       drags_on = !passages.empty() && passages.back().high == start &&
                          passages.back().width() > (end - start) / longest_unproven &&
                          vanishes(start, start) && vanishes(end, end);
    if (depth > 0 && !acts_at_ends && !drags_on)
      {
        add_passages(start, (start + end) / 2, depth - 1, passages);
        add_passages((start + end) / 2, end, depth - 1, passages);
      }
    else if (!passages.empty() && passages.back().high == start)
      passages.back().high = end;
    else
      passages.push_back({start, end});
  }

  void
  LoadCutters::add(const Load &load, const Space &space)
  {
    for (const Load::Part &part : load.parts())
      if (part.amplitude.depends_on_time())
        formulas.emplace_back(part.amplitude);
    for (const Expression &movement : load.movements())
      {
        passages.emplace_back(movement, space);
        for (const Expression &part : parts_in_time(movement))
          formulas.emplace_back(part);
      }
  }
} // namespace ledg::internal
