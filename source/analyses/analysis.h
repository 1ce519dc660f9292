#ifndef ledg_analyses_analysis_h
#define ledg_analyses_analysis_h

#include "accuracy/model_error.h"
#include "analyses/setup.h"
#include "base/collective.h"

#include <ledg/output/result.h>

namespace ledg::internal
{
  /// One run. Its constructor finds what is wrong with the input, and writes nothing.
  class Analysis
  {
  public:
    explicit Analysis(const Setup &setup)
      : model_error(setup.settings,
                    setup.dynamics,
                    setup.postprocessor.resultants,
                    setup.structure.prestress.forces)
      , setup(setup)
    {
      if (setup.settings.estimates_error)
        observer.emplace(setup.problem, setup.variant.sampling);
    }

    virtual ~Analysis() = default;

    /// Adds to the header.
    virtual void
    describe(const Console & /*console*/) const
    {}

    /// Writes into @p directory, unless that is empty, and fills in its part of @p
    /// result.
    virtual void
    solve(const std::filesystem::path &directory,
          const Console               &console,
          Result                      &result) = 0;

    /// After solve(): the state at the end, the equilibrium, or the lowest mode. Its
    /// curvature is the true one.
    State                    state;
    std::vector<std::string> warnings;

    ModelError model_error;
    /// If the errors are to be stated.
    std::optional<Observer> observer;

  protected:
    const Setup &setup;
  };

  /// A transient one goes on from the checkpoint file, if one is given.
  std::unique_ptr<Analysis>
  make_analysis(const Setup                                &setup,
                const std::optional<std::filesystem::path> &checkpoint = {});

  std::unique_ptr<Analysis>
  make_transient(const Setup                                &setup,
                 const std::optional<std::filesystem::path> &checkpoint);

  std::unique_ptr<Analysis>
  make_modal(const Setup &setup);

  std::unique_ptr<Analysis>
  make_static(const Setup &setup);

  std::unique_ptr<Analysis>
  make_buckling(const Setup &setup);

  std::unique_ptr<Analysis>
  make_harmonic(const Setup &setup);

  std::unique_ptr<Analysis>
  make_modal_motion(const Setup                                &setup,
                    const std::optional<std::filesystem::path> &checkpoint);
} // namespace ledg::internal

#endif
