#include "import/overlaps.h"

#include "import/box_tree.h"
#include "import/vectors.h"

#include <boost/math/tools/minima.hpp>

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    using Curve = Sketch::Curve;
    using Piece = Sketch::Piece;

    /// A piece turns so little that its distance from a point near it has one minimum.
    bool
    lies_on(const Position &point, const Piece &piece, const double tolerance)
    {
      const double off_chord = distance_to_segment(point, piece.front(), piece.back());
      if (piece.size() == 2 || off_chord > distance(piece.front(), piece.back()) / 2)
        return off_chord <= tolerance;
      const auto square = [&](const double parameter) {
        const Position way = point_on(piece, parameter) - point;
        return dot(way, way);
      };
      return std::min({boost::math::tools::brent_find_minima(square, 0., 1., 30).second,
                       square(0),
                       square(1)}) <= tolerance * tolerance;
    }

    bool
    lies_on(const Curve &curve, const Curve &other, const double tolerance)
    {
      for (const Piece &piece : curve.pieces)
        for (const double parameter : {0.5, 0., 1.})
          if (std::none_of(
                other.pieces.begin(), other.pieces.end(), [&](const Piece &of_other) {
                  return lies_on(point_on(piece, parameter), of_other, tolerance);
                }))
            return false;
      return true;
    }

    bool
    is_line(const Curve &curve)
    {
      return curve.pieces.size() == 1 && curve.pieces[0].size() == 2;
    }

    /// If each of two lines has an end on the other, the first gives up what they share.
    void
    cut_back(Piece &line, const Piece &other, const double tolerance)
    {
      for (Position &end : line)
        for (const Position &to : other)
          if (distance(end, to) > tolerance && lies_on(end, other, tolerance) &&
              lies_on(to, line, tolerance))
            {
              end = to;
              return;
            }
    }
  } // namespace

  std::vector<Curve>
  without_overlaps(const std::vector<Curve> &curves, const double tolerance)
  {
    std::vector<Curve>            kept;
    std::vector<BoxTree::Segment> boxes;
    std::vector<std::size_t>      curve_of_box;
    for (const auto &[pieces, groups] : curves)
      {
        kept.push_back({{}, groups});
        for (const Piece &piece : pieces)
          if (const double chord = distance(piece.front(), piece.back());
              chord > tolerance)
            {
              kept.back().pieces.push_back(piece);
              const Position middle = 0.5 * (piece.front() + piece.back());
              const Position reach{{chord, chord}};
              boxes.push_back(piece.size() == 2 ?
                                BoxTree::Segment{{piece[0], piece[1]}} :
                                BoxTree::Segment{{middle - reach, middle + reach}});
              curve_of_box.push_back(kept.size() - 1);
            }
      }

    // The later of two equal curves goes.
    const BoxTree tree(boxes);
    for (std::size_t c = kept.size(); c-- > 0;)
      {
        Curve                &curve = kept[c];
        std::set<std::size_t> others;
        for (const Piece &piece : curve.pieces)
          for (const Position &end : {piece.front(), piece.back()})
            for (const std::size_t box : tree.near({{end, end}}, tolerance))
              others.insert(curve_of_box[box]);
        others.erase(c);
        for (const std::size_t o : others)
          if (Curve &other = kept[o];
              !curve.pieces.empty() && lies_on(curve, other, tolerance))
            {
              other.groups.merge(curve.groups);
              curve.pieces.clear();
            }
          else if (is_line(curve) && is_line(other) && !lies_on(other, curve, tolerance))
            cut_back(curve.pieces[0], other.pieces[0], tolerance);
      }
    kept.erase(std::remove_if(kept.begin(),
                              kept.end(),
                              [](const Curve &curve) { return curve.pieces.empty(); }),
               kept.end());
    return kept;
  }
} // namespace ledg::internal
