#ifndef ledg_terms_point_supports_h
#define ledg_terms_point_supports_h

#include "bending/bending.h"
#include "terms/point_springs.h"
#include "terms/shape_load.h"

namespace ledg::internal
{
  /// The stiffness of a support at each point, which is far above that of the cells
  /// there.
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
    /// The @p motions are formulas in t. Messages name @p source.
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

    /// The least change of u or v that makes it meet the supports at t = 0. Returns the
    /// largest gap.
    double
    close_gaps(unsigned int f, const Field &values, Field &change);

    /// The given displacements, or their first or second derivatives.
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
