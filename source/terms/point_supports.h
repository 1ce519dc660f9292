#ifndef ledg_terms_point_supports_h
#define ledg_terms_point_supports_h

#include "bending/bending.h"
#include "terms/point_springs.h"
#include "terms/shape_load.h"

namespace ledg::internal
{
  /// The stiffness of a support at each point: 100 (q + 1)² times that of a cell's face
  /// there, so that it gives way by far less than the mesh's own error.
  std::vector<double>
  support_stiffnesses(const Bending &bending, const Probes &points);

  /// The forces at the @p points that come nearest to a field of which they read these @p
  /// values. Points so near each other that the condition number would exceed @p
  /// condition count as one.
  std::vector<double>
  nearest_forces(const Probes &points, std::vector<double> values, double condition);

  /// Points at which u is given. Each is a spring that is far stiffer than its cell. In
  /// time, it also has a mass, which keeps its own vibration within the reach of explicit
  /// steps. As a load, it makes both follow the given motion.
  class PointSupports : public ShapeLoad
  {
  public:
    /// Supports with these @p motions, which are formulas in t. They have a mass only @p
    /// in_time. Messages name @p source.
    PointSupports(const Bending                 &bending,
                  const Probes                  &points,
                  std::vector<std::string>       names,
                  const std::vector<Expression> &motions,
                  const Formula                 &source,
                  bool                           in_time,
                  double                         stiffness_damping);

    bool
    moves_supports() const override;

    void
    correct_energy(double time, const State &state, Energy &energy) override;

    /// Adds to @p change the least that makes the field @p f, which is u or v, meet the
    /// supports at t = 0. Returns the largest gap.
    double
    close_gaps(unsigned int f, const Field &values, Field &change);

    /// The given displacements at a @p time, or their first or second derivatives.
    std::vector<double>
    given(unsigned int derivative, double time);

    std::shared_ptr<PointSprings> springs;
    std::vector<double>           masses;

  private:
    const Space         &space;
    std::vector<Program> motion;
  };
} // namespace ledg::internal

#endif
