#ifndef ledg_analyses_setup_h
#define ledg_analyses_setup_h

#include "accuracy/trial.h"
#include "model/instability.h"
#include "model/structure.h"
#include "model/support_motions.h"
#include "model/supports.h"
#include "output/csv_table.h"
#include "output/frames.h"
#include "postprocess/peaks.h"
#include "postprocess/singularities.h"
#include "space/cell_quadrature.h"
#include "space/probes.h"
#include "terms/dynamics.h"

namespace ledg::internal
{

  /// One discrete problem, from its parameters, and the figures that describe a state of
  /// it.
  class Setup
  {
  public:
    Setup(const Parameters &parameters,
          const Extensions &extensions,
          MPI_Comm          communicator,
          const Variant    &variant = {});

    Setup(const Setup &) = delete;

    /// A row of history.csv. Its second column is the energy. The probes' @p filtered
    /// values follow their own.
    Row
    sample(double                     time,
           const Snapshot            &snapshot,
           const Energy              &energy,
           const Field               *acceleration = nullptr,
           const std::vector<double> &filtered     = {}) const;

    /// The last columns: the parts of the energy that this problem has, and most do not.
    void
    add_optional_energies(const Energy &energy, Row &row) const;

    /// It writes nothing for an empty @p directory.
    CsvTable
    table_in(const std::filesystem::path &directory, const std::string &name) const;

    /// None if no frames are asked for, or the directory is empty.
    std::optional<Frames>
    frames_in(const std::filesystem::path &directory) const;

    const Variant         variant;
    const DiscreteProblem problem;

    const Settings      &settings      = problem.settings;
    const Structure     &structure     = problem.structure;
    const Postprocessor &postprocessor = problem.postprocessor;
    const Space         &space         = structure.space;
    const Dynamics      &dynamics      = structure.dynamics;
    const Equation      &equation      = dynamics.equation;
  };

  /// Tries the forcing and the exact solution at times up to @p end_time, so that a
  /// formula that gives NaN is found before the run, if it can be.
  void
  check_formulas(const Setup &setup, const State &state, double end_time);

  /// The first columns of history.csv.
  Row
  energy_columns(double time, const Energy &energy);

  void
  add_probe_columns(const std::string &name, const std::vector<double> &values, Row &row);
} // namespace ledg::internal

#endif
