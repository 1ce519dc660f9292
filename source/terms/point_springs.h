#ifndef ledg_terms_point_springs_h
#define ledg_terms_point_springs_h

#include "terms/term.h"

namespace ledg::internal
{
  /// Springs and dampers at points.
  class PointSprings : public LinearTerm
  {
  public:
    PointSprings(Probes              points,
                 std::vector<double> stiffnesses,
                 std::vector<double> dampings);

    /// With which they resist the motion.
    std::vector<double>
    forces(const Motion &motion) const;

    void
    prepare(const Motion &motion) override;

    void
    add(const Chunk &chunk, double factor, const Motion &motion, double *out) override;

    void
    add_energy(const Field &u, Energy &energy) override;

    void
    add_to(MatrixAssembler &matrix, const MatrixFactors &shares) const override;

    void
    restrain(RigidMotions &motions) const override;

    const Probes              points;
    const std::vector<double> stiffnesses, dampings;

  private:
    std::vector<double> prepared;
  };
} // namespace ledg::internal

#endif
