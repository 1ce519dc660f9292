#ifndef ledg_input_settings_h
#define ledg_input_settings_h

#include "input/value.h"
#include "mesh/mesh.h"
#include "problem/attachments.h"
#include "problem/equation.h"
#include "scheme/scheme.h"
#include "stepping/step_request.h"

#include <cmath>
#include <set>

namespace ledg::internal
{
  constexpr unsigned int max_modes = 2000;

  /// A parameter file, read and checked as far as that goes without the mesh. entries.cc
  /// documents the members.
  struct Settings
  {
    /// Reads all entries. A program's own @p f takes the place of Equation/Nonlinearity.
    /// Throws an InputError for the first that is wrong.
    explicit Settings(const Parameters                   &given,
                      std::shared_ptr<const Nonlinearity> f = nullptr);

    /// The choices of the entry Analysis.
    enum class Analysis
    {
      transient,
      modes,
      statics,
      buckling,
      harmonic
    };

    /// The choices of Discretization/Initial projection.
    enum class Projection
    {
      l2,
      gauss,
      radau
    };

    /// A standard support, or nothing for a periodic edge.
    using Condition = std::optional<StandardSupport::Kind>;

    /// u, v and w.
    using Formulas = std::array<std::optional<Formula>, 3>;

    /// The entries' texts, with the defaults that depend on other entries spelt out.
    Parameters parameters;

    Analysis            analysis{};
    Symbols             constants;
    std::vector<Region> regions;

    Equation equation;
    Formula  nonlinearity;
    /// Whether a program has given f as a class, in the place of that formula.
    bool has_own_nonlinearity;
    bool manufactured = false;

    /// The entries of the section Material, as far as they are given.
    struct MaterialEntries
    {
      std::optional<Formula> thickness, density, shear_modulus;
      std::vector<Formula>   young_moduli;
      Formula                poisson_ratio, grain_angle, width;
    };
    MaterialEntries material_entries;
    /// Empty for `auto`.
    std::optional<Model> model;
    Attachments          attachments;

    MeshDescription mesh;

    Condition                                      default_condition;
    std::vector<std::pair<std::string, Condition>> conditions;
    double                                         dissipation = 0;

    unsigned int      degree = 0;
    std::string       flux;
    GeneralFlux::Pair alpha{}, beta{}, tau{}, xi{};
    /// These two are empty for `auto`.
    std::optional<Stabilization> stabilization;
    std::optional<unsigned int>  quadrature_points;
    Projection                   projection{};
    bool                         allows_box_path = true;
    bool                         estimates_error = true;
    /// What refinement aims at.
    std::optional<double> accuracy;
    /// See base/work.h.
    std::optional<double> work_limit;
    /// No entry. See CellQuadrature::strictness.
    double strictness_for_data = 1;

    Formulas     initial;
    unsigned int initial_mode   = 0;
    double       mode_amplitude = 0;
    /// All three, or none.
    Formulas exact;

    double end_time = 0;
    /// For `modal` it is "implicit", whose needs are the same.
    std::string method;
    bool        is_modal = false;
    /// A formula of the cell size, which stands in the place of x.
    std::optional<Formula> step;
    double                 time_accuracy = 0;
    double                 tolerance     = 0;
    /// No entries. Step = auto takes steps of at most this length, and a multiple of so
    /// many.
    double        longest_step  = HUGE_VAL;
    std::uint64_t step_multiple = 1;
    /// Whether implicit steps may replace the explicit ones, if they are less work.
    bool chooses_method = false;

    unsigned int n_modes           = 0;
    bool         about_equilibrium = false;
    /// A formula of ω, which stands in the place of x.
    Formula damping_ratio;

    /// In Hz: a list, or the two ends of a sweep.
    std::vector<double> frequencies;
    bool                sweeps = false;

    std::vector<unsigned int> study_degrees, study_cells, study_refinements;

    std::filesystem::path  directory;
    unsigned int           n_frames  = 0;
    unsigned int           n_samples = 0;
    std::vector<PointItem> probes;
    double                 checkpoint_interval = 0;
    bool                   high_order_cells    = true;

    /// Where each entry was set, like "plate.prm:12: Time/Step", and what it was read as.
    std::map<std::string, std::string> places;
    std::map<std::string, Meaning>     meanings;
    /// The entries that the user has left as they were.
    std::set<std::string> defaults;

    std::vector<std::string> warnings;
    /// The entries that are set, and that this analysis passes over as anyone would
    /// expect.
    std::vector<std::string> unused;

    /// Whether the analysis is the one in time.
    bool
    is_transient() const;

    /// Whether the run is transient, and steps the whole mesh and not its modes.
    bool
    steps_on_mesh() const;

    /// How long the data act: the end time of a transient run, and else 0.
    double
    duration() const;

    /// What gives the field @p f at t = 0: its initial condition, or else the exact
    /// solution.
    const std::optional<Formula> &
    initial_formula(unsigned int f) const;

    /// What the time steps need to know, on a mesh with this smallest @p cell_size.
    StepRequest
    step_request(double cell_size) const;

    /// Whether this entry, which has an Entry::fallback_for_auto, is `auto`.
    bool
    is_auto(const std::string &entry) const;

    /// Whether the cells are ledg's to lay out: no entry and no mesh file gives them.
    bool
    has_auto_cells() const;

    /// Whether the cells, the degree and the step are all left to ledg, and nothing shows
    /// that the run studies the scheme itself.
    bool
    has_auto_mesh() const;

    /// Whether the mesh must have equal cells: for the radau projection, or a given
    /// Stabilization.
    bool
    needs_equal_cells() const;

    /// Whether it uses Modes/Count.
    bool
    counts_modes() const;

    /// Whether the analysis uses the loads.
    bool
    has_loads() const;

    /// Whether the analysis uses the masses.
    bool
    has_inertia() const;

    /// Whether any point force moves. Only a transient run lets them.
    bool
    has_moving_forces() const;

    /// Throws an InputError about this entry.
    [[noreturn]] void
    fail(const std::string &entry, const std::string &reason) const;

  private:
    /// Reads each entry in turn.
    void
    read_entries(const Parameters &given);

    /// Reads the entry with this @p name anew as @p text, unless the user has set it.
    void
    change_default(const Parameters  &given,
                   const std::string &name,
                   const std::string &text);

    /// Names the entries that are set to no effect.
    void
    find_unused_entries(const Parameters &given);

    /// The entries that are `auto`.
    std::set<std::string> left_to_ledg;
  };
} // namespace ledg::internal

#endif
