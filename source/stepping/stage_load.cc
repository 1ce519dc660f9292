#include "stepping/stage_load.h"

#include "base/arrays.h"

#include <deal.II/base/polynomial.h>

#include <algorithm>
#include <numeric>

namespace ledg::internal
{
  StageLoad::StageLoad(const Space &space, Loads loads, const Method &method)
    : space(space)
    , loads(std::move(loads))
    , rule(gauss_rule(method.n_load_samples))
    , coefficients(rule.points.size(), std::vector<double>(space.n_unknowns))
    , from_samples(rule.points.size(), rule.points.size())
    , to_stages(method.b.size(), rule.points.size())
  {
    for (unsigned int k = 0; k < coefficients.size(); ++k)
      {
        const dealii::Polynomials::Legendre polynomial(k); // orthonormal on [0, 1]
        for (unsigned int j = 0; j < rule.points.size(); ++j)
          from_samples(k, j) = rule.weights[j] * polynomial.value(rule.points[j]);

        std::vector<double> derivatives(k + 1);
        polynomial.value(0., derivatives);
        std::vector<double> power(method.b.size(), 1.); // Aᵐ 1
        for (const double derivative : derivatives)
          {
            std::vector<double> next(power.size());
            for (unsigned int i = 0; i < power.size(); ++i)
              {
                to_stages(i, k) += derivative * power[i];
                next[i] =
                  std::inner_product(power.begin(), power.end(), method.a[i].begin(), 0.);
              }
            power = next;
          }
      }
  }

  void
  StageLoad::begin_step(const double time, const double step)
  {
    for (std::vector<double> &coefficient : coefficients)
      std::fill(coefficient.begin(), coefficient.end(), 0.);
    std::vector<double> sample;
    for (unsigned int j = 0; j < rule.points.size(); ++j)
      {
        for (const auto &load : loads)
          load->set_time(time + rule.points[j] * step);
        for (const Chunk &chunk : space.chunks)
          {
            sample.assign(chunk.size, 0.);
            for (const auto &load : loads)
              load->add(chunk, 1, sample.data());
            for (unsigned int k = 0; k < coefficients.size(); ++k)
              add_multiple(from_samples(k, j),
                           sample.data(),
                           chunk.size,
                           &coefficients[k][chunk.first]);
          }
      }
    n_used = is_resolved() ? coefficients.size() : n_robust;
  }

  bool
  StageLoad::is_resolved() const
  {
    double low  = 0;
    double high = 0;
    for (std::size_t k = 1; k < coefficients.size(); ++k)
      (k < n_robust ? low : high) +=
        space.product(coefficients[k].data(), coefficients[k].data());
    // The norms' ratio is 0.3 or more for a jump, and 0.1 for 2/3 of a sine's period.
    return std::sqrt(high) <= 0.2 * std::sqrt(low);
  }

  void
  StageLoad::set_time(double /*time*/)
  {}

  void
  StageLoad::add(const Chunk &chunk, const double factor, double *out)
  {
    for (unsigned int k = 0; k < n_used; ++k)
      add_multiple(
        factor * to_stages(stage, k), &coefficients[k][chunk.first], chunk.size, out);
  }

  void
  StageLoad::report_faults() const
  {
    for (const auto &load : loads)
      load->report_faults();
  }
} // namespace ledg::internal
