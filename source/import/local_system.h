#ifndef ledg_import_local_system_h
#define ledg_import_local_system_h

#include "import/vectors.h"

#include <optional>

namespace ledg::internal
{
  /// Cartesian axes somewhere in a deck's global system.
  struct LocalSystem
  {
    /// The global position of a @p local one.
    Position
    operator()(const Position &local) const
    {
      return origin + local[0] * axes[0] + local[1] * axes[1] + local[2] * axes[2];
    }

    /// The axes with z along @p z, and x in the plane of that and @p towards_x. There is
    /// none if they span no plane.
    static std::optional<LocalSystem>
    along(const Position &origin, const Position &z, const Position &towards_x)
    {
      const Position y = cross(z, towards_x);
      if (!(norm(y) > 1e-12 * norm(z) * norm(towards_x)))
        return std::nullopt;
      return LocalSystem{origin, {{unit(cross(y, z)), unit(y), unit(z)}}};
    }

    Position                origin{};
    std::array<Position, 3> axes{{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
  };

  inline constexpr double degree = M_PI / 180;

  /// The point with r, θ in degrees, and z.
  inline Position
  from_cylindrical(const Position &p)
  {
    return {{p[0] * std::cos(p[1] * degree), p[0] * std::sin(p[1] * degree), p[2]}};
  }

  /// The point with r, the longitude and the latitude, in degrees.
  inline Position
  from_spherical(const Position &p)
  {
    return from_cylindrical(
      {{p[0] * std::cos(p[2] * degree), p[1], p[0] * std::sin(p[2] * degree)}});
  }
} // namespace ledg::internal

#endif
