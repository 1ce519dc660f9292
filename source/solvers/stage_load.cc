#include "solvers/stage_load.h"

#include "base/arrays.h"

#include <algorithm>
#include <numeric>

namespace ledg::internal
{
  namespace
  {
    /// The coefficients of 1, s, s², ... in the polynomial that is 1 at point j, and 0 at
    /// the others.
    std::vector<double>
    lagrange_coefficients(const std::vector<double> &points, const std::size_t j)
    {
      std::vector<double> coefficients(points.size());
      coefficients[0] = 1;
      for (std::size_t other = 0; other < points.size(); ++other)
        for (std::size_t k = points.size(); other != j && k-- > 0;)
          coefficients[k] =
            ((k > 0 ? coefficients[k - 1] : 0) - points[other] * coefficients[k]) /
            (points[j] - points[other]);
      return coefficients;
    }
  } // namespace

  StageLoad::StageLoad(const Space          &space,
                       std::shared_ptr<Load> load,
                       const Method         &method)
    : space(space)
    , load(std::move(load))
    , points(gauss_rule(method.n_load_samples).points)
    , samples(points.size(), std::vector<double>(space.n_unknowns))
    , weights(method.b.size(), points.size())
  {
    std::vector<double> power(method.b.size(), 1.); // k! Aᵏ 1
    for (unsigned int k = 0; k < points.size(); ++k)
      {
        std::vector<double> next(power.size());
        for (unsigned int i = 0; i < power.size(); ++i)
          {
            for (unsigned int j = 0; j < points.size(); ++j)
              weights(i, j) += lagrange_coefficients(points, j)[k] * power[i];
            next[i] = (k + 1) * std::inner_product(
                                  power.begin(), power.end(), method.a[i].begin(), 0.);
          }
        power = next;
      }
  }

  void
  StageLoad::begin_step(const double time, const double step)
  {
    for (std::size_t j = 0; j < points.size(); ++j)
      {
        std::fill(samples[j].begin(), samples[j].end(), 0.);
        load->set_time(time + points[j] * step);
        for (const Chunk &chunk : space.chunks)
          load->add(chunk, 1, &samples[j][chunk.first]);
      }
  }

  void
  StageLoad::set_time(double /*time*/)
  {}

  void
  StageLoad::add(const Chunk &chunk, const double factor, double *out)
  {
    for (unsigned int j = 0; j < points.size(); ++j)
      add_multiple(factor * weights(stage, j), &samples[j][chunk.first], chunk.size, out);
  }

  void
  StageLoad::report_faults() const
  {
    load->report_faults();
  }
} // namespace ledg::internal
