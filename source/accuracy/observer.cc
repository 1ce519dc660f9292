#include "accuracy/observer.h"

#include "base/collective.h"
#include "space/peak_search.h"

namespace ledg::internal
{
  namespace
  {
    constexpr std::ptrdiff_t n_looks_near_end = 6;

    /// Modes within this share of each other's frequency may change places between two
    /// meshes.
    constexpr double close_frequency = 0.02;

    /// Eigenvalues are compared by themselves.
    Sampling
    sampling_for(const DiscreteProblem &problem)
    {
      Sampling                 sampling;
      const Settings::Analysis analysis = problem.settings.analysis;
      if (analysis == Settings::Analysis::modes ||
          analysis == Settings::Analysis::buckling)
        return sampling;
      spread_points(problem.space, sampling);
      // A history has values enough to tell the size of an error.
      if (analysis != Settings::Analysis::transient)
        surround_probes(problem.postprocessor.probes, sampling);
      return sampling;
    }

    Reading::Values
    values_of(const std::vector<double> &real)
    {
      return {real.begin(), real.end()};
    }

    void
    add_values(const std::complex<double> factor,
               const Reading::Values     &term,
               Reading::Values           &sum)
    {
      sum.resize(term.size());
      for (std::size_t i = 0; i < term.size(); ++i)
        sum[i] += factor * term[i];
    }
  } // namespace

  void
  Reading::add(const std::complex<double> factor, const Reading &other)
  {
    add_values(factor, other.spread, spread);
    for (const auto part :
         {&Reading::at_probes, &Reading::near_probes, &Reading::near_peak})
      for (const auto &[name, values] : other.*part)
        if (quantity_of(name) != Quantity::stress)
          add_values(factor, values, (this->*part)[name]);
  }

  Observer::Observer(const DiscreteProblem &problem, const std::optional<Sampling> &given)
    : is_second_solve(given.has_value())
    , observations{given ? *given : sampling_for(problem), {}, {}, {}, {}}
    , problem(problem)
    , spread(problem.space, observations.sampling.spread, "The check of the errors")
    , near(problem.space, observations.sampling.near)
    , indicator(*problem.dynamics.bending)
  {
    observations.indicators = indicator.shares;
    locate_near_peak();
  }

  void
  Observer::sample_near(const Peaks &peaks)
  {
    const std::optional<Position> place = peaks.place_of_stress();
    if (!place || is_second_solve)
      return;
    for (Reading &reading : observations.readings)
      reading.near_peak.clear();
    surround_peak(problem.space, *place, peaks.excluded(), observations.sampling);
    locate_near_peak();
  }

  void
  Observer::locate_near_peak()
  {
    const std::vector<Position> &points = observations.sampling.near_peak;
    if (points.empty())
      near_peak.reset();
    else if (!near_peak || near_peak->points != points)
      near_peak.emplace(problem.space, points);
  }

  Reading
  Observer::read(const Snapshot &snapshot, const NamedValues &at_probes) const
  {
    const double *u = snapshot.state().block(field::u).begin();
    Reading       reading;
    reading.spread         = values_of(spread.read(u));
    reading.at_probes["u"] = values_of(problem.postprocessor.probes.read(u));
    for (const auto &[name, values] : at_probes)
      reading.at_probes[name] = values_of(values);
    if (near_peak)
      {
        const NamedValues all = problem.postprocessor.resultants.at(*near_peak, snapshot);
        for (const std::size_t k : problem.postprocessor.resultants.intensity_parts())
          reading.near_peak[all[k].first] = values_of(all[k].second);
      }
    if (near.points.empty())
      return reading;

    reading.near_probes["u"] = values_of(near.read(u));
    for (const auto &[name, values] : problem.postprocessor.resultants.at(near, snapshot))
      reading.near_probes[name] = values_of(values);
    // The biharmonic model has only this to show for its moments.
    if (problem.postprocessor.resultants.names.empty())
      reading.near_probes["w"] =
        values_of(near.read(snapshot.state().block(field::w).begin()));
    return reading;
  }

  void
  Observer::measure(const Snapshot &snapshot)
  {
    indicator.add(snapshot);
    add_sizes(snapshot);
    add_tensions(snapshot);
  }

  void
  Observer::end_motion()
  {
    indicator.end_motion();
    observations.indicators = indicator.shares;
  }

  Reading &
  Observer::look(const double       instant,
                 const Snapshot    &snapshot,
                 const NamedValues &at_probes)
  {
    measure(snapshot);
    Reading &reading = observations.readings.emplace_back(read(snapshot, at_probes));
    reading.instant  = instant;
    return reading;
  }

  void
  Observer::add_sizes(const Snapshot &snapshot)
  {
    if (spread.points.empty() && near.points.empty())
      return;
    const Space                    &space = problem.space;
    const std::vector<std::string> &names = problem.postprocessor.resultants.names;
    std::vector<double>             squares(names.size());
    for (const Chunk &chunk : space.chunks)
      {
        const Resultants::Arrays values =
          problem.postprocessor.resultants.at_nodes(snapshot, chunk);
        for (std::size_t k = 0; k < names.size(); ++k)
          for (std::size_t i = 0; i < chunk.size; ++i)
            squares[k] += space.mass(chunk)[i] * values[k][i] * values[k][i];
      }

    const double              *w = snapshot.state().block(field::w).begin();
    std::map<Quantity, double> by_tensor{{Quantity::laplacian, space.product(w, w)}};
    for (std::size_t k = 0; k < names.size(); ++k)
      by_tensor[quantity_of(names[k])] += sum_over_ranks(squares[k], space.communicator);
    for (const auto &[tensor, square] : by_tensor)
      observations.sizes[tensor] =
        std::max(observations.sizes[tensor], std::sqrt(square / space.volume));
  }

  void
  Observer::add_tensions(const Snapshot &snapshot)
  {
    const auto is_zero = [](const Coefficient &force) {
      return force.uniform == 0 && force.nodal.empty();
    };
    if (std::all_of(snapshot.membrane.begin(), snapshot.membrane.end(), is_zero))
      return;
    const std::size_t                    n      = problem.space.unknowns_per_cell;
    const std::shared_ptr<const Moduli> &moduli = problem.structure.scheme().moduli;
    observations.tension_over_stiffness.resize(problem.space.n_cells());
    for (std::size_t cell = 0; cell < observations.tension_over_stiffness.size(); ++cell)
      {
        std::array<double, 3> mean{};
        for (std::size_t node = cell * n; node < (cell + 1) * n; ++node)
          {
            const double stiffness = problem.dynamics.equation.stiffness *
                                     (moduli ? moduli->stiffness[node] : 1);
            for (std::size_t k = 0; k < mean.size(); ++k)
              mean[k] += snapshot.membrane[k][node] / stiffness / static_cast<double>(n);
          }
        std::array<double, 3> &known = observations.tension_over_stiffness[cell];
        if (largest_principal(mean) > largest_principal(known))
          known = mean;
      }
  }

  void
  Observer::plan(const Schedule &schedule)
  {
    if (!is_second_solve)
      {
        pick_times(schedule, observations.sampling);
        peaks_seen.emplace(problem.postprocessor.peaks_for(largest_seen));
      }
    observations.n_steps = schedule.last;
    due_steps            = {schedule.last};
    for (const double time : observations.sampling.instants)
      if (schedule.first == 0 && schedule.last > 0)
        if (const auto step = std::llround(time / schedule.step());
            is_same_instant(schedule.time(step), time))
          due_steps.insert(step);
  }

  bool
  Observer::wants(const std::uint64_t step) const
  {
    return due_steps.count(step) > 0;
  }

  Reading &
  Observer::look_at_step(const std::uint64_t step,
                         const double        time,
                         const Snapshot     &snapshot,
                         const NamedValues  &at_probes)
  {
    if (peaks_seen && peaks_seen->seeks_stress())
      if (const double known = peaks_seen->largest()[1];
          peaks_seen->look_at(snapshot)[1] > known)
        sample_near(*peaks_seen);
    Reading &reading = look(time, snapshot, at_probes);
    reading.is_near_end =
      std::distance(due_steps.find(step), due_steps.end()) <= n_looks_near_end;
    return reading;
  }

  const std::vector<double> &
  Observer::instants_for(const std::vector<double> &own)
  {
    std::vector<double> &instants = observations.sampling.instants;
    if (instants.empty())
      instants = own;
    return instants;
  }

  std::optional<Field>
  Observer::first_branch() const
  {
    if (!is_second_solve || !observations.sampling.branch)
      return std::nullopt;
    Field u = problem.dynamics.bending->make_field();
    observations.sampling.branch->carry_to(problem.space, u);
    return u;
  }

  void
  Observer::keep_branch(const Field &u)
  {
    if (!is_second_solve)
      observations.sampling.branch = std::make_shared<CarriedField>(problem.space, u);
  }

  // The first solve's shape, projected onto the modes near that frequency.
  Field
  Observer::initial_mode(const std::vector<Mode> &modes, const unsigned int number)
  {
    const Mode &own = modes[number - 1];
    keep_branch(own.shape);
    const std::optional<Field> first = first_branch();
    if (!first)
      return own.shape;

    const Dynamics &dynamics = problem.dynamics;
    Field           shape    = dynamics.bending->make_field();
    for (const Mode &mode : modes)
      if (std::abs(mode.frequency - own.frequency) <= close_frequency * own.frequency)
        shape.add(dynamics.product(*first, mode.shape) /
                    dynamics.product(mode.shape, mode.shape),
                  mode.shape);
    const double peak = std::abs(PeakSearch(problem.space).of_field(shape.begin()).value);
    // Modes that have changed places show as a large error.
    if (!(peak > 0.1))
      return own.shape;
    shape /= peak;
    return shape;
  }
} // namespace ledg::internal
