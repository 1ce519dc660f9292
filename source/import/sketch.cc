#include "import/sketch.h"

#include "base/text.h"
#include "import/axes.h"
#include "import/box_tree.h"
#include "import/overlaps.h"
#include "import/vectors.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <tuple>

namespace ledg::internal
{
  namespace
  {
    using Curve = Sketch::Curve;
    using Piece = Sketch::Piece;

    /// As shares of the drawing's size: what counts as one point, and the widest gap that
    /// is closed. The latter is 0.1 mm in 10 cm, which no cutter leaves open.
    constexpr double same_place = 1e-6;
    constexpr double widest_gap = 1e-3;

    /// The ends of the curve c are 2 c and 2 c + 1.
    const Position &
    end_point(const std::vector<Curve> &curves, const std::size_t end)
    {
      const std::vector<Piece> &pieces = curves[end / 2].pieces;
      return end % 2 == 0 ? pieces.front().front() : pieces.back().back();
    }

    std::size_t
    other_end(const std::size_t end)
    {
      return end % 2 == 0 ? end + 1 : end - 1;
    }

    double
    length_of(const Curve &curve)
    {
      double length = 0;
      for (const Piece &piece : curve.pieces)
        length += distance(piece.front(), piece.back());
      return length;
    }

    void
    reverse(Curve &curve)
    {
      std::reverse(curve.pieces.begin(), curve.pieces.end());
      for (Piece &piece : curve.pieces)
        std::reverse(piece.begin(), piece.end());
    }

    BoxTree
    tree_of_ends(const std::vector<Curve> &curves)
    {
      std::vector<BoxTree::Segment> ends;
      ends.reserve(2 * curves.size());
      for (std::size_t end = 0; end < 2 * curves.size(); ++end)
        ends.push_back({{end_point(curves, end), end_point(curves, end)}});
      return BoxTree(ends);
    }

    constexpr std::size_t open = -1;

    /// For each end, the one that it meets. The closest pairs come first.
    std::vector<std::size_t>
    pair_ends(const std::vector<Curve> &curves, const double size)
    {
      const BoxTree            tree = tree_of_ends(curves);
      std::vector<std::size_t> partner(2 * curves.size(), open);
      for (const double reach : {same_place * size, widest_gap * size})
        {
          std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
          for (std::size_t a = 0; a < partner.size(); ++a)
            if (const Position &point = end_point(curves, a); partner[a] == open)
              for (const std::size_t b : tree.near({{point, point}}, reach))
                if (const double gap = distance(point, end_point(curves, b));
                    b > a && partner[b] == open && gap <= reach &&
                    (a / 2 != b / 2 || 3 * gap < length_of(curves[a / 2])))
                  pairs.emplace_back(gap, a, b);
          std::sort(pairs.begin(), pairs.end());
          for (const auto &[gap, a, b] : pairs)
            if (partner[a] == open && partner[b] == open)
              {
                partner[a] = b;
                partner[b] = a;
              }
        }
      return partner;
    }

    /// Names the first open end, and the nearest other one that is not of the same curve.
    void
    require_closed(const std::vector<Curve>       &curves,
                   const std::vector<std::size_t> &partner,
                   const Sketch                   &sketch)
    {
      std::vector<std::size_t> ends;
      for (std::size_t end = 0; end < partner.size(); ++end)
        if (partner[end] == open)
          ends.push_back(end);
      if (ends.empty())
        return;

      const Position &from    = end_point(curves, ends[0]);
      const auto      nearest = std::min_element(
        ends.begin() + 1, ends.end(), [&](const std::size_t a, const std::size_t b) {
          return distance(from, end_point(curves, a)) <
                 distance(from, end_point(curves, b));
        });
      const Position &to = end_point(curves, *nearest);
      std::string     layer;
      for (const int group : curves[ends[0] / 2].groups)
        if (sketch.group_names.count(group) > 0)
          layer = " on the layer '" + sketch.group_names.at(group) + "'";
      const Curve &curve = curves[ends[0] / 2];
      const bool   is_stray =
        *nearest / 2 == ends[0] / 2 && distance(from, to) > length_of(curve) / 2;
      throw InputError(
        concat("its outline does not close: ",
               is_stray ? concat("a curve", layer, " leads nowhere") :
                          concat("there is a gap of ", distance(from, to), layer),
               ", from ",
               position_text(from, 2),
               " to ",
               position_text(to, 2),
               '.',
               ends.size() > 2 ? concat(" In all, ", ends.size(), " ends are open.") : "",
               " Close the outline, and turn off the layers of what is no part of it."));
    }

    /// Moves the last point of a piece, and the others in proportion.
    void
    move_end(Piece &piece, const Position &to)
    {
      const Position shift = to - piece.back();
      for (std::size_t k = 1; k < piece.size(); ++k)
        piece[k] =
          piece[k] +
          (static_cast<double>(k) / static_cast<double>(piece.size() - 1)) * shift;
      piece.back() = to;
    }

    /// Where two lines cross, if that is near their ends: a corner drawn too short or too
    /// long.
    Position
    meeting_point(const Piece &before, const Piece &after)
    {
      if (before.size() > 2 || after.size() > 2)
        return before.size() >= after.size() ? before.back() : after.front();
      const Position gap   = after[0] - before[1];
      const Position along = before[1] - before[0];
      const Position other = after[1] - after[0];
      const Position crossing =
        before[1] + (cross(gap, other)[2] / cross(along, other)[2]) * along;
      const double reach = std::min({2 * norm(gap), norm(along) / 2, norm(other) / 2});
      return distance(crossing, before[1]) <= reach &&
                 distance(crossing, after[0]) <= reach ?
               crossing :
               before[1] + 0.5 * gap;
    }

    void
    close_gaps(Loop &loop, Loops &result)
    {
      std::vector<Piece *> pieces;
      for (Curve &curve : loop)
        for (Piece &piece : curve.pieces)
          pieces.push_back(&piece);
      for (std::size_t i = 0; i < pieces.size(); ++i)
        {
          Piece         &before = *pieces[i];
          Piece         &after  = *pieces[(i + 1) % pieces.size()];
          const double   gap    = distance(before.back(), after.front());
          const Position joint  = meeting_point(before, after);
          if (gap > result.gap)
            std::tie(result.gap, result.place_of_gap) = std::pair(gap, joint);
          move_end(before, joint);
          std::reverse(after.begin(), after.end());
          move_end(after, joint);
          std::reverse(after.begin(), after.end());
        }
    }
  } // namespace

  Position
  point_on(Piece piece, const double parameter)
  {
    for (; piece.size() > 1; piece.pop_back())
      for (std::size_t k = 0; k + 1 < piece.size(); ++k)
        piece[k] = piece[k] + parameter * (piece[k + 1] - piece[k]);
    return piece[0];
  }

  Loops
  close_loops(const Sketch &sketch)
  {
    std::vector<Position> points;
    for (const Curve &curve : sketch.curves)
      for (const Piece &piece : curve.pieces)
        points.insert(points.end(), {piece.front(), piece.back()});
    const double             size   = extent_of(points);
    const std::vector<Curve> curves = without_overlaps(sketch.curves, same_place * size);
    const std::vector<std::size_t> partner = pair_ends(curves, size);
    require_closed(curves, partner, sketch);

    Loops             result;
    std::vector<bool> is_taken(curves.size());
    for (std::size_t first = 0; first < curves.size(); ++first)
      if (!is_taken[first])
        {
          Loop &loop = result.loops.emplace_back();
          for (std::size_t start = 2 * first; !is_taken[start / 2];
               start             = partner[other_end(start)])
            {
                          is_taken[start / 2] = true;
                          loop.push_back(curves[start / 2]);
                          if (start % 2 == 1)
                reverse(loop.back());
            }
          close_gaps(loop, result);
        }
    if (result.gap <= same_place * size)
      result.gap = 0;
    return result;
  }
} // namespace ledg::internal
