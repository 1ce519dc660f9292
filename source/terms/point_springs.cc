#include "terms/point_springs.h"

#include "base/arrays.h"
#include "base/collective.h"

namespace ledg::internal
{
  PointSprings::PointSprings(Probes                   points,
                             std::vector<double>      stiffnesses,
                             std::vector<std::string> names)
    : points(std::move(points))
    , stiffnesses(std::move(stiffnesses))
    , names(std::move(names))
  {}

  std::vector<double>
  PointSprings::forces(const Field *u) const
  {
    if (u == nullptr)
      return std::vector<double>(stiffnesses.size());
    std::vector<double> values = points.read(u->begin());
    multiply_by(stiffnesses.data(), values.size(), values.data());
    return values;
  }

  void
  PointSprings::prepare(const Motion &motion)
  {
    prepared_forces = forces(motion.u);
  }

  void
  PointSprings::add(const Chunk &chunk,
                    const double factor,
                    const Motion & /*motion*/,
                    double *out)
  {
    points.spread(prepared_forces, factor, chunk, out);
  }

  void
  PointSprings::add_energy(const Field &u, Energy &energy)
  {
    energy.mounts +=
      dot(forces(&u).data(), points.read(u.begin()).data(), stiffnesses.size()) / 2;
  }

  void
  PointSprings::add_to(MatrixAssembler &matrix, const MatrixFactors &factors) const
  {
    std::vector<double> weights = stiffnesses;
    scale(factors.stiffness, weights.size(), weights.data());
    matrix.add_points(points, weights);
  }

  void
  PointSprings::restrain(RigidMotions &motions) const
  {
    std::vector<std::vector<double>> readings;
    readings.reserve(motions.fields.size());
    for (const std::vector<double> &field : motions.fields)
      readings.push_back(points.read(field.data()));

    // All ranks read all points, so the first alone counts them.
    std::vector<double> matrix(readings.size() * readings.size());
    for (std::size_t p = 0; p < stiffnesses.size() && is_root(points.space.communicator);
         ++p)
      for (std::size_t k = 0; k < matrix.size() && stiffnesses[p] > 0; ++k)
        matrix[k] += readings[k / readings.size()][p] * readings[k % readings.size()][p];
    motions.restrain(std::move(matrix));
  }

  void
  PointSprings::add_reactions(const Motion &motion, NamedForces &reactions) const
  {
    const std::vector<double> resisting = forces(motion.u);
    for (std::size_t p = 0; p < names.size(); ++p)
      reactions[names[p]] -= resisting[p];
  }
} // namespace ledg::internal
