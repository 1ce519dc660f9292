#include "modal/modal_peaks.h"

#include "base/work.h"

namespace ledg::internal
{
  namespace
  {
    /// A peak may be missed by this share within a step that is not exact. Such steps are
    /// many, and short.
    constexpr double tolerance_if_inexact = 1e-2;

    /// And else by a tenth of the Accuracy, but for these bounds. The table has only
    /// floats.
    double
    tolerance_for(const std::optional<double> &accuracy)
    {
      return std::clamp(accuracy.value_or(1) / 10, 1e-6, 1e-4);
    }

    /// So many steps are searched together.
    constexpr std::size_t batch = 64;

    /// The multiplications that a run may spend, which is about ten seconds; and those
    /// that go with each instant besides the table's, and with each unknown if it takes
    /// the mesh.
    constexpr double budget           = 1e11;
    constexpr double work_per_instant = 1e5;
    constexpr double work_per_unknown = 1e4;

    constexpr Peaks::Sizes unbounded{{HUGE_VAL, HUGE_VAL}};

    Peaks::Sizes
    operator+(const Peaks::Sizes &a, const Peaks::Sizes &b)
    {
      return {{a[0] + b[0], a[1] + b[1]}};
    }

    Peaks::Sizes
    operator-(const Peaks::Sizes &a, const Peaks::Sizes &b)
    {
      return {{a[0] - b[0], a[1] - b[1]}};
    }

    Peaks::Sizes
    higher(const Peaks::Sizes &a, const Peaks::Sizes &b)
    {
      return {{std::max(a[0], b[0]), std::max(a[1], b[1])}};
    }

    /// The cubic p with p'' + damping p' + eigenvalue p = f, for the cubic f that has
    /// these values at 0, h, 2h and 3h. Returns p(0) and p'(0).
    std::pair<double, double>
    forced_motion(const std::array<double, 4> &f,
                  const double                 h,
                  const double                 eigenvalue,
                  const double                 damping)
    {
      const double     first  = f[1] - f[0];
      const double     second = f[2] - f[1] - first;
      const double     third  = f[3] - 2 * f[2] + f[1] - second;
      const std::array derivatives{f[0],
                                   (first - second / 2 + third / 3) / h,
                                   (second - third) / (h * h),
                                   third / (h * h * h)};

      std::pair p(0., 0.);
      for (std::size_t j = derivatives.size(); j-- > 0;)
        p = {(derivatives[j] - damping * p.first - p.second) / eigenvalue, p.first};
      return p;
    }
  } // namespace

  ModalPeaks::ModalPeaks(ModalModel                  &model,
                         const PeakTable             &table,
                         Run                          served_run,
                         std::vector<ModalDeflection> deflections,
                         const double                 time,
                         const ModalStepper          &stepper)
    : model(model)
    , table(table)
    , run(std::move(served_run))
    , is_von_karman(model.structure.stretching != nullptr)
    , shortest_time(std::min(1 / std::sqrt(model.basis.eigenvalues.back()), run.end_time))
    , deflections(std::move(deflections))
    , farthest(this->deflections.size())
    , tolerance(tolerance_for(run.accuracy))
  {
    add(time, stepper);
  }

  void
  ModalPeaks::add(const double time, const ModalStepper &stepper)
  {
    steps.push_back({time, stepper.q, stepper.v, root_of_stretching(stepper)});
    for (std::size_t k = 0; k < deflections.size(); ++k)
      if (deflections[k].take_if_record(stepper.q))
        farthest[k] = steps.back();
    if (steps.size() > batch)
      search_steps();
  }

  double
  ModalPeaks::root_of_stretching(const ModalStepper &stepper) const
  {
    return is_von_karman && table.is_tabulated ?
             std::sqrt(2 * std::abs(stepper.energy().stretching)) :
             0;
  }

  void
  ModalPeaks::catch_up()
  {
    search_steps();
    for (std::size_t m = 0; m < best.size(); ++m)
      if (std::optional<Instant> instant = std::exchange(best[m], {}))
        {
          const Sizes found = look_on_mesh(*instant);
          if (m == 1 && instant->stretch > 0)
            {
              stress_per_stretch = std::max(
                stress_per_stretch + (found[1] - record[1]) / instant->stretch, 0.);
              calibrated_at = record[1] = found[1];
            }
          if (model.equation.is_exact())
            climb_in_time(instant->time, m);
        }
    for (std::optional<Instant> &waiting : farthest)
      if (std::optional<Instant> instant = std::exchange(waiting, {}))
        look_on_mesh(*instant);
  }

  Peaks::Sizes
  ModalPeaks::tolerances() const
  {
    Sizes shares{{tolerance, tolerance}};
    for (const unsigned int m : {0, 1})
      if (overlooked[m] > tolerance * record[m])
        shares[m] = overlooked[m] / record[m];
    return shares;
  }

  void
  ModalPeaks::search_steps()
  {
    if (steps.size() < 2)
      return;
    const bool loads_move =
      !model.loads.moving.empty() &&
      !model.loads.are_zero_between(steps.front().time, steps.back().time);
    search_between(0, steps.size() - 1, 0, loads_move ? unbounded : Sizes());
    steps.erase(steps.begin(), steps.end() - 1);
    // The membrane stress is calibrated anew whenever the record has risen by a fifth.
    if (is_von_karman && record[1] > 1.2 * calibrated_at)
      {
        calibrated_at = record[1];
        catch_up();
      }
  }

  void
  ModalPeaks::search_between(const std::size_t first,
                             const std::size_t last,
                             double            n_smooth_steps,
                             Sizes             kink)
  {
    Instant &start = steps[first];
    Instant &end   = steps[last];
    if (last == first + 1)
      {
        // A radian of a wave strays from its chord by 1/8, and a part of it by the square
        // of its share.
        std::optional<double> stray;
        if (n_smooth_steps > 0)
          stray = 1 / (8 * n_smooth_steps * n_smooth_steps);
        return model.equation.is_exact() ?
                 search_within(start, end, run.step, stray, kink) :
                 search_within_inexact(start, end, run.step);
      }

    // Unless the loads are nearly polynomials, a pulse may hide within a step, and the
    // span must be halved.
    const bool is_loaded = !model.loads.are_zero_between(start.time, end.time);
    if (is_loaded && n_smooth_steps == 0 &&
        model.loads.are_nearly_polynomial(start.time, end.time))
      n_smooth_steps = static_cast<double>(last - first);
    // The amplitudes tell nothing of moving supports, nor of stretching on the mesh.
    if (is_loaded && !table.is_tabulated &&
        (model.loads.moves_supports || !model.equation.is_exact()))
      higher_of(start, end);
    else if (!is_loaded || n_smooth_steps > 0)
      {
        auto [stray, reach] = spread_of_steps(first, last);

        const Sizes within = model.equation.is_exact() ?
                               ringing(start, run.step, is_loaded)[0] :
                               inexact_margin(start, run.step, is_loaded);
        if (is_loaded)
          stray = stray + kink + stray_of_loads(start.time, end.time);
        if ((!is_loaded && !could_win(reach, within)) ||
            !could_win(higher_of(start, end), stray + within) || !can_afford(start.time))
          return;
      }
    const std::size_t middle = (first + last) / 2;
    if (n_smooth_steps > 0 && model.equation.is_exact())
      kink = kink_within(start, steps[middle], end, kink);
    search_between(first, middle, n_smooth_steps, kink);
    search_between(middle, last, n_smooth_steps, kink);
  }

  std::array<Peaks::Sizes, 2>
  ModalPeaks::spread_of_steps(const std::size_t first, const std::size_t last) const
  {
    const Instant    &start = steps[first];
    const Instant    &end   = steps[last];
    const std::size_t n     = start.q.size();
    Sizes             reach{};
    Sizes             stray{};
    for (std::size_t j = first; j <= last; ++j)
      {
        const double s =
          static_cast<double>(j - first) / static_cast<double>(last - first);
        const double stretch = steps[j].stretch;
        Sizes        size{{0, table.of_tension + stress_per_stretch * stretch}};
        Sizes        gap{{0,
                          stress_per_stretch *
                            std::abs(stretch - (1 - s) * start.stretch - s * end.stretch)}};
        for (const unsigned int m : {0, 1})
          {
            const double *maxima = table.maxima[m].data();
            const double *q      = steps[j].q.data();
            double        whole  = 0;
            double        off    = 0;
#pragma omp simd reduction(+ : whole, off)
            for (std::size_t k = 0; k < n; ++k)
              {
                whole += maxima[k] * std::abs(q[k]);
                off += maxima[k] * std::abs(q[k] - (1 - s) * start.q[k] - s * end.q[k]);
              }
            size[m] += whole;
            gap[m] += off;
          }
        reach = higher(reach, size);
        stray = higher(stray, gap);
      }
    return {{stray, reach}};
  }

  // Within a thousandth of a radian, a peak is found to 1e-6.
  bool
  ModalPeaks::may_halve(const double time, const double span)
  {
    return !(span < 1e-3 * std::min(shortest_time, run.step)) && can_afford(time);
  }

  void
  ModalPeaks::search_within(Instant              &start,
                            Instant              &end,
                            const double          span,
                            std::optional<double> stray,
                            const Sizes          &kink)
  {
    const bool is_loaded       = !model.loads.are_zero_between(start.time, end.time);
    const auto [margin, reach] = ringing(start, span, is_loaded);
    if (!is_loaded && !could_win(reach, {{0, table.of_tension}}))
      return;

    // A span in which the loads are nearly polynomials has at most a radian of a wave,
    // which strays by 1/8. Faster loads than the highest mode get no static response.
    if (!stray && (!is_loaded || span < shortest_time ||
                   model.loads.are_nearly_polynomial(start.time, end.time)))
      stray = is_loaded ? 1. / 8 : 0;
    const Sizes ends = higher_of(start, end);
    if (stray && !could_win(ends,
                            margin + (is_loaded ? kink : Sizes()) +
                              Sizes{{*stray * record[0], *stray * record[1]}}))
      return;
    if (!may_halve(start.time, span))
      return;

    Instant middle{start.time + span / 2, start.q, start.v};
    if (is_loaded)
      model.equation.flow(start.time, span / 2, middle.q, middle.v);
    else
      model.equation.oscillators.over(span / 2).advance(middle.q, middle.v);
    if (stray)
      *stray /= 4;
    const Sizes in_halves =
      is_loaded && stray ? kink_within(start, middle, end, kink) : kink;
    search_within(start, middle, span / 2, stray, in_halves);
    search_within(middle, end, span / 2, stray, in_halves);
  }

  // What the linear flow misses at the end is taken to grow as t², as it does under a
  // steady force in a short span. The middle has a quarter of it.
  void
  ModalPeaks::search_within_inexact(Instant &start, Instant &end, const double span)
  {
    const Sizes ends = higher_of(start, end);
    const Sizes margin =
      inexact_margin(start, span, !model.loads.are_zero_between(start.time, end.time));
    if (margin == Sizes() || !could_win(ends, margin) || !may_halve(start.time, span))
      return;

    Instant middle{start.time + span / 2, start.q, start.v};
    model.equation.flow(start.time, span / 2, middle.q, middle.v);
    Instant linear_end = middle;
    model.equation.flow(middle.time, span / 2, linear_end.q, linear_end.v);
    for (std::size_t k = 0; k < middle.q.size(); ++k)
      {
        const double miss = end.q[k] - linear_end.q[k];
        middle.q[k] += miss / 4;
        middle.v[k] += miss / span;
      }
    middle.stretch = root_of_stretching(
      ModalStepper(model.equation, 0, middle.time, middle.q, middle.v, {}));
    search_within_inexact(start, middle, span / 2);
    search_within_inexact(middle, end, span / 2);
  }

  Peaks::Sizes
  ModalPeaks::inexact_margin(const Instant &start,
                             const double   span,
                             const bool     is_loaded)
  {
    Sizes margin = ringing(start, span, is_loaded)[0];
    for (const unsigned int m : {0, 1})
      if (margin[m] <= tolerance_if_inexact * record[m])
        overlooked[m] = std::max(overlooked[m], std::exchange(margin[m], 0));
    return margin;
  }

  // The stress at a point peaks in a kink as a force passes it, and is concave around
  // that. So it rises above its chord by at most twice as much as it does in the middle.
  // That holds point by point, for a steady stress elsewhere would hide it.
  Peaks::Sizes
  ModalPeaks::kink_within(Instant     &start,
                          Instant     &middle,
                          Instant     &end,
                          const Sizes &in_whole)
  {
    if (model.loads.moving.empty())
      return {};
    if (in_whole == unbounded && model.loads.skip_a_cell(start.time, end.time))
      return unbounded;
    for (Instant *instant : {&start, &middle, &end})
      measure(*instant);
    const double s = (middle.time - start.time) / (end.time - start.time);
    Sizes        kink{};
    for (const Instant *outer : {&start, &end})
      {
        PeakTable::Profile ends    = middle.profile;
        PeakTable::Profile ceiling = middle.profile;
        for (const unsigned int m : {0, 1})
          for (std::size_t p = 0; p < ends[m].size(); ++p)
            {
              const double chord = (1 - s) * start.profile[m][p] + s * end.profile[m][p];
              ends[m][p]         = std::max(middle.profile[m][p], outer->profile[m][p]);
              ceiling[m][p] =
                ends[m][p] + std::abs(middle.profile[m][p] - chord) / std::min(s, 1 - s);
            }
        kink = higher(kink, table.largest(ceiling) - table.largest(ends));
      }
    return kink;
  }

  // Twice the rise of a parabola, since the curvature is known only at the ends.
  Peaks::Sizes
  ModalPeaks::stray_of_loads(const double start, const double end)
  {
    const Vector first = model.loads.amplitudes_at(start, 2);
    const Vector last  = model.loads.amplitudes_at(end, 2);
    Sizes        sum{};
    for (std::size_t k = 0; k < first.size(); ++k)
      for (const unsigned int m : {0, 1})
        sum[m] += table.maxima[m][model.basis.size() + k] *
                  std::max(std::abs(first[k]), std::abs(last[k])) * (end - start) *
                  (end - start) / 4;
    return sum;
  }

  // Each mode rings about its forced motion. A rigid one drifts.
  std::array<Peaks::Sizes, 2>
  ModalPeaks::ringing(const Instant &start, const double span, const bool is_loaded)
  {
    const std::size_t     n = start.q.size();
    const double          h = span / 4;
    std::array<Vector, 4> samples;
    for (std::size_t j = 0; j < samples.size(); ++j)
      samples[j] = is_loaded ?
                     model.loads.forces(start.time + static_cast<double>(j) * h) :
                     Vector(j == 0 ? n : 0);
    const Vector &forces = samples[0];

    std::array<Sizes, 2> sums{};
    for (std::size_t k = 0; k < n; ++k)
      {
        const double eigenvalue = model.basis.eigenvalues[k];
        const double q          = start.q[k];
        const double v          = start.v[k];
        // From the acceleration, which also holds for a slow mode.
        double stray =
          (std::abs(forces[k]) + eigenvalue * std::abs(q) +
           (model.equation.oscillators.dampings[k] + eigenvalue * span) * std::abs(v)) *
          span * span / 8;
        double reach = std::abs(q) + span * std::abs(v);
        if (eigenvalue > 0)
          {
            const auto [place, pace] =
              is_loaded ?
                forced_motion({{forces[k], samples[1][k], samples[2][k], samples[3][k]}},
                              h,
                              eigenvalue,
                              model.equation.oscillators.dampings[k]) :
                std::pair(0., 0.);
            const double offset = q - place;
            const double rate   = v - pace;
            const double amplitude =
              std::sqrt(offset * offset + rate * rate / eigenvalue);
            const double turn = (eigenvalue + model.equation.oscillators.dampings[k] *
                                                std::sqrt(eigenvalue)) *
                                span * span;
            stray = turn > 1 ? amplitude * std::min(turn / 8, 2.) :
                               std::min(stray, amplitude * turn / 8);
            reach = turn > 1 ? amplitude : std::min(reach + stray, amplitude);
          }
        for (const unsigned int m : {0, 1})
          {
            sums[0][m] += table.maxima[m][k] * stray;
            sums[1][m] += table.maxima[m][k] * reach;
          }
      }
    return sums;
  }

  bool
  ModalPeaks::could_win(const Sizes &sizes, const Sizes &margin) const
  {
    return sizes[0] + margin[0] > (1 + tolerance) * record[0] ||
           sizes[1] + margin[1] > (1 + tolerance) * record[1];
  }

  Peaks::Sizes
  ModalPeaks::higher_of(Instant &a, Instant &b)
  {
    const Sizes first = measure(a);
    return higher(first, measure(b));
  }

  Peaks::Sizes
  ModalPeaks::measure(Instant &instant)
  {
    if (instant.sizes)
      return *instant.sizes;
    const double cost =
      work_per_instant +
      (table.is_tabulated ?
         table.work :
         work_per_unknown *
           static_cast<double>(model.structure.space.n_global_unknowns + 200));
    work += cost;
    // The table's multiplications are of floats, and eight go at once.
    count_work(cost / 8);
    if (!table.is_tabulated)
      {
        instant.sizes = look_on_mesh(instant);
        record        = run.peaks.largest();
        return *instant.sizes;
      }

    Vector factors = instant.q;
    if (loads_are_slow(instant.time))
      for (const double amplitude : model.loads.amplitudes_at(instant.time))
        factors.push_back(amplitude);
    Sizes &sizes = instant.sizes.emplace(table(factors));
    sizes[1] += stress_per_stretch * instant.stretch;
    for (const unsigned int m : {0, 1})
      if (sizes[m] > record[m])
        {
          record[m] = sizes[m];
          best[m]   = instant;
          // The climb may go back by a step.
          if (model.equation.is_exact())
            before_best[m] =
              *std::find_if(steps.begin(), steps.end() - 1, [&](const Instant &one) {
                return one.time > instant.time - 2 * run.step;
              });
        }
    return sizes;
  }

  bool
  ModalPeaks::loads_are_slow(const double time) const
  {
    return model.loads.are_nearly_polynomial(std::max(time - shortest_time / 2, 0.),
                                             time + shortest_time / 2);
  }

  Peaks::Sizes
  ModalPeaks::look_on_mesh(Instant &instant)
  {
    const bool with_forces = loads_are_slow(instant.time);
    State      state = model.state_of(instant.time, instant.q, instant.v, with_forces);
    const Snapshot snapshot = with_forces ?
                                model.complete_curvature(instant.time, instant.v, state) :
                                snapshot_of(model.structure, instant.time, state);
    if (!model.loads.moving.empty() && model.equation.is_exact())
      instant.profile = table.profile_of(snapshot);
    return run.look_at(instant.time, snapshot);
  }

  void
  ModalPeaks::climb_in_time(double time, const std::size_t m)
  {
    constexpr unsigned int most_looks = 16;

    const Instant &start    = before_best[m];
    const double   end      = std::min(time + run.step, steps.back().time);
    const auto     gains_at = [&](const double later) {
      if (later < start.time || later > end)
        return false;
      Instant instant{later, start.q, start.v};
      // The loads are resolved over one step, and this may be three steps later.
      if (const double span = (later - start.time) / 3; span > 0)
        for (const double i : {0, 1, 2})
          model.equation.flow(start.time + i * span, span, instant.q, instant.v);
      const double known = run.peaks.largest()[m];
      look_on_mesh(instant);
      return run.peaks.largest()[m] > known;
    };

    // The shift doubles while it gains. Else it tries the other side, and then halves.
    const double first      = std::min(shortest_time, run.step) / 2;
    double       shift      = first;
    bool         has_turned = false;
    for (unsigned int look = 0; look < most_looks && std::abs(shift) > first / 8; ++look)
      if (gains_at(time + shift))
        {
          time += shift;
          shift *= 2;
          has_turned = false;
        }
      else
        {
          shift *= has_turned ? -0.5 : -1;
          has_turned = !has_turned;
        }
  }

  // Half of the budget is there from the start, when most peaks come.
  bool
  ModalPeaks::can_afford(const double time)
  {
    if (work < budget * (1 + time / run.end_time) / 2)
      return true;
    unsure_from = unsure_from.value_or(time);
    return false;
  }
} // namespace ledg::internal
