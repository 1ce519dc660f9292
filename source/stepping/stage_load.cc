#include "stepping/stage_load.h"

#include "base/arrays.h"

#include <deal.II/base/polynomial.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace ledg::internal
{
  // To end at the supports' true place and still keep a pulse's impulse takes order 3. Of
  // the implicit methods, only `implicit` has that, and it alone has stiff loads.
  StageLoad::Supports
  StageLoad::supports_in(const Method &method)
  {
    if (!method.is_explicit() && method.c == std::vector{0.5})
      return Supports::mean_of_ends;
    return method.has_stiff_loads ? Supports::true_at_end : Supports::like_other_loads;
  }

  StageLoad::StageLoad(const Space &space, const Loads &all, const Method &method)
    : space(space)
    , treatment(supports_in(method))
    , rule(gauss_rule(6))
    , n_robust(method.n_load_moments())
    , always(method.has_stiff_loads)
    , moments(always ? rule.points.size() : n_robust)
    , to_stages(method.b.size(), moments.size())
    , shares(method.c.size(), 1.)
  {
    for (const auto &load : all)
      {
        const bool is_apart =
          load->moves_supports() && treatment != Supports::like_other_loads;
        (is_apart ? supports : loads).push_back(load);
        if (!is_apart || treatment == Supports::true_at_end)
          cutters.add(*load, space);
      }

    // The shares end at 1, and their mean is 0: with stiffness damping, the plate follows
    // the load's integral.
    if (treatment == Supports::true_at_end)
      for (std::size_t i = 0; i < shares.size(); ++i)
        shares[i] = method.c[i] * (3 * method.c[i] - 2);
    if (treatment == Supports::true_at_end && !supports.empty())
      support_moments.resize(moments.size());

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
    return !cutters.passages.empty() || !cutters.formulas.empty() ||
           (treatment == Supports::mean_of_ends && !supports.empty());
  }

  void
  StageLoad::begin_step(const double time, const double step)
  {
    correction.assign(supports.empty() ? 0 : space.n_unknowns, 0.);
    if (treatment == Supports::mean_of_ends)
      for (const double instant : {time, time + step})
        add_supports(instant, 0.5);

    // Through round-off, the last stage may lie just beyond the step, and see a jump
    // there.
    const double          end         = (time + step) * (1 + 1e-15);
    constexpr std::size_t most_pieces = 2000;
    // A piece below this share of the step hides a peak.
    constexpr double least_smooth_share = 0.05;

    // The ends of the step's pieces, as shares of it.
    std::vector<double> cuts;
    bool                smooth = true;
    for (const TimeCutter &cutter : cutters.formulas)
      if (!cutter.is_nearly_polynomial(time, end))
        {
          const std::vector<TimePiece> pieces = cutter.cut(time, end, most_pieces);
          for (const TimePiece &piece : pieces)
            {
              cuts.push_back(std::min(1., (piece.end - time) / step));
              smooth &=
                !piece.has_break && piece.end - piece.start > least_smooth_share * step;
            }
        }
    for (const PassageCutter &cutter : cutters.passages)
      for (const double cut : cutter.cuts(time, end))
        {
          cuts.push_back(std::min(1., (cut - time) / step));
          smooth = false;
        }

    n_used = 0;
    if (cuts.empty() && !always)
      return;

    for (auto *some : {&moments, &support_moments})
      for (std::vector<double> &moment : *some)
        moment.assign(space.n_unknowns, 0.);
    cuts.insert(cuts.end(), {0, 1});
    std::sort(cuts.begin(), cuts.end());
    for (std::size_t i = 1; i < cuts.size(); ++i)
      if (cuts[i] > cuts[i - 1])
        integrate(time, step, cuts[i - 1], cuts[i]);
    n_used = always && smooth && is_resolved() ? moments.size() : n_robust;
    // A support that jumps at the very end does so in the next step.
    if (treatment == Supports::true_at_end && !supports.empty())
      find_gap((time + step) * (smooth ? 1 : 1 - 2e-15));
  }

  void
  StageLoad::add_supports(const double time, const double factor)
  {
    for (const auto &load : supports)
      {
        load->set_time(time);
        for (const Chunk &chunk : space.chunks)
          load->add(chunk, factor, &correction[chunk.first]);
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
                   correction.data());
  }

  void
  StageLoad::integrate(const double time,
                       const double step,
                       const double from,
                       const double to)
  {
    const Loads sampled_supports =
      treatment == Supports::true_at_end ? supports : Loads();
    std::vector<double> sample;
    std::vector<double> weights(moments.size());
    for (unsigned int j = 0; j < rule.points.size(); ++j)
      {
        const double s = from + (to - from) * rule.points[j];
        for (unsigned int k = 0; k < moments.size(); ++k)
          weights[k] = (to - from) * rule.weights[j] * std::sqrt(2 * k + 1) *
                       std::legendre(k, 2 * s - 1);
        for (const Loads *some : {&sampled_supports, &std::as_const(loads)})
          for (const auto &load : *some)
            load->set_time(time + s * step);
        for (const Chunk &chunk : space.chunks)
          {
            // The sample gathers the supports, and then all loads.
            const auto add_to = [&](std::vector<std::vector<double>> &sums,
                                    const Loads                      &more) {
              for (const auto &load : more)
                load->add(chunk, 1, sample.data());
              for (unsigned int k = 0; k < sums.size(); ++k)
                add_multiple(
                  weights[k], sample.data(), chunk.size, &sums[k][chunk.first]);
            };
            sample.assign(chunk.size, 0.);
            add_to(support_moments, sampled_supports);
            add_to(moments, loads);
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
      add_multiple(factor * shares[stage], &correction[chunk.first], chunk.size, out);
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
