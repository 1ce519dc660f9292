#ifndef ledg_modal_modal_peaks_h
#define ledg_modal_modal_peaks_h

#include "modal/modal_deflection.h"
#include "modal/peak_table.h"

namespace ledg::internal
{
  /// Seeks the peaks of a modal run at all times, by branch and bound. The modes'
  /// amplitudes limit how far the largest u and stress can rise between two instants, and
  /// a span is halved only while that could beat the record. The modes are followed
  /// into a step.
  class ModalPeaks
  {
  public:
    /// What the search needs of the run that it serves.
    struct Run
    {
      /// Those found so far.
      const Peaks &peaks;
      /// Shows the run a snapshot at a time, and returns its own sizes.
      std::function<Peaks::Sizes(double, const Snapshot &)> look_at;
      double                                                step, end_time;
      /// Discretization/Accuracy, if there is one.
      std::optional<double> accuracy;
    };

    /// Starts the search. It keeps references to the first two, and starts from the
    /// stepper's state at this @p time. The @p served_run also sees the step at which
    /// each of the @p deflections is largest.
    ModalPeaks(ModalModel                  &model,
               const PeakTable             &table,
               Run                          served_run,
               std::vector<ModalDeflection> deflections,
               double                       time,
               const ModalStepper          &stepper);

    /// Takes the state after each step.
    void
    add(double time, const ModalStepper &stepper);

    /// Brings the run's peaks up to date.
    void
    catch_up();

    /// The shares by which it may have missed the largest u and stress.
    Peaks::Sizes
    tolerances() const;

    /// The time from which on the search ran out of work that it may do, if it did.
    std::optional<double> unsure_from;

  private:
    using Vector = std::vector<double>;
    using Sizes  = Peaks::Sizes;

    /// The modes' state at one time, and what is known of its sizes.
    struct Instant
    {
      double time = 0;
      Vector q, v;
      /// The root of twice the stretching's energy, with which the membrane stress grows.
      double               stretch = 0;
      std::optional<Sizes> sizes   = {};
      /// Where loads move over linear modes, it comes with the `sizes`.
      PeakTable::Profile profile = {};
    };

    /// The Instant::stretch of a @p stepper's state.
    double
    root_of_stretching(const ModalStepper &stepper) const;

    /// Searches the `steps`, and keeps the last.
    void
    search_steps();

    /// Searches between two of them. If the loads are known to be nearly polynomials over
    /// a longer span around those, @p n_smooth_steps is its number of steps, and else 0.
    /// For the @p kink, see kink_within().
    void
    search_between(std::size_t first,
                   std::size_t last,
                   double      n_smooth_steps,
                   Sizes       kink);

    /// How far the sizes of the steps from @p first to @p last stray from their chord,
    /// and how far they reach at all.
    std::array<Sizes, 2>
    spread_of_steps(std::size_t first, std::size_t last) const;

    /// Whether a @p span from this @p time is worth halving, and the work allows for it.
    bool
    may_halve(double time, double span);

    /// Searches within a step. Over this span, the loads' own response strays from its
    /// chord by this share of the record, if they are known to be nearly polynomials.
    void
    search_within(Instant              &start,
                  Instant              &end,
                  double                span,
                  std::optional<double> stray,
                  const Sizes          &kink);

    /// Searches within a step that is not exact: nonlinear terms or dampers couple the
    /// modes.
    void
    search_within_inexact(Instant &start, Instant &end, double span);

    /// How far the ringing in such a step may stray from its chord, if that is enough to
    /// matter.
    Sizes
    inexact_margin(const Instant &start, double span, bool is_loaded);

    /// How far the sizes may rise above those at the ends of either half of a span,
    /// through the static response to moving loads. The modes' amplitudes tell nothing of
    /// that. The answer is infinite until the span is so short that the loads pass no
    /// cell unseen; @p in_whole is the one that was given for this whole span.
    Sizes
    kink_within(Instant &start, Instant &middle, Instant &end, const Sizes &in_whole);

    /// How far the static response to loads of a fixed shape may stray from its chord,
    /// over a span in which they are nearly polynomials.
    Sizes
    stray_of_loads(double start, double end);

    /// How far the free vibrations may stray from their chord over a @p span, and how far
    /// they reach at all.
    std::array<Sizes, 2>
    ringing(const Instant &start, double span, bool is_loaded);

    /// Whether sizes that are higher by @p margin could beat the record.
    bool
    could_win(const Sizes &sizes, const Sizes &margin) const;

    /// The larger sizes of the two, which are found if they are not known yet.
    Sizes
    higher_of(Instant &a, Instant &b);

    /// The sizes of an @p instant, from the table or the mesh. They enter the record.
    Sizes
    measure(Instant &instant);

    /// Whether the loads are slower than the other modes, which then respond statically.
    bool
    loads_are_slow(double time) const;

    /// Shows an @p instant to the run, and returns its sizes.
    Sizes
    look_on_mesh(Instant &instant);

    /// The table's lattice misses a peak that moves by varying amounts, and so its best
    /// @p time is a little off. This climbs from there on the mesh, for the size @p m.
    void
    climb_in_time(double time, std::size_t m);

    /// Whether the work up to this @p time allows for more.
    bool
    can_afford(double time);

    ModalModel      &model;
    const PeakTable &table;
    const Run        run;
    const bool       is_von_karman;
    /// The period of the highest mode over 2π, or the whole run if that is shorter.
    double shortest_time;

    std::vector<Instant> steps;
    /// The largest sizes by the table, and their instants until the mesh has seen them.
    Sizes                                 record{};
    std::array<std::optional<Instant>, 2> best;
    /// For each, a step from which the times around it can be reached.
    std::array<Instant, 2> before_best;
    /// The membrane stress for each unit of Instant::stretch, as last seen on the mesh.
    double stress_per_stretch = 0;
    double calibrated_at      = 0;

    std::vector<ModalDeflection> deflections;
    /// The instant of each one's record, until the mesh has seen it.
    std::vector<std::optional<Instant>> farthest;

    /// The share of the record that is not worth a search, and the largest ringing that
    /// was let pass in a step that is not exact.
    const double tolerance;
    Sizes        overlooked{};

    double work = 0;
  };
} // namespace ledg::internal

#endif
