#ifndef ledg_output_checkpoint_h
#define ledg_output_checkpoint_h

#include "input/discretization.h"
#include "output/frames.h"
#include "stepping/schedule.h"

#include <ledg/output/result.h>

namespace ledg::internal
{
  /// All that a run needs to go on, besides its state. doc/output.md has the file's
  /// format.
  struct Checkpoint : Discretization
  {
    /// The text of each entry of the parameter file.
    std::map<std::string, std::string> parameters;
    /// The names of the classes that a user's program brought along.
    std::string extensions;

    Schedule      schedule;
    std::uint64_t step           = 0;
    double        initial_energy = 0;
    FrameList     frames;
    /// The text of history.csv, while that is short.
    std::string history;

    // These may be missing in a file.

    /// The version of the scheme. 1 is that without vertex terms.
    unsigned int scheme = 1;
    /// What holds each edge, by boundary id.
    std::map<unsigned int, std::string> edges;
    /// The state of the probes' LowPass.
    std::vector<double>         filter;
    std::map<std::string, Peak> largest;
    /// See Result. It is that of the state with this ModelError::bending_norm().
    std::map<std::string, double> model_error;
    double                        deflection = 0;
    /// See ModelError.
    bool stress_is_off = false;
    /// ModelError::error_of_slope() of the state with this ModelError::tilt_norm().
    double slope_error = 0;
    double tilt        = 0;

    /// Of history.csv.
    std::uint64_t history_bytes    = 0;
    std::uint32_t history_checksum = 0;
    /// See ModalStepper::auxiliary.
    std::vector<double> auxiliary;
    /// See ModalEquation::Coverage.
    double loads_seen = 0, loads_missed = 0;
    /// From this time on, ModalPeaks could not look at every instant; or -1.
    double peaks_unsure_from = -1;
    /// See ModalModel::Curvatures, of which the second is the uncertain part.
    double largest_curvature = 0, doubtful_curvature = 0;
  };

  /// The newest checkpoint in a directory, if there is one.
  std::optional<std::filesystem::path>
  find_checkpoint(const std::filesystem::path &directory);

  /// Writes a checkpoint into a @p directory. The last one stays whole whatever happens,
  /// and is kept as checkpoint.previous.ledg.
  void
  write_checkpoint(const std::filesystem::path &directory,
                   const Checkpoint            &checkpoint,
                   const Space                 &space,
                   const State                 &state);

  /// Reads a checkpoint without its state.
  Checkpoint
  read_checkpoint_header(const std::filesystem::path &path, MPI_Comm communicator);

  /// Reads a checkpoint and its @p state. @p accept sees it before the state is read, and
  /// may throw. A damaged file, or one of another mesh, gives an InputError.
  Checkpoint
  read_checkpoint(const std::filesystem::path                   &path,
                  const Space                                   &space,
                  const std::function<void(const Checkpoint &)> &accept,
                  State                                         &state);
} // namespace ledg::internal

#endif
