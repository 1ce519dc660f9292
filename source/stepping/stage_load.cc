#include "stepping/stage_load.h"

#include "base/arrays.h"
#include "formula/separation.h"

#include <deal.II/base/polynomial.h>

#include <algorithm>
#include <functional>
#include <numeric>

namespace ledg::internal
{
  StageLoad::StageLoad(const Space &space, Loads loads, const Method &method)
    : space(space)
    , loads(std::move(loads))
    , rule(gauss_rule(6))
    , n_robust(method.n_load_moments())
    , always(method.has_stiff_loads)
    , moments(always ? rule.points.size() : n_robust)
    , to_stages(method.b.size(), moments.size())
    , is_midpoint(!method.is_explicit() && method.c == std::vector{0.5})
    , shares(method.c.size(), 1.)
  {
    if (is_midpoint)
      {
        const auto first =
          std::stable_partition(this->loads.begin(),
                                this->loads.end(),
                                std::not_fn(std::mem_fn(&Load::moves_supports)));
        supports.assign(first, this->loads.end());
        this->loads.erase(first, this->loads.end());
      }
    else if (!method.is_explicit() && method.a.back() == method.b)
      {
        std::copy_if(this->loads.begin(),
                     this->loads.end(),
                     std::back_inserter(supports),
                     std::mem_fn(&Load::moves_supports));
        // It ends at 1, and its mean is 0: with stiffness damping, the plate follows the
        // load's integral.
        for (std::size_t i = 0; i < shares.size(); ++i)
          shares[i] = method.c[i] * (3 * method.c[i] - 2);
      }

    for (const auto &load : this->loads)
      {
        for (const Part &part : load->parts())
          if (part.amplitude.depends_on_time())
            cutters.emplace_back(part.amplitude);
        for (const Expression &movement : load->movements())
          {
            passages.emplace_back(movement, space);
            for (const Expression &part : parts_in_time(movement))
              cutters.emplace_back(part);
          }
      }

    for (unsigned int k = 0; k < moments.size(); ++k)
      {
        std::vector<double> derivatives(k + 1);
        dealii::Polynomials::Legendre(k).value(0., derivatives); // orthonormal on [0, 1]
        std::vector<double> power(method.b.size(), 1.);          // Aᵐ 1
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

  bool
  StageLoad::is_needed() const
  {
    return !passages.empty() || !cutters.empty() || (is_midpoint && !supports.empty());
  }

  void
  StageLoad::begin_step(const double time, const double step)
  {
    of_supports.assign(supports.empty() ? 0 : space.n_unknowns, 0.);
    if (is_midpoint)
      for (const double instant : {time, time + step})
        add_supports(instant, 0.5);

    // A jump at the step's very end must not reach the last stage through round-off.
    const double        end = (time + step) * (1 + 1e-15);
    std::vector<double> cuts;
    bool                smooth = true;
    for (const TimeCutter &cutter : cutters)
      if (!cutter.is_tame(time, end))
        {
          const std::vector<TimePiece> pieces = cutter.cut(time, end, 2000);
          for (const TimePiece &piece : pieces)
            {
              cuts.push_back(std::min(1., (piece.end - time) / step));
              smooth &= !piece.rough && piece.end - piece.start > step / 20;
            }
        }
    for (const PassageCutter &cutter : passages)
      for (const double cut : cutter.cuts(time, end))
        {
          cuts.push_back(std::min(1., (cut - time) / step));
          smooth = false;
        }

    n_used = 0;
    if (cuts.empty() && !always)
      return;

    for (std::vector<double> &moment : moments)
      moment.assign(space.n_unknowns, 0.);
    if (!is_midpoint && !supports.empty())
      support_moments = moments;
    cuts.insert(cuts.end(), {0, 1});
    std::sort(cuts.begin(), cuts.end());
    for (std::size_t i = 1; i < cuts.size(); ++i)
      if (cuts[i] > cuts[i - 1])
        integrate(time, step, cuts[i - 1], cuts[i]);
    n_used = always && smooth && is_resolved() ? moments.size() : n_robust;
    if (!support_moments.empty())
      find_gap((time + step) * (smooth ? 1 : 1 - 2e-15));
  }

  void
  StageLoad::add_supports(const double time, const double factor)
  {
    for (const auto &load : supports)
      {
        load->set_time(time);
        for (const Chunk &chunk : space.chunks)
          load->add(chunk, factor, &of_supports[chunk.first]);
      }
  }

  void
  StageLoad::find_gap(const double end)
  {
    add_supports(end, 1);
    for (unsigned int k = 0; k < n_used; ++k)
      add_multiple(-to_stages(shares.size() - 1, k),
                   support_moments[k].data(),
                   space.n_unknowns,
                   of_supports.data());
  }

  void
  StageLoad::integrate(const double time,
                       const double step,
                       const double from,
                       const double to)
  {
    std::vector<double> sample;
    std::vector<double> weights(moments.size());
    for (unsigned int j = 0; j < rule.points.size(); ++j)
      {
        const double s = from + (to - from) * rule.points[j];
        for (unsigned int k = 0; k < moments.size(); ++k)
          weights[k] = (to - from) * rule.weights[j] * std::sqrt(2 * k + 1) *
                       std::legendre(k, 2 * s - 1);
        for (const auto &load : loads)
          load->set_time(time + s * step);
        for (const Chunk &chunk : space.chunks)
          {
            const auto add_to = [&](std::vector<std::vector<double>> &sums,
                                    const Loads                      &terms) {
              sample.assign(chunk.size, 0.);
              for (const auto &load : terms)
                load->add(chunk, 1, sample.data());
              for (unsigned int k = 0; k < sums.size(); ++k)
                add_multiple(
                  weights[k], sample.data(), chunk.size, &sums[k][chunk.first]);
            };
            add_to(moments, loads);
            if (!support_moments.empty())
              add_to(support_moments, supports);
          }
      }
  }

  bool
  StageLoad::is_resolved() const
  {
    double low  = 0;
    double high = 0;
    for (std::size_t k = 1; k < moments.size(); ++k)
      (k < n_robust ? low : high) += space.product(moments[k].data(), moments[k].data());
    // The norms' ratio is 0.1 for 2/3 of a sine's period.
    return std::sqrt(high) <= 0.2 * std::sqrt(low);
  }

  void
  StageLoad::set_time(const double time)
  {
    if (n_used == 0)
      for (const auto &load : loads)
        load->set_time(time);
  }

  void
  StageLoad::add(const Chunk &chunk, const double factor, double *out)
  {
    if (n_used == 0)
      for (const auto &load : loads)
        load->add(chunk, factor, out);
    if (!supports.empty())
      add_multiple(factor * shares[stage], &of_supports[chunk.first], chunk.size, out);
    for (unsigned int k = 0; k < n_used; ++k)
      add_multiple(
        factor * to_stages(stage, k), &moments[k][chunk.first], chunk.size, out);
  }

  void
  StageLoad::report_faults() const
  {
    for (const Loads *some : {&loads, &supports})
      for (const auto &load : *some)
        load->report_faults();
  }
} // namespace ledg::internal
