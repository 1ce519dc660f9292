#include "analyses/equilibrium.h"

#include "algebra/load_path.h"
#include "algebra/statics.h"
#include "output/history_rows.h"

namespace ledg::internal
{
  namespace
  {
    /// The deflection at which a plate becomes nonlinear: its thickness, or else a guess.
    double
    nonlinear_deflection(const Structure &structure)
    {
      const std::shared_ptr<const Section> &section = structure.material.section;
      return section ? NodalValues(structure.space).range(section->thickness)[1] :
                       1e-2 * structure.space.diameter;
    }

    Row
    path_row(const double load_factor, const Field &u, const Probes &probes)
    {
      const auto [least, most] = range_of(probes.space, u);
      Row row                  = {{"load_factor", load_factor},
                                  {"largest_u", most >= -least ? most : least}};
      add_probe_columns("probe", probes.read(u.begin()), row);
      return row;
    }
  } // namespace

  State
  equilibrium_of(const DiscreteProblem    &problem,
                 const RunFiles           &files,
                 std::optional<Observer>  &observer,
                 std::vector<std::string> &warnings)
  {
    const Structure &structure  = problem.structure;
    const Dynamics  &dynamics   = problem.dynamics;
    const bool       compresses = structure.prestress.compresses();
    // Only stretching, or an f under compression, gives branches to choose between.
    if (!dynamics.equation.is_von_karman &&
        (!compresses || dynamics.equation.is_linear()))
      return solve_statics(dynamics);

    const double scale          = nonlinear_deflection(structure);
    CsvTable     table          = files.table("path.csv");
    const bool   raises_tension = compresses || !structure.prestress.tractions.empty();
    const std::shared_ptr<LinearTerm> tension =
      raises_tension ? structure.tension : nullptr;
    if (observer && observer->is_second_solve)
      if (std::optional<State> state = settle_from(
            dynamics,
            tension,
            scale,
            observer->first_branch().value_or(dynamics.bending->make_field())))
        return *state;

    const auto record = [&](const double factor, const Field &u) {
      table.add(path_row(factor, u, problem.postprocessor.probes));
    };
    State state = follow_load(dynamics, tension, scale, record, warnings);
    if (observer)
      observer->keep_branch(state.block(field::u));
    return state;
  }
} // namespace ledg::internal
