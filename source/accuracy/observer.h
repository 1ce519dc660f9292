#ifndef ledg_accuracy_observer_h
#define ledg_accuracy_observer_h

#include "accuracy/discrete_problem.h"
#include "accuracy/error_indicator.h"
#include "accuracy/sampling.h"
#include "algebra/modes.h"

#include <complex>

namespace ledg::internal
{
  /// A solution's values at the points of a Sampling, at one time or frequency.
  struct Reading
  {
    /// By point. Only a harmonic run's have imaginary parts.
    using Values = std::vector<std::complex<double>>;

    /// Adds a multiple of another's values, which must be linear in the state.
    void
    add(std::complex<double> factor, const Reading &other);

    double instant = 0;
    /// Of u.
    Values spread;
    /// By quantity: u, and the names of Result::at_probes.
    std::map<std::string, Values> at_probes, near_probes;
    /// Of the quantities that make up the largest stress.
    std::map<std::string, Values> near_peak;
    /// Whether it is one of a transient run's last few, which alone have the reactions.
    bool                          is_near_end = false;
    std::map<std::string, double> reactions;
  };

  /// The larger principal value of a @p tensor with the components xx, yy and xy.
  inline double
  largest_principal(const std::array<double, 3> &tensor)
  {
    return (tensor[0] + tensor[1]) / 2 +
           std::hypot((tensor[0] - tensor[1]) / 2, tensor[2]);
  }

  /// What one solve leaves for the comparison with another. All ranks have all of it, but
  /// for what goes by cell.
  struct Observations
  {
    Sampling             sampling;
    std::vector<Reading> readings;
    /// See ErrorIndicator::shares.
    std::vector<double> indicators;
    /// By cell of this rank, or empty: the mean of the membrane forces over D, when they
    /// were largest.
    std::vector<std::array<double, 3>> tension_over_stiffness;
    /// The largest root mean square of each tensor.
    std::map<Quantity, double> sizes;

    /// Of a transient run: the steps with all their parts, and whether they leave no
    /// error.
    std::uint64_t n_steps         = 0;
    bool          has_exact_steps = false;
    /// Whether a modal run has seen for itself that its modes are too few.
    bool lacks_modes = false;
    /// The shares by which its search may have missed the largest u and stress. A second
    /// solve could miss the same.
    std::array<double, 2> peak_tolerances{};
  };

  /// Takes a run's Observations. All members are called on all ranks.
  class Observer
  {
  public:
    /// Picks the points to read, unless it is @p given those of a first solve. It keeps a
    /// reference to the problem.
    Observer(const DiscreteProblem &problem, const std::optional<Sampling> &given);

    /// Makes a first solve's later readings cover the largest stress of these @p peaks,
    /// in the place of any earlier one.
    void
    sample_near(const Peaks &peaks);

    /// Reads a @p snapshot at all points of the sampling. @p at_probes has the quantities
    /// besides u.
    Reading
    read(const Snapshot &snapshot, const NamedValues &at_probes) const;

    /// Counts a part of a motion towards the indicators, the sizes and the tensions.
    void
    measure(const Snapshot &snapshot);

    /// Ends a motion; see ErrorIndicator::end_motion().
    void
    end_motion();

    /// Reads and measures, and keeps the reading.
    Reading &
    look(double instant, const Snapshot &snapshot, const NamedValues &at_probes = {});

    /// Picks the steps to look at.
    void
    plan(const Schedule &schedule);

    /// Whether a @p step is one of those.
    bool
    wants(std::uint64_t step) const;

    /// Looks at one of those.
    Reading &
    look_at_step(std::uint64_t      step,
                 double             time,
                 const Snapshot    &snapshot,
                 const NamedValues &at_probes);

    /// The frequencies to read: those of the first solve, if this is a second.
    const std::vector<double> &
    instants_for(const std::vector<double> &own);

    /// Keeps @p u as the Sampling::branch, if this is a first solve.
    void
    keep_branch(const Field &u);

    /// The first solve's branch on this space, if this is a second.
    std::optional<Field>
    first_branch() const;

    /// The shape of the mode with this @p number, counted from 1. Its sign is arbitrary,
    /// and so is the choice among modes of one frequency; a second solve takes the first
    /// one's. So it needs a few of the further @p modes too.
    Field
    initial_mode(const std::vector<Mode> &modes, unsigned int number);

    static constexpr unsigned int n_spare_modes = 3;

    /// Whether it was given the sampling of a first one.
    const bool is_second_solve;

    Observations observations;

  private:
    /// Finds the cells of the points near the peak, if those have changed.
    void
    locate_near_peak();

    /// Updates Observations::sizes.
    void
    add_sizes(const Snapshot &snapshot);

    /// Updates Observations::tension_over_stiffness.
    void
    add_tensions(const Snapshot &snapshot);

    const DiscreteProblem  &problem;
    Probes                  spread, near;
    std::optional<Probes>   near_peak;
    ErrorIndicator          indicator;
    std::set<std::uint64_t> due_steps;

    /// Of a transient first solve, over the steps that it looks at.
    std::map<std::string, Peak> largest_seen;
    std::optional<Peaks>        peaks_seen;
  };
} // namespace ledg::internal

#endif
