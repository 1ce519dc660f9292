#ifndef ledg_import_vectors_h
#define ledg_import_vectors_h

#include "base/position.h"

#include <cmath>

namespace ledg::internal
{
  /// The sum of two vectors.
  inline Position
  operator+(const Position &a, const Position &b)
  {
    return {{a[0] + b[0], a[1] + b[1], a[2] + b[2]}};
  }

  /// The difference of two vectors.
  inline Position
  operator-(const Position &a, const Position &b)
  {
    return {{a[0] - b[0], a[1] - b[1], a[2] - b[2]}};
  }

  /// A multiple of a vector.
  inline Position
  operator*(const double factor, const Position &a)
  {
    return {{factor * a[0], factor * a[1], factor * a[2]}};
  }

  /// a · b.
  inline double
  dot(const Position &a, const Position &b)
  {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }

  /// a × b.
  inline Position
  cross(const Position &a, const Position &b)
  {
    return {
      {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}};
  }

  /// |a|.
  inline double
  norm(const Position &a)
  {
    return std::sqrt(dot(a, a));
  }

  /// a / |a|.
  inline Position
  unit(const Position &a)
  {
    return (1 / norm(a)) * a;
  }

  /// The angle between two vectors, from 0 to π.
  inline double
  angle_between(const Position &a, const Position &b)
  {
    return std::atan2(norm(cross(a, b)), dot(a, b));
  }

  /// The distance of a @p point from the nearest one of a segment.
  inline double
  distance_to_segment(const Position &point, const Position &from, const Position &to)
  {
    const Position along = to - from;
    const double   share = dot(point - from, along) / dot(along, along);
    return norm(point - from - std::fmin(std::fmax(share, 0), 1) * along);
  }
} // namespace ledg::internal

#endif
