#include "analyses/analysis.h"
#include "base/text.h"
#include "modal/frequency_sweep.h"
#include "modal/harmonic_reactions.h"
#include "model/instability.h"
#include "output/summary.h"

#include <boost/math/tools/minima.hpp>

namespace ledg::internal
{
  namespace
  {
    using Complex    = std::complex<double>;
    using Amplitudes = HarmonicModel::Amplitudes;

    /// Analysis = harmonic: the steady response to loads that vibrate.
    class Harmonic : public Analysis
    {
    public:
      Harmonic(const DiscreteProblem &problem, const EarlierRun &earlier_run)
        : Analysis(problem, earlier_run)
      {
        state = dynamics.bending->make_state();
        check_formulas();
        Field load = dynamics.bending->make_field();
        dynamics.add_loads(0, 1, load);
        if (load.all_zero())
          settings.fail("Equation/Forcing",
                        "all loads are 0 at t = 0, where Analysis = harmonic takes "
                        "their amplitudes. Leave out the factor sin(ω t).");
        for (const double hertz : settings.frequencies)
          omegas.push_back(2 * M_PI * hertz);
        highest = *std::max_element(omegas.begin(), omegas.end());
      }

      void
      solve(const RunFiles &files, const Console & /*console*/, Result &result) override
      {
        HarmonicModel model(dynamics,
                            DampingRatio(settings.damping_ratio, highest),
                            highest,
                            instability_text(settings, structure.prestress));
        model.refine(test_frequencies(model));
        read_basis(model);

        const std::vector<double> shown =
          settings.sweeps ? plan_frequencies(model) : omegas;

        CsvTable          table = files.table("response.csv");
        HarmonicReactions reactions(structure, model);
        for (std::size_t i = 0; i < omegas.size(); ++i)
          {
            const Amplitudes amplitudes = model.solve(omegas[i]);
            table.add(
              record(model,
                     settings.sweeps ? omegas[i] / (2 * M_PI) : settings.frequencies[i],
                     amplitudes,
                     result));
            reactions.record(omegas[i], amplitudes, result);
          }
        show(model, shown, files, result);
        reactions.check_balance(result, warnings);
        reactions.check_round_off(result, warnings);
        const double loudest = 2 * M_PI * result.largest["u"].hertz.value_or(0);
        for (const auto &[name, force] : reactions.at(loudest, model.solve(loudest)))
          result.reactions[name] = std::copysign(std::abs(force), force.real());
        if (observer)
          observe(model);
        postprocessor.report_singularities(result);
      }

    private:
      /// Below this damping ratio, a mode counts as undamped.
      static constexpr double least_ratio = 1e-6;

      /// Replaces the two ends of a sweep by all its frequencies. Returns those that get
      /// a frame: the ends and the peaks.
      std::vector<double>
      plan_frequencies(const HarmonicModel &model)
      {
        const Sweep sweep =
          plan_sweep(omegas[0], omegas[1], model.resonances(), [&](const double omega) {
            return sizes(model, model.solve(omega));
          });
        omegas = sweep.omegas;
        for (const auto &[omega, zeta] : model.resonances())
          if (omega > omegas.front() && omega < highest && zeta < least_ratio &&
              warnings.empty())
            warnings.push_back(concat("nothing damps the mode at ",
                                      omega / (2 * M_PI),
                                      " Hz, so the height of its peak means nothing. "
                                      "Give a Modes/Damping ratio."));

        std::vector<double> shown = sweep.peaks;
        shown.insert(shown.begin(), omegas.front());
        shown.push_back(omegas.back());
        return shown;
      }

      /// The frequencies at which the basis is refined: a short list, or else some that
      /// gather towards the lowest, and the resonances. It serves those between them as
      /// well.
      std::vector<double>
      test_frequencies(const HarmonicModel &model) const
      {
        constexpr std::size_t short_list = 30;
        constexpr int         n_spread   = 24;
        if (!settings.sweeps && omegas.size() <= short_list)
          return omegas;
        const double        lowest = *std::min_element(omegas.begin(), omegas.end());
        std::vector<double> tests;
        // No round shares of the range, which could be natural frequencies.
        for (int i = n_spread; i > 0; --i)
          tests.push_back(lowest +
                          (highest - lowest) * std::pow((i - 0.1234) / n_spread, 2));
        for (const auto &[omega, zeta] : model.resonances())
          if (omega > lowest && omega < highest && zeta > least_ratio)
            tests.push_back(omega);
        return tests;
      }

      /// Applies @p read to the moved supports, and to each field of the basis. What is
      /// linear in the state is a sum of these.
      template <typename Values>
      std::pair<Values, std::vector<Values>>
      read_parts(const HarmonicModel                           &model,
                 const std::function<Values(const Snapshot &)> &read) const
      {
        State    part    = dynamics.bending->make_state();
        Snapshot at_rest = snapshot_of(structure, 0, part);
        at_rest.membrane = {};
        std::pair parts(read(at_rest), std::vector<Values>());
        for (const Field &u : model.basis)
          {
            part.block(field::u) = u;
            dynamics.derive_curvature(part);
            parts.second.push_back(read({&part}));
          }
        return parts;
      }

      void
      observe(const HarmonicModel &model)
      {
        const auto [supports, fields] =
          read_parts<Reading>(model, [&](const Snapshot &snapshot) {
            return observer->read(
              snapshot, postprocessor.resultants.at(postprocessor.probes, snapshot));
          });
        for (const double omega : observer->instants_for(omegas))
          {
            Reading &sum = observer->observations.readings.emplace_back();
            sum.instant  = omega;
            sum.add(1, supports);
            const Amplitudes amplitudes = model.solve(omega);
            for (std::size_t i = 0; i < amplitudes.size(); ++i)
              sum.add(amplitudes[i], fields[i]);
          }
      }

      /// u and the resultants at the probes, of a state.
      Resultants::Arrays
      read(const Snapshot &snapshot) const
      {
        Resultants::Arrays values = postprocessor.probes.read(
          postprocessor.resultants.names.size(), [&](const Chunk &cell) {
            return postprocessor.resultants.at_nodes(snapshot, cell);
          });
        values.insert(
          values.begin(),
          postprocessor.probes.read(snapshot.state().block(field::u).begin()));
        return values;
      }

      void
      read_basis(const HarmonicModel &model)
      {
        std::tie(of_supports, of_basis) = read_parts<Resultants::Arrays>(
          model, [&](const Snapshot &snapshot) { return read(snapshot); });
      }

      /// The amplitude of one of those at one @p probe.
      Complex
      reading(const Amplitudes &amplitudes,
              const std::size_t quantity,
              const std::size_t probe) const
      {
        Complex sum = of_supports[quantity][probe];
        for (std::size_t i = 0; i < amplitudes.size(); ++i)
          sum += amplitudes[i] * of_basis[i][quantity][probe];
        return sum;
      }

      /// The root mean square of the amplitude over the mass, and the amplitudes at the
      /// probes.
      std::vector<double>
      sizes(const HarmonicModel &model, const Amplitudes &amplitudes) const
      {
        std::vector result{model.rms(amplitudes)};
        for (std::size_t p = 0; p < postprocessor.probes.points.size(); ++p)
          result.push_back(std::abs(reading(amplitudes, 0, p)));
        return result;
      }

      /// Adds one frequency to the @p result, and returns its row of response.csv.
      Row
      record(const HarmonicModel &model,
             const double         hertz,
             const Amplitudes    &amplitudes,
             Result              &result) const
      {
        Response &response = result.response.emplace_back(Response{hertz, {}, {}});
        Row       row      = {
                     {"hertz", hertz}, {"omega", 2 * M_PI * hertz}, {"rms", model.rms(amplitudes)}};
        for (std::size_t p = 0; p < postprocessor.probes.points.size(); ++p)
          {
            const Complex u = reading(amplitudes, 0, p);
            row.emplace_back(concat("amplitude_", p),
                             response.amplitudes.emplace_back(std::abs(u)));
            row.emplace_back(concat("phase_", p),
                             response.phases.emplace_back(phase_in_degrees(u)));
          }
        const std::vector<std::string> &names = postprocessor.resultants.names;
        for (std::size_t k = 0; k < names.size(); ++k)
          {
            // The membrane forces do not vibrate.
            const Quantity quantity = quantity_of(names[k]);
            if (quantity == Quantity::membrane_force ||
                quantity == Quantity::membrane_stress)
              continue;
            for (std::size_t p = 0; p < postprocessor.probes.points.size(); ++p)
              row.emplace_back(concat(names[k], '_', p),
                               std::abs(reading(amplitudes, k + 1, p)));
          }
        return row;
      }

      /// Adds the model's error at one frequency. A sweep follows its peaks wherever they
      /// move, so no resonance amplifies its errors.
      void
      check_model(const HarmonicModel &model,
                  const double         omega,
                  const Amplitudes    &amplitudes,
                  const State         &largest)
      {
        if (!model_error.is_wanted)
          return;

        // The supports are at their farthest at t = 0, and at rest a quarter period
        // later.
        const State first = dynamics.state_at_rest(model.field_of(amplitudes));
        const State later =
          dynamics.state_at_rest(model.field_of(amplitudes, Complex(0, 1)));
        model_error.add_vibration(
          {{snapshot_of(structure, 0, first).state(), dynamics.energy(first)},
           {later, dynamics.linear_part().energy(later)}},
          largest,
          omega,
          settings.sweeps ? 1 : model.amplification(omega),
          concat("the load at ", omega / (2 * M_PI), " Hz"));
      }

      /// Seeks the peaks over all phases of a motion, from its two @p parts a quarter
      /// period apart.
      void
      seek_peaks(const std::array<State, 2> &parts,
                 const MembraneForces       &tension,
                 const double                hertz,
                 Peaks                      &peaks)
      {
        const auto sizes_at = [&](const double phase) {
          state = parts[0];
          state.sadd(std::cos(phase), std::sin(phase), parts[1]);
          return peaks.look_at({&state, State(), tension}, {0, {}, {}, hertz});
        };

        // Most responses are nearly all in one phase. Without a tension, half a period
        // repeats the stress.
        const bool is_in_phase = dynamics.norm(parts[1].block(field::u)) <=
                                 0.02 * dynamics.norm(parts[0].block(field::u));
        const int                 n_phases = is_in_phase ? 1 : 24;
        std::vector<Peaks::Sizes> scan((structure.prestress.exists() ? 2 : 1) * n_phases);
        for (std::size_t i = 0; i < scan.size(); ++i)
          scan[i] = sizes_at(M_PI * static_cast<double>(i) / n_phases);

        // A scan misses a top by less than 1%.
        constexpr double reach = M_PI / 24;
        for (const unsigned int m : {0, 1})
          {
            const auto top =
              std::max_element(scan.begin(),
                               scan.end(),
                               [&](const auto &a, const auto &b) { return a[m] < b[m]; });
            const double phase =
              M_PI * static_cast<double>(top - scan.begin()) / n_phases;
            const auto negated = [&](const double shift) {
              return -sizes_at(phase + (shift - 1) * reach)[m];
            };
            constexpr int n_bits = 14;
            // The climb shows its phases to the peaks, which keep the best.
            if ((*top)[m] > 0.99 * peaks.largest()[m] &&
                !parts[1].block(field::u).all_zero())
              boost::math::tools::brent_find_minima(negated, 0., 2., n_bits);
          }
      }

      /// Writes a frame of each frequency at the phase of its largest motion, and seeks
      /// the peaks over all phases.
      void
      show(const HarmonicModel       &model,
           const std::vector<double> &shown,
           const RunFiles            &files,
           Result                    &result)
      {
        std::optional<Frames> frames  = files.frames();
        Peaks                 peaks   = postprocessor.peaks_for(result.largest);
        const State           zero    = dynamics.bending->make_state();
        const Snapshot        at_rest = snapshot_of(structure, 0, zero);
        std::array<State, 2>  parts{{zero, zero}};
        for (const double omega : shown)
          {
            const Amplitudes amplitudes = model.solve(omega);
            // The motion is largest at the phase that makes Σ amplitude² real.
            Complex square = 0;
            for (const Complex &amplitude : amplitudes)
              square += amplitude * amplitude;
            for (const unsigned int k : {0, 1})
              {
                const Complex phase = std::polar(1., (k * M_PI - std::arg(square)) / 2);
                parts[k].block(field::u) = model.field_of(amplitudes, phase);
                dynamics.derive_curvature(parts[k]);
                parts[k].add(phase.real(), at_rest.state());
              }
            if (observer)
              {
                for (const State &part : parts)
                  observer->measure({&part, State(), at_rest.membrane});
                observer->end_motion();
              }
            check_model(model, omega, amplitudes, parts[0]);

            seek_peaks(parts, at_rest.membrane, omega / (2 * M_PI), peaks);
            state = parts[0];
            if (frames && frames->list.size() <= settings.n_frames)
              frames->write(omega / (2 * M_PI), {&state, State(), at_rest.membrane});
          }
        result.largest["u"].value = std::abs(result.largest["u"].value);
        if (observer)
          observer->sample_near(peaks);
      }

      std::vector<double> omegas;
      double              highest = 0;
      /// What read() gives for each field of the basis, and for the moved supports.
      std::vector<Resultants::Arrays> of_basis;
      Resultants::Arrays              of_supports;
    };
  } // namespace

  std::unique_ptr<Analysis>
  make_harmonic(const DiscreteProblem &problem, const Analysis::EarlierRun &earlier_run)
  {
    return std::make_unique<Harmonic>(problem, earlier_run);
  }
} // namespace ledg::internal
