#ifndef ledg_analyses_analysis_h
#define ledg_analyses_analysis_h

#include "accuracy/model_error.h"
#include "accuracy/observer.h"
#include "base/collective.h"
#include "output/run_files.h"

#include <ledg/output/result.h>

namespace ledg::internal
{
  /// One run of one problem. Its constructor finds what is wrong with the input, and
  /// writes nothing.
  class Analysis
  {
  public:
    /// What a run takes over from another. Each may be empty.
    struct EarlierRun
    {
      /// A transient run goes on from this file.
      std::optional<std::filesystem::path> checkpoint = {};
      /// Of the solve that this one is to be compared with.
      std::optional<Sampling> sampling = {};
    };

    virtual ~Analysis() = default;

    /// Adds to the header that the terminal shows.
    virtual void
    describe(const Console & /*console*/) const
    {}

    /// Solves the problem, writes its @p files, and fills in its part of the @p result.
    virtual void
    solve(const RunFiles &files, const Console &console, Result &result) = 0;

    /// After solve(): the state at the end, the equilibrium, or the lowest mode. Its
    /// curvature is the true one.
    State                    state;
    std::vector<std::string> warnings;

    ModelError model_error;
    /// Empty unless the errors are to be stated.
    std::optional<Observer> observer;

  protected:
    /// Sets up the checks of a @p problem, to which it keeps a reference.
    Analysis(const DiscreteProblem &problem, const EarlierRun &earlier_run);

    /// Checks that the space has so many modes, and else throws an InputError about this
    /// @p entry.
    void
    require_modes(const std::string &entry, unsigned int count) const;

    /// Tries the loads and the exact solution at times throughout the run, so that a
    /// formula that gives NaN is found before it, if it can be.
    void
    check_formulas() const;

    /// The errors of a @p snapshot, if there is an exact solution.
    std::map<std::string, double>
    errors_of(double time, const Snapshot &snapshot) const;

    /// Shows the observer the `state`, as the eigenvector with this @p number.
    void
    observe_shape(double number);

    const DiscreteProblem &problem;
    /// Short for the problem's.
    const Settings      &settings;
    const Structure     &structure;
    const Postprocessor &postprocessor;
    const Space         &space;
    const Dynamics      &dynamics;
  };

  /// The analysis that the problem's settings name.
  std::unique_ptr<Analysis>
  make_analysis(const DiscreteProblem      &problem,
                const Analysis::EarlierRun &earlier_run = {});

  /// Makes one kind of analysis.
  using AnalysisMaker = std::unique_ptr<Analysis>(const DiscreteProblem &,
                                                  const Analysis::EarlierRun &);

  /// Each is defined in the file of its name.
  AnalysisMaker make_transient, make_modal_transient, make_modes, make_static,
    make_buckling, make_harmonic;
} // namespace ledg::internal

#endif
