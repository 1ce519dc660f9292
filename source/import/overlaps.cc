#include "import/overlaps.h"

#include "import/box_tree.h"
#include "import/vectors.h"

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <optional>
#include <utility>

namespace ledg::internal
{
  namespace
  {
    using Curve = Sketch::Curve;
    using Piece = Sketch::Piece;

    /// In tolerances. A shorter overlap is a corner drawn too long, which closes as a gap
    /// does.
    constexpr double least_overlap = 500;

    /// That of a point on the piece, if it is on it. A piece turns so little that its
    /// distance from a point near it has one minimum.
    std::optional<double>
    parameter_of(const Position &point, const Piece &piece, const double tolerance)
    {
      const Position chord  = piece.back() - piece.front();
      const auto     square = [&](const double parameter) {
        const Position way = point_on(piece, parameter) - point;
        return dot(way, way);
      };
      double best =
        std::clamp(dot(point - piece.front(), chord) / dot(chord, chord), 0., 1.);
      if (piece.size() > 2 && square(best) > tolerance * tolerance &&
          square(best) < dot(chord, chord))
        best = boost::math::tools::brent_find_minima(square, 0., 1., 30).first;
      return square(best) <= tolerance * tolerance ? std::optional(best) : std::nullopt;
    }

    bool
    lies_on(const Position &point, const Curve &curve, const double tolerance)
    {
      return std::any_of(
        curve.pieces.begin(), curve.pieces.end(), [&](const Piece &piece) {
          return parameter_of(point, piece, tolerance).has_value();
        });
    }

    bool
    lies_on(const Curve &curve, const Curve &other, const double tolerance)
    {
      for (const Piece &piece : curve.pieces)
        for (const double parameter : {0.5, 0., 1.})
          if (!lies_on(point_on(piece, parameter), other, tolerance))
            return false;
      return true;
    }

    /// By de Casteljau's scheme. The @p piece keeps what comes after the parameter.
    Piece
    cut_off(Piece &piece, const double parameter)
    {
      Piece before{piece[0]};
      for (std::size_t n = piece.size() - 1; n > 0; --n)
        {
          for (std::size_t k = 0; k < n; ++k)
            piece[k] = piece[k] + parameter * (piece[k + 1] - piece[k]);
          before.push_back(piece[0]);
        }
      return before;
    }

    /// Adds the parts of a curve between some @p points on it to @p parts.
    void
    add_parts(const Curve                 &curve,
              const std::vector<Position> &points,
              const double                 tolerance,
              std::vector<Curve>          &parts)
    {
      bool       starts_part = true;
      const auto add         = [&](const Piece &piece) {
        if (distance(piece.front(), piece.back()) <= tolerance)
          return;
        if (std::exchange(starts_part, false))
          parts.push_back({{}, curve.groups});
        parts.back().pieces.push_back(piece);
      };
      for (Piece piece : curve.pieces)
        {
          std::set<double> cuts;
          for (const Position &point : points)
            if (const std::optional<double> parameter =
                  parameter_of(point, piece, tolerance))
              cuts.insert(*parameter);
          double done = 0;
          for (const double cut : cuts)
            {
              add(cut_off(piece, (cut - done) / (1 - done)));
              done        = cut;
              starts_part = true;
            }
          add(piece);
        }
    }

    /// Finds the curves near a point.
    class CurveTree
    {
    public:
      explicit CurveTree(const std::vector<Curve> &curves)
      {
        std::vector<BoxTree::Segment> boxes;
        for (std::size_t c = 0; c < curves.size(); ++c)
          for (const Piece &piece : curves[c].pieces)
            {
              const double   chord = distance(piece.front(), piece.back());
              const Position reach{{chord, chord}};
              const Position middle = point_on(piece, 0.5);
              boxes.push_back(piece.size() == 2 ?
                                BoxTree::Segment{{piece[0], piece[1]}} :
                                BoxTree::Segment{{middle - reach, middle + reach}});
              curve_of_box.push_back(c);
            }
        tree.emplace(boxes);
      }

      std::set<std::size_t>
      near(const Position &point, const double tolerance) const
      {
        std::set<std::size_t> found;
        for (const std::size_t box : tree->near({{point, point}}, tolerance))
          found.insert(curve_of_box[box]);
        return found;
      }

    private:
      std::vector<std::size_t> curve_of_box;
      std::optional<BoxTree>   tree;
    };

    /// Cuts each curve where another one ends that runs along it.
    std::vector<Curve>
    cut_at_overlaps(const std::vector<Curve> &curves, const double tolerance)
    {
      const CurveTree                    tree(curves);
      std::vector<std::vector<Position>> cuts(curves.size());
      for (std::size_t c = 0; c < curves.size(); ++c)
        for (const bool at_start : {true, false})
          {
            const Piece &piece =
              at_start ? curves[c].pieces.front() : curves[c].pieces.back();
            const double share = std::min(
              1., least_overlap * tolerance / distance(piece.front(), piece.back()));
            const Position end  = at_start ? piece.front() : piece.back();
            const Position next = point_on(piece, at_start ? share : 1 - share);
            for (const std::size_t other : tree.near(end, tolerance))
              if (other != c && lies_on(next, curves[other], tolerance))
                cuts[other].push_back(end);
          }
      std::vector<Curve> parts;
      for (std::size_t c = 0; c < curves.size(); ++c)
        add_parts(curves[c], cuts[c], tolerance, parts);
      return parts;
    }
  } // namespace

  std::vector<Curve>
  without_overlaps(const std::vector<Curve> &curves, const double tolerance)
  {
    std::vector<Curve> with_length;
    for (const Curve &curve : curves)
      add_parts(curve, {}, tolerance, with_length);
    std::vector<Curve> parts = cut_at_overlaps(with_length, tolerance);

    // The later of two equal curves goes.
    const CurveTree tree(parts);
    for (std::size_t c = parts.size(); c-- > 0;)
      for (const std::size_t o : tree.near(parts[c].pieces[0][0], tolerance))
        if (o != c && lies_on(parts[c], parts[o], tolerance))
          {
            if (lies_on(parts[o], parts[c], tolerance))
              parts[o].groups.merge(parts[c].groups);
            parts[c].pieces.clear();
            break;
          }
    parts.erase(std::remove_if(parts.begin(),
                               parts.end(),
                               [](const Curve &curve) { return curve.pieces.empty(); }),
                parts.end());
    return parts;
  }
} // namespace ledg::internal
