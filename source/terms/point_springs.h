#ifndef ledg_terms_point_springs_h
#define ledg_terms_point_springs_h

#include "terms/term.h"

namespace ledg::internal
{
  /// Springs at points, with the energy ½ Σ k u².
  class PointSprings : public LinearTerm
  {
  public:
    /// There is one stiffness for each point, and one name for its reaction.
    PointSprings(Probes                   points,
                 std::vector<double>      stiffnesses,
                 std::vector<std::string> names);

    void
    prepare(const Motion &motion) override;

    void
    add(const Chunk &chunk, double factor, const Motion &motion, double *out) override;

    void
    add_energy(const Field &u, Energy &energy) override;

    void
    add_to(MatrixAssembler &matrix, const MatrixFactors &factors) const override;

    void
    restrain(RigidMotions &motions) const override;

    void
    add_reactions(const Motion &motion, NamedForces &reactions) const override;

    const Probes                   points;
    const std::vector<double>      stiffnesses;
    const std::vector<std::string> names;

  private:
    /// k u at each point. Null stands for u = 0.
    std::vector<double>
    forces(const Field *u) const;

    std::vector<double> prepared_forces;
  };
} // namespace ledg::internal

#endif
