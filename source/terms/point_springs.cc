#include "terms/point_springs.h"

#include "base/arrays.h"
#include "base/collective.h"

namespace ledg::internal
{
  PointSprings::PointSprings(Probes              points,
                             std::vector<double> stiffnesses,
                             std::vector<double> dampings)
    : points(std::move(points))
    , stiffnesses(std::move(stiffnesses))
    , dampings(std::move(dampings))
  {}

  std::vector<double>
  PointSprings::forces(const Motion &motion) const
  {
    std::vector<double> sums(stiffnesses.size());
    for (const auto &[field, factors] :
         {std::pair(motion.u, &stiffnesses), {motion.v, &dampings}})
      if (field != nullptr)
        {
          const std::vector<double> values = points.read(field->begin());
          for (std::size_t p = 0; p < sums.size(); ++p)
            sums[p] += (*factors)[p] * values[p];
        }
    return sums;
  }

  void
  PointSprings::prepare(const Motion &motion)
  {
    prepared = forces(motion);
  }

  void
  PointSprings::add(const Chunk &chunk,
                    const double factor,
                    const Motion & /*motion*/,
                    double *out)
  {
    points.spread(prepared, factor, chunk, out);
  }

  void
  PointSprings::add_energy(const Field &u, Energy &energy)
  {
    energy.mounts +=
      dot(forces({&u}).data(), points.read(u.begin()).data(), stiffnesses.size()) / 2;
  }

  void
  PointSprings::add_to(MatrixAssembler &matrix, const MatrixFactors &shares) const
  {
    std::vector<double> factors(stiffnesses.size());
    add_multiple(shares.stiffness, stiffnesses.data(), factors.size(), factors.data());
    add_multiple(shares.damping, dampings.data(), factors.size(), factors.data());
    matrix.add_points(points, factors);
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
} // namespace ledg::internal
