#include "modal/modal_loads.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "formula/calculus.h"
#include "modal/oscillators.h"

#include <set>

namespace ledg::internal
{
  ModalLoads::ModalLoads(ModalBasis   &basis,
                         const Loads  &loads,
                         const Probes &probes,
                         const Vector &lags)
    : basis(basis)
    , n_probes(probes.points.size())
    , lags(lags)
  {
    const Space            &space = basis.linear.space;
    std::vector<Expression> formulas;
    const auto              add =
      [&](const Expression &amplitude, const Vector &pattern, const Field &response) {
        formulas.push_back(amplitude);
        patterns.push_back(pattern);
        readings.push_back(probes.read(responses.emplace_back(response).begin()));
        bounds.emplace_back(amplitude, 6);
      };

    for (const auto &load : loads)
      {
        moves_supports |= load->moves_supports();
        cutters.add(*load, space);
        for (const auto &[amplitude, shape] : load->parts())
          {
            auto [pattern, rest] = load->moves_supports() ?
                                     basis.split_support_load(shape->data()) :
                                     std::pair(basis.forces(shape->data()),
                                               basis.static_correction(shape->data()));
            add(amplitude, pattern, rest);
            support_shapes.push_back(load->moves_supports() ? shape : nullptr);
            multiply_by(lags.data(), lags.size(), pattern.data());
            if (load->moves_supports() && amplitude.depends_on_time())
              {
                add(derivative(amplitude, variables::t),
                    pattern,
                    basis.linear.bending->make_field());
                if (formulas.back().depends_on_time())
                  cutters.formulas.emplace_back(formulas.back());
              }
            support_shapes.resize(patterns.size());
          }
        if (load->movements().empty())
          continue;

        moving.push_back(load);

        if (load->moves_supports())
          for (std::size_t order = 0; order < moving_supports.size(); ++order)
            moving_supports[order].push_back(
              order == 0 ? load : moving_supports[order - 1].back()->rate());
      }
    for (unsigned int order = 0; order < 3; ++order)
      {
        amplitudes.emplace_back(formulas);
        for (Expression &formula : formulas)
          formula = derivative(formula, variables::t);
      }

    for (std::size_t p = 0; p < n_probes && !moving.empty(); ++p)
      {
        Vector forces(n_probes);
        Vector load(space.n_unknowns);
        forces[p] = 1;
        probes.spread(forces, 1, space.whole(), load.data());
        influences.push_back(basis.static_correction(load.data()));
      }
  }

  bool
  ModalLoads::are_zero_between(const double start, const double end) const
  {
    Bounds::Box box;
    box[variables::t] = {start, end};
    return std::all_of(
             cutters.passages.begin(),
             cutters.passages.end(),
             [&](const PassageCutter &load) { return load.vanishes(start, end); }) &&
           std::all_of(bounds.begin(), bounds.end(), [&](const Bounds &amplitude) {
             return amplitude.over(box).range.magnitude() == 0;
           });
  }

  std::vector<double>
  ModalLoads::cuts(const double start, const double end) const
  {
    std::set<double> ends;
    for (const TimeCutter &cutter : cutters.formulas)
      if (!cutter.is_nearly_polynomial(start, end))
        for (const TimePiece &piece : cutter.cut(start, end, TimeCutter::most_pieces))
          ends.insert(piece.end);
    for (const PassageCutter &cutter : cutters.passages)
      for (const double cut : cutter.cuts(start, end))
        if (cut > start)
          ends.insert({cut, end});
    return ends.size() > 1 ? std::vector(ends.begin(), ends.end()) :
                             std::vector<double>();
  }

  bool
  ModalLoads::are_nearly_polynomial(const double start, const double end) const
  {
    return std::all_of(cutters.formulas.begin(),
                       cutters.formulas.end(),
                       [&](const TimeCutter &cutter) {
                         return cutter.is_nearly_polynomial(start, end);
                       }) &&
           std::all_of(cutters.passages.begin(),
                       cutters.passages.end(),
                       [&](const PassageCutter &cutter) {
                         return cutter.cuts(start, end).empty();
                       });
  }

  bool
  ModalLoads::skip_a_cell(const double start, const double end)
  {
    // The ends miss a cell's change if it is `unseen_ratio` times larger in between. Such
    // changes must exceed a `negligible` share of the others, and the load's `round_off`.
    constexpr double unseen_ratio = 4;
    constexpr double negligible   = 0.02;
    constexpr double round_off    = 1e-10;

    const Space &space    = basis.linear.space;
    const auto   sizes_of = [&](Field load) {
      for (double &value : load)
        value = std::abs(value);
      Vector sizes(space.n_cells());
      for (std::size_t c = 0; c < sizes.size(); ++c)
        {
          const Chunk cell = space.chunk_of(c);
          sizes[c] = dot(space.mass(cell), load.begin() + cell.first, cell.size);
        }
      return sizes;
    };
    const Field first      = sum_of(moving, start);
    const auto  changes_at = [&](const double time) {
      return sizes_of(sum_of(moving, time) -= first);
    };
    const Vector at_end = changes_at(end);
    const Vector sizes  = sizes_of(first);

    double excess = -round_off * std::reduce(sizes.begin(), sizes.end());
    for (const double fraction : {0.1, 0.3, 0.5, 0.7, 0.9})
      {
        const Vector between = changes_at(start + fraction * (end - start));
        for (std::size_t c = 0; c < between.size(); ++c)
          excess +=
            (between[c] > unseen_ratio * at_end[c] ? 1 : -negligible) * between[c];
      }
    return sum_over_ranks(excess, space.communicator) > 0;
  }

  double
  ModalLoads::sustained_pace(const double step, const double end_time) const
  {
    // A smooth piece is about one radian of a wave. From one jump to the next is half a
    // period, which takes a smooth piece and one with a break.
    constexpr double radians_if_smooth = 1;
    constexpr double radians_at_break  = M_PI - radians_if_smooth;

    // It looks at so many steps on end, from each of a few hundred places.
    constexpr double      n_steps     = 16;
    constexpr std::size_t n_places    = 300;
    constexpr std::size_t most_pieces = 5000;
    double                most        = 0;
    for (const TimeCutter &cutter : cutters.formulas)
      {
        double covered = 0;
        for (const TimePiece &place : cutter.cut(0, end_time, n_places))
          if (place.start >= covered)
            {
              covered        = place.start + n_steps * step;
              double radians = 0;
              for (const TimePiece &piece : cutter.cut(place.start, covered, most_pieces))
                radians += piece.has_break ? radians_at_break : radians_if_smooth;
              most = std::max(most, radians / n_steps);
            }
      }
    return most;
  }

  Field
  ModalLoads::sum_of(const Loads &loads, const double time)
  {
    const Space &space = basis.linear.space;
    Field        sum   = basis.linear.bending->make_field();
    Dynamics(basis.linear.equation, basis.linear.bending, {{}, {}, loads})
      .add_loads(time, 1, sum);
    for (const auto &load : loads)
      for (const auto &[amplitude, shape] : load->parts())
        add_multiple(-at_time(amplitude, time).value(),
                     shape->data(),
                     space.n_unknowns,
                     sum.begin());
    return sum;
  }

  Loads
  ModalLoads::moving_loads(const unsigned int derivative, const bool with_forces) const
  {
    return derivative == 0 && with_forces ? moving : moving_supports[derivative];
  }

  ModalLoads::Vector
  ModalLoads::amplitudes_at(const double time, const unsigned int derivative)
  {
    amplitudes[derivative].set_time(time);
    Vector values(patterns.size());
    for (std::size_t k = 0; k < values.size(); ++k)
      if (const double value = amplitudes[derivative].uniform_value(k);
          std::isfinite(value))
        values[k] = value;
    return values;
  }

  ModalLoads::Vector
  ModalLoads::overshoots(const double end_time, const double damping)
  {
    // A pulse's spectrum has zeros, so one frequency would not do.
    constexpr std::array ratios{1.1, 1.35, 1.7};
    Vector               eigenvalues;
    for (std::size_t k = 0; k < responses.size(); ++k)
      for (const double ratio : ratios)
        eigenvalues.push_back(ratio * ratio * basis.eigenvalues.back());
    Oscillators oscillators(eigenvalues, Vector(eigenvalues.size(), damping));

    Vector              result(responses.size());
    Vector              q(eigenvalues.size());
    Vector              v(eigenvalues.size());
    Vector              forces(eigenvalues.size());
    std::vector<double> ends = cuts(0, end_time);
    ends.resize(std::max<std::size_t>(ends.size(), 1), end_time);
    for (std::size_t i = 0; i < ends.size(); ++i)
      {
        const double             start = i > 0 ? ends[i - 1] : 0;
        const double             span  = ends[i] - start;
        const Oscillators::Flow &flow  = oscillators.over(span);
        flow.advance(q, v);
        for (std::size_t j = 0; j < Oscillators::n_points; ++j)
          {
            const Vector values =
              amplitudes_at(start + span * oscillators.rule.points[j]);
            for (std::size_t m = 0; m < eigenvalues.size(); ++m)
              forces[m] = eigenvalues[m] * values[m / ratios.size()];
            flow.add(j, forces, q, v);
          }

        // The amplitude of the ringing about the static response, before the next jump.
        const double just_before = ends[i] - 1e-9 * span;
        const Vector values      = amplitudes_at(just_before);
        const Vector rates       = amplitudes_at(just_before, 1);
        for (std::size_t m = 0; m < eigenvalues.size(); ++m)
          if (const std::size_t k = m / ratios.size(); support_shapes[k] == nullptr)
            result[k] =
              std::max(result[k],
                       std::hypot(q[m] - values[k],
                                  (v[m] - rates[k]) / std::sqrt(eigenvalues[m])));
      }
    return result;
  }

  double
  ModalLoads::pace_of_moving_loads(const double end_time)
  {
    if (moving.empty())
      return 0;

    // Times all over the run, and in the loads' own pieces, which may be short.
    constexpr std::size_t     n_times = 64;
    const std::vector<double> ends    = cuts(0, end_time);
    std::vector<double>       times;
    times.reserve(5 * n_times);
    for (std::size_t i = 0; i < n_times; ++i)
      times.push_back(end_time * (static_cast<double>(i) + 0.5) / n_times);
    for (std::size_t i = 1; i < ends.size(); i += 1 + ends.size() / (4 * n_times))
      times.push_back((ends[i - 1] + ends[i]) / 2);

    const std::size_t n     = basis.size();
    const double      delay = 1e-3 / std::sqrt(basis.eigenvalues.back());
    Vector            sizes(n);
    Vector            rates(n);
    for (const double time : times)
      {
        const auto at = [&](const double t) {
          return basis.forces(sum_of(moving, std::max(t, 0.)).begin());
        };
        const Vector before = at(time - delay), now = at(time), after = at(time + delay);
        for (std::size_t k = 0; k < n; ++k)
          {
            // A jump lies on one side only.
            const double change =
              std::min(std::abs(now[k] - before[k]), std::abs(after[k] - now[k]));
            sizes[k] = std::max(sizes[k], std::abs(now[k]));
            rates[k] = std::max(rates[k], change / delay);
          }
      }

    // The loads may run along a nodal line. So this takes the highest tenth of those in
    // the upper half that feel at least 5% of the largest force.
    const double least = 0.05 * *std::max_element(sizes.begin(), sizes.end());
    double       size  = 0;
    double       rate  = 0;
    for (std::size_t k = n, wanted = 2 + n / 10; wanted > 0 && k-- > n / 2;)
      if (sizes[k] > least && basis.eigenvalues[k] > 0)
        {
          --wanted;
          size += sizes[k] * sizes[k];
          rate += rates[k] * rates[k] / basis.eigenvalues[k];
        }
    return size > 0 ? std::sqrt(rate / size) : 0;
  }

  ModalLoads::Vector
  ModalLoads::forces(const double time)
  {
    Vector sum =
      moving.empty() ? Vector(basis.size()) : basis.forces(sum_of(moving, time).begin());
    if (!moving_supports[1].empty())
      {
        Vector rates = basis.forces(sum_of(moving_supports[1], time).begin());
        multiply_by(lags.data(), lags.size(), rates.data());
        add_multiple(1, rates.data(), sum.size(), sum.data());
      }
    amplitudes[0].set_time(time);
    for (std::size_t k = 0; k < patterns.size(); ++k)
      add_multiple(
        amplitudes[0].uniform_value(k), patterns[k].data(), sum.size(), sum.data());
    return sum;
  }

  ModalLoads::Vector
  ModalLoads::at_probes(const double time, const unsigned int derivative)
  {
    Vector       sum(n_probes);
    const Vector factors = amplitudes_at(time, derivative);
    for (std::size_t k = 0; k < readings.size(); ++k)
      add_multiple(factors[k], readings[k].data(), n_probes, sum.data());
    if (const Loads loads = moving_loads(derivative, true);
        !loads.empty() && n_probes > 0)
      {
        const Field load = sum_of(loads, time);
        for (std::size_t p = 0; p < n_probes; ++p)
          sum[p] += basis.linear.space.product(influences[p].begin(), load.begin());
      }
    return sum;
  }

  Field
  ModalLoads::field(const double       time,
                    const unsigned int derivative,
                    const bool         with_forces)
  {
    const Loads  loads   = moving_loads(derivative, with_forces);
    Field        sum     = loads.empty() ? basis.linear.bending->make_field() :
                                           basis.static_correction(sum_of(loads, time).begin());
    const Vector factors = amplitudes_at(time, derivative);
    for (std::size_t k = 0; k < responses.size(); ++k)
      if (with_forces || support_shapes[k] != nullptr)
        sum.add(factors[k], responses[k]);
    return sum;
  }

  Field
  ModalLoads::rate_of_supports(const double time)
  {
    Field        sum     = sum_of(moving_supports[1], time);
    const Vector factors = amplitudes_at(time, 1);
    for (std::size_t k = 0; k < factors.size(); ++k)
      if (const std::vector<double> *shape = support_shapes[k])
        add_multiple(factors[k], shape->data(), shape->size(), sum.begin());
    return sum;
  }
} // namespace ledg::internal
