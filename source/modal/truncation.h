#ifndef ledg_modal_truncation_h
#define ledg_modal_truncation_h

#include "modal/peak_table.h"

namespace ledg::internal
{
  /// The checks of whether a modal run has modes enough. Each adds a warning if it finds
  /// that it has not.
  class TruncationChecks
  {
  public:
    /// Starts without a finding. It keeps references to all three.
    TruncationChecks(const Settings           &settings,
                     ModalModel               &model,
                     std::vector<std::string> &warnings);

    /// Checks that the modes hold the initial state.
    void
    check_start(const State &start);

    /// Checks that they hold the @p state of a checkpoint, which other steps may have
    /// written.
    void
    check_resumed(double time, const State &state) const;

    /// Counts the present energy of each mode.
    void
    add_sample(const ModalStepper &stepper);

    /// Checks, after the run, what the nonlinear forces have called for. The top modes
    /// may be empty by symmetry, while those still need higher ones.
    void
    check_nonlinear_forces(const ModalModel::Curvatures &curvatures);

    /// Checks that no load is so fast that the other modes would ring, beside the run's
    /// @p largest sizes. It takes them all in step, and so errs on the high side.
    void
    check_shocks(const PeakTable &table, const Peaks::Sizes &largest);

    /// Checks that the highest modes have held little of the samples' energy.
    void
    check_highest_modes();

    /// The root mean square of the modes' frequencies, weighted with that energy.
    double
    mean_frequency() const;

    /// Whether any check has found the modes too few.
    bool lacks_modes = false;

  private:
    /// Adds a @p warning, and sets `lacks_modes`.
    void
    warn(const std::string &warning);

    const Settings           &settings;
    ModalModel               &model;
    std::vector<std::string> &warnings;
    /// Twice each mode's energy, summed over the samples.
    std::vector<double> energies;
  };
} // namespace ledg::internal

#endif
