#include "import/blended_cell.h"

namespace ledg::internal
{
  namespace
  {
    void
    add(const double factor, const Position &term, Position &sum)
    {
      sum[0] += factor * term[0];
      sum[1] += factor * term[1];
    }

    /// Through values at k / (n + 1), for k from 1 to n.
    Position
    interpolated(const std::vector<Position> &values, const double s)
    {
      const auto n = static_cast<int>(values.size());
      Position   sum{};
      for (int i = 1; i <= n; ++i)
        {
          double weight = 1;
          for (int j = 1; j <= n; ++j)
            weight *= i == j ? 1 : (s * (n + 1) - j) / (i - j);
          add(weight, values[i - 1], sum);
        }
      return sum;
    }

    std::vector<Position>
    bulge_of(const std::vector<Position> &points)
    {
      std::vector<Position> bulge;
      for (std::size_t k = 1; k + 1 < points.size(); ++k)
        {
          const double s =
            static_cast<double>(k) / static_cast<double>(points.size() - 1);
          Position &value = bulge.emplace_back();
          add(1 / (s * (1 - s)), points[k], value);
          add(-1 / s, points.front(), value);
          add(-1 / (1 - s), points.back(), value);
        }
      return bulge;
    }
  } // namespace

  BlendedCell::BlendedCell(const CoarseMesh &mesh, const CoarseMesh::Corners &cell)
  {
    const CoarseMesh::Corners ring = ring_order(cell);
    for (std::size_t i = 0; i < ring.size(); ++i)
      {
        corners.push_back(mesh.vertices[ring[i]]);
        bulges.push_back(
          bulge_of(points_along(mesh, ring[i], ring[(i + 1) % ring.size()])));
      }
  }

  // For a quadrilateral this is Coons's patch, and for a triangle Szabó and Babuška's
  // blending. Both are as smooth as the sides.
  Position
  BlendedCell::at(const Position &local) const
  {
    const double                x = local[0];
    const double                y = local[1];
    const std::size_t           n = corners.size();
    const std::array<double, 4> weights =
      n == 3 ? std::array{1 - x - y, x, y, 0.} :
               std::array{(1 - x) * (1 - y), x * (1 - y), x * y, (1 - x) * y};
    const std::array along{x, y, 1 - x, 1 - y};
    Position         sum{};
    for (std::size_t i = 0; i < n; ++i)
      {
        const double next = weights[(i + 1) % n];
        add(weights[i], corners[i], sum);
        add(n == 3 ? weights[i] * next : weights[i] * along[i],
            interpolated(bulges[i], n == 3 ? (1 + next - weights[i]) / 2 : along[i]),
            sum);
      }
    return sum;
  }
} // namespace ledg::internal
