#include "model/stiff_points.h"

#include "model/support_motions.h"

#include "base/collective.h"
#include "base/text.h"
#include "space/grid.h"

namespace ledg::internal
{
  namespace
  {
    /// Below this share of a support's stiffness, k u has less round-off than the
    /// bending.
    constexpr double stiff_share = 1e-2;

    /// A correction would magnify the residual's own round-off by the root of this, at
    /// most.
    constexpr double largest_condition = 1e4;

    /// In cells: a little less than 1, so that points on successive mesh lines pass. An
    /// edge holds a cell less tightly than a point does, and so may come nearer.
    constexpr double least_gap         = 0.9;
    constexpr double least_gap_to_edge = 0.7;

    /// Of a @p point's periodic images, the one nearest to @p other.
    Position
    image_near(const Space &space, Position point, const Position &other)
    {
      for (unsigned int d = 0; d < space.dim && space.mesh.is_periodic; ++d)
        if (space.mesh.edges.count(2 * d) == 0)
          point[d] = other[d] +
                     std::remainder(point[d] - other[d], space.upper[d] - space.lower[d]);
      return point;
    }
  } // namespace

  StiffPoints::StiffPoints(const Structure &structure)
    : dynamics(structure.dynamics)
  {
    std::vector<Position> positions;
    const auto            add = [&](const PointSprings &springs) {
      const std::vector<double> rigid =
        support_stiffnesses(*dynamics.bending, springs.points);
      for (std::size_t p = 0; p < springs.names.size(); ++p)
        if (springs.stiffnesses[p] > stiff_share * rigid[p])
          {
            positions.push_back(springs.points.points[p]);
            names.push_back(springs.names[p]);
            stiffnesses.push_back(springs.stiffnesses[p]);
          }
    };
    if (structure.point_springs)
      add(*structure.point_springs);
    if (structure.point_supports)
      add(*structure.point_supports->springs);
    if (!positions.empty())
      points.emplace(structure.locate(positions, "Points"));
  }

  std::map<std::string, double>
  StiffPoints::correction(const State &state) const
  {
    if (!points)
      return {};
    Field residual = dynamics.acceleration(0, state);
    dynamics.multiply_by_inertia(residual);
    const std::vector<double> errors =
      nearest_forces(*points, points->read(residual.begin()), largest_condition);
    std::map<std::string, double> forces;
    for (std::size_t p = 0; p < names.size(); ++p)
      forces[names[p]] -= dynamics.equation.density * errors[p];
    return forces;
  }

  double
  StiffPoints::size_of_terms(const Field &u) const
  {
    if (!points)
      return 0;
    double square = 0;
    for (const Probes::Share &share : points->cells())
      {
        const double *values = u.begin() + dynamics.space.chunk_of(share.cell).first;
        for (std::size_t i = 0; i < share.weights.size(); ++i)
          square += std::pow(stiffnesses[share.probe] * share.weights[i] * values[i], 2);
      }
    return std::sqrt(sum_over_ranks(square, dynamics.space.communicator));
  }

  std::optional<std::array<std::size_t, 2>>
  StiffPoints::close_pair() const
  {
    if (!points)
      return std::nullopt;
    const std::size_t n     = names.size();
    double            found = -1;
    dynamics.space.visit([&](const auto &grid) {
      for (const Probes::Share &share : points->cells())
        {
          const auto &cell    = *grid.cells[share.cell];
          const auto  unit_of = [&](const std::size_t p) {
            const Position image =
              image_near(dynamics.space, points->points[p], points->points[share.probe]);
            auto x = cell.center();
            for (unsigned int d = 0; d < dynamics.space.dim; ++d)
              x[d] = image[d];
            return cell.real_to_unit_cell_affine_approximation(x);
          };
          const auto own = unit_of(share.probe);
          for (std::size_t p = 0; p < n; ++p)
            {
              const auto gap      = unit_of(p) - own;
              bool       is_close = p != share.probe;
              for (unsigned int d = 0; d < dynamics.space.dim; ++d)
                is_close &= std::abs(gap[d]) < least_gap;
              if (is_close)
                found = std::max(found, static_cast<double>(share.probe * n + p));
            }
        }
    });
    found = max_over_ranks(found, dynamics.space.communicator);
    if (found < 0)
      return std::nullopt;
    const auto pair = static_cast<std::size_t>(found);
    return {{pair / n, pair % n}};
  }

  void
  StiffPoints::warn_if_crowded(std::vector<std::string> &warnings) const
  {
    const auto warn = [&](const std::size_t p, const std::string &other) {
      warnings.push_back(concat("Points: ",
                                names[p],
                                " is less than a cell away from ",
                                other,
                                ". The cells cannot bend between them, so their "
                                "reactions, and even u, may be far off. "
                                "Use smaller cells there, or leave one out."));
    };
    if (const auto pair = close_pair())
      return warn((*pair)[1], names[(*pair)[0]]);
    const Scheme &scheme = dynamics.bending->scheme;
    for (std::size_t p = 0; points && p < names.size(); ++p)
      if (support_at(scheme, *points, p))
        return warnings.push_back("Points: " + names[p] +
                                  " lies on a supported edge, so that the two share "
                                  "their reaction at random. Leave it out.");
      else if (support_at(scheme, *points, p, least_gap_to_edge))
        return warn(p, "a supported edge");
  }
} // namespace ledg::internal
