#ifndef ledg_analyses_setup_h
#define ledg_analyses_setup_h

#include "accuracy/trial.h"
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
  /// What a user's program, or the study, puts in the place of parameters. Each may be
  /// empty.
  struct Extensions
  {
    std::function<Mesh()>               make_mesh;
    std::shared_ptr<const Nonlinearity> nonlinearity;
    std::shared_ptr<const Flux>         flux;
    NamedSupports                       supports;
    Variant                             variant;
    /// The meshes that the study has made of its file.
    std::shared_ptr<ImportCache> imports;

    std::string
    names() const;
  };

  /// One discrete problem, from its parameters, and the figures that describe a state of
  /// it.
  class Setup
  {
  public:
    Setup(const Parameters &parameters,
          const Extensions &extensions,
          MPI_Comm          communicator);

    Setup(const Setup &) = delete;

    /// L2 norms, by field name. None without an exact solution.
    std::map<std::string, double>
    errors(double time, const State &state) const;

    /// It refers to @p state.
    Snapshot
    snapshot(double time, const State &state) const;

    /// The quantities besides u. @p acceleration is null at rest.
    std::vector<std::pair<std::string, std::vector<double>>>
    at_probes(double time, const Snapshot &snapshot, const Field *acceleration) const;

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

    /// The first sentence of the error, if a mode grows.
    std::string
    instability() const;

    /// Throws an InputError if the tension is beyond buckling, and nothing else can hold
    /// the plate.
    void
    require_stability() const;

    /// It writes nothing for an empty @p directory.
    CsvTable
    table_in(const std::filesystem::path &directory, const std::string &name) const;

    /// Sets what a result says of the probes, and of singularities.
    void
    read_probes(double          time,
                const Snapshot &snapshot,
                const Field    *acceleration,
                Result         &result) const;

    /// None if no frames are asked for, or the directory is empty.
    std::optional<Frames>
    frames_in(const std::filesystem::path &directory) const;

    const Extensions                  extensions;
    const Settings                    settings;
    const Space                       space;
    const std::shared_ptr<const Flux> flux;
    const Supports                    supports;
    const Stabilization               stabilization;
    /// For errors and initial data.
    const CellQuadrature fine_quadrature;
    const Probes         probes;

    std::vector<std::string> warnings;

  private:
    SampledMaterial sampled;

  public:
    const SampledMaterial          &sampled_material = sampled;
    const Prestress                 prestress;
    const Structure                 structure;
    const Dynamics                 &dynamics = structure.dynamics;
    const Equation                 &equation = dynamics.equation;
    const Resultants                resultants;
    const ProbesOnSupports          probes_on_supports;
    const StressBreaks              stress_breaks;
    const std::vector<Singularity> &singularities = stress_breaks.unbounded;

    const DiscreteProblem problem{settings,
                                  extensions.variant.discretization,
                                  space,
                                  dynamics,
                                  supports,
                                  stabilization,
                                  singularities,
                                  stress_breaks.jumps,
                                  fine_quadrature,
                                  probes,
                                  resultants,
                                  extensions.make_mesh != nullptr};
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
