#include "terms/point_supports.h"

#include "base/arrays.h"
#include "bending/cell_stiffness.h"
#include "formula/calculus.h"
#include "space/small_matrices.h"
#include "terms/point_forces.h"

namespace ledg::internal
{
  namespace
  {
    /// The size of the cells at each point, and their D over the typical one.
    Probes::Arrays
    cells_at(const Bending &bending, const Probes &points)
    {
      const Space  &space  = bending.space;
      const Scheme &scheme = bending.scheme;
      return points.read(2, [&](const Chunk &cell) {
        const double volume = std::reduce(space.mass(cell), space.mass(cell) + cell.size);
        return Probes::Arrays{
          std::vector(cell.size, std::pow(volume, 1. / space.dim)),
          std::vector(cell.size, relative_stiffness(scheme, cell.first_cell))};
      });
    }
  } // namespace

  std::vector<double>
  support_stiffnesses(const Bending &bending, const Probes &points)
  {
    const Space         &space = bending.space;
    const Probes::Arrays cells = cells_at(bending, points);
    std::vector<double>  stiffnesses;
    stiffnesses.reserve(points.points.size());
    for (std::size_t p = 0; p < points.points.size(); ++p)
      stiffnesses.push_back(
        100 * std::pow(space.degree + 1, 2) * std::pow(cells[0][p], space.dim - 1) *
        cell_stiffness(bending.scheme, space.degree, cells[0][p], cells[1][p]));
    return stiffnesses;
  }

  std::vector<double>
  nearest_forces(const Probes &points, std::vector<double> values, const double condition)
  {
    // With a unit diagonal, small cells weigh no more than large ones.
    const std::size_t   n          = values.size();
    std::vector<double> influences = points.influences();
    std::vector<double> scales(n);
    for (std::size_t p = 0; p < n; ++p)
      scales[p] = 1 / std::sqrt(influences[p * n + p]);
    for (std::size_t i = 0; i < n * n; ++i)
      influences[i] *= scales[i / n] * scales[i % n];

    multiply_by(scales.data(), n, values.data());
    values = times(matrix_function(influences,
                                   [&](const double value) {
                                     return value * condition > 1 ? 1 / value : 0;
                                   }),
                   values);
    multiply_by(scales.data(), n, values.data());
    return values;
  }

  PointSupports::PointSupports(const Bending                 &bending,
                               const Probes                  &points,
                               std::vector<std::string>       names,
                               const std::vector<Expression> &motions,
                               const Formula                 &source,
                               const bool                     in_time,
                               const double                   stiffness_damping)
    : ShapeLoad(bending.space, source)
    , space(bending.space)
  {
    const Probes::Arrays      cells       = cells_at(bending, points);
    const std::vector<double> stiffnesses = support_stiffnesses(bending, points);
    std::array<std::vector<Expression>, 3> derivatives{motions};
    std::vector<Expression>                forces;
    for (std::size_t p = 0; p < motions.size(); ++p)
      {
        const double h = cells[0][p];
        const double k = stiffnesses[p];
        // About the frequency² of the cell's fastest vibration.
        const double omega_squared =
          std::pow(space.degree + 1, 4) / h *
          cell_stiffness(bending.scheme, space.degree, h, std::min(cells[1][p], 1.)) *
          bending.scheme.specific_rigidity / bending.scheme.rigidity;
        masses.push_back(in_time ? k / omega_squared : 0);
        for (const unsigned int order : {1, 2})
          derivatives[order].push_back(
            derivative(derivatives[order - 1][p], variables::t));
        forces.push_back(k * (motions[p] + stiffness_damping * derivatives[1][p]) +
                         masses[p] * derivatives[2][p]);
      }
    springs = std::make_shared<PointSprings>(points, stiffnesses, std::move(names));
    for (const std::vector<Expression> &formulas : derivatives)
      motion.emplace_back(formulas);
    add_shapes_of_forces(points, forces, *this);
  }

  bool
  PointSupports::moves_supports() const
  {
    return true;
  }

  std::vector<double>
  PointSupports::given(const unsigned int derivative, const double time)
  {
    motion[derivative].set_time(time);
    return motion[derivative].at({});
  }

  void
  PointSupports::correct_energy(const double time, const State &state, Energy &energy)
  {
    // ½ k (u - g)² less ½ k u², for the given g; and the same for the masses.
    const auto correct =
      [&](const unsigned int f, const std::vector<double> &weights, double &part) {
        const std::vector<double> ends   = given(f, time);
        const std::vector<double> values = springs->points.read(state.block(f).begin());
        for (std::size_t p = 0; p < ends.size(); ++p)
          part += weights[p] * ends[p] * (ends[p] / 2 - values[p]);
      };
    correct(field::u, springs->stiffnesses, energy.mounts);
    correct(field::v, masses, energy.kinetic);
  }

  double
  PointSupports::close_gaps(const unsigned int f, const Field &values, Field &change)
  {
    std::vector<double> gaps = given(f, 0);
    add_multiple(
      -1, springs->points.read(values.begin()).data(), gaps.size(), gaps.data());

    // Only supports that coincide to round-off count as one.
    constexpr double largest_condition = 1e13;
    springs->points.spread(nearest_forces(springs->points, gaps, largest_condition),
                           1,
                           space.whole(),
                           change.begin());
    const auto [lowest, highest] = std::minmax_element(gaps.begin(), gaps.end());
    return std::max(-*lowest, *highest);
  }

} // namespace ledg::internal
